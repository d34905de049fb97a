// To stop reading an input harms nobody, unless one that callers may lack is read in its place. No
// type shows that where an object is open, a section has no type, or the new name is optional.

import type { PlaceUse } from "../inputs/place-uses.js";
import { type Place, placeId, typedAt } from "../inputs/places.js";
import type { EntrypointInterface } from "../interface/prompt-interface.js";
import { groupBy } from "../support/collections.js";
import { code } from "../support/errors.js";
import { type ContractChange, finding } from "./rules.js";

function isDeclared({ input }: EntrypointInterface, place: Place): boolean {
  return !!typedAt(input.shape, place)?.fields.length;
}

const holderId = ({ place }: PlaceUse): string => placeId(place.slice(0, -1));

const keyOf = ({ place }: PlaceUse): string | undefined => place.at(-1);

export function replacedReadFindings(
  before: EntrypointInterface,
  after: EntrypointInterface,
  subject: (path: string) => string,
): ContractChange[] {
  const [old, next] = [before.uses.places, after.uses.places];
  function isNewcomer({ place, rivals, isFirst, isNeeded, isAssured }: PlaceUse): boolean {
    if (!isFirst || isAssured || old.get(placeId(place))?.isFirst) return false;
    if (Array.from(rivals.values()).some((rival) => typedAt(before.input.shape, rival)?.isRequired))
      return false;
    // An optional input that the schema had all along may be taken up without harm.
    return isNeeded || !isDeclared(before, place) || old.has(placeId(place));
  }
  const newcomers = Array.from(next.values()).filter(isNewcomer);
  const [byHolder, byKey] = [groupBy(newcomers, holderId), groupBy(newcomers, keyOf)];
  function successorOf(read: PlaceUse, id: string): PlaceUse | undefined {
    const still = next.get(id);
    if (!still) return (byHolder.get(holderId(read)) ?? byKey.get(keyOf(read)))?.[0];
    return read.isPrinted && !still.isPrinted ? byHolder.get(id)?.[0] : undefined;
  }
  return Array.from(old).flatMap(([id, read]) => {
    // An input that has left the type has a finding of its own.
    const hasLeft = Array.from(read.rivals.values()).some(
      (one) => isDeclared(before, one) && !isDeclared(after, one),
    );
    const successor = read.isFirst && !hasLeft && successorOf(read, id);
    return successor ? finding("input-replaced", subject(read.path), code(successor.path)) : [];
  });
}
