// Whether each name that chose a file still does.

import { type Choice, fileChoicesOf, namesAllowed } from "../inputs/file-choices.js";
import { type Place, placeId, typedAt } from "../inputs/places.js";
import type { EntrypointInterface } from "../interface/prompt-interface.js";
import { optionsOf, type Shape, unionOf } from "../schema/shape.js";
import { code } from "../support/errors.js";
import { pairwise } from "./pairwise.js";
import { type ContractChange, finding } from "./rules.js";

/** The type of an input that a version declares or reads, or of its items. */
function typeTaken({ uses }: EntrypointInterface, place: Place): Shape | undefined {
  const typed = typedAt(uses.shape, place);
  if (!typed || (typed.fields.length === 0 && !uses.at(place))) return undefined;
  return unionOf(optionsOf(typed.shape).map((one) => (one.kind === "array" ? one.item : one)));
}

export function choiceFindings(
  before: EntrypointInterface,
  after: EntrypointInterface,
  subject: (path: string) => string,
): ContractChange[] {
  function started({ place, path, files }: Choice): ContractChange[] {
    const type = typeTaken(before, place);
    const isSafe = !type || namesAllowed(type)?.every((name) => files.includes(name));
    return isSafe ? [] : [finding("input-narrowed", subject(path), "it now names a file")];
  }
  // An input that is gone has a finding of its own.
  function ended({ place, path }: Choice): ContractChange[] {
    const isRemoved =
      !typeTaken(after, place) && !!typedAt(before.input.shape, place)?.fields.length;
    return isRemoved ? [] : [finding("partial-choice-removed", subject(path))];
  }
  return pairwise(
    fileChoicesOf(before.uses).values(),
    fileChoicesOf(after.uses).values(),
    ({ place }) => placeId(place),
    (_, old, next) => {
      if (!old || !next) return old ? ended(old) : next ? started(next) : [];
      return pairwise(old.files, next.files, String, (file, was, is) => {
        const rule = was ? "partial-choice-removed" : "partial-choice-added";
        return was && is ? [] : [finding(rule, subject(next.path), code(file))];
      });
    },
  );
}
