// A caller may give the field of a list's items once, on an object around the list.

import type { RequiredInputs } from "../../runtime/typescript/rendering/render.js";
import { mayBeList } from "../inputs/declared.js";
import { type Place, typedAt } from "../inputs/places.js";
import type { EntrypointInterface } from "../interface/prompt-interface.js";
import { type ContractChange, finding } from "./rules.js";

function checkedKeys({ names = [], nullable = [], nested = [] }: RequiredInputs): string[] {
  return [...names, ...nullable, ...nested.map(([key]) => key)];
}

function outerDepths({ outer = [], own = [] }: RequiredInputs, key: string): number[] {
  return own.includes(key) ? [] : outer;
}

/** The fields that `render` no longer finds on every outer object where it did. */
function movedInward(
  before: RequiredInputs | undefined,
  after: RequiredInputs | undefined,
): Place[] {
  if (!before || !after) return [];
  const [checked, nested] = [new Set(checkedKeys(after)), new Map(after.nested)];
  const hasMoved = (key: string): boolean =>
    checked.has(key) &&
    outerDepths(before, key).some((depth) => !outerDepths(after, key).includes(depth));
  return [
    ...checkedKeys(before)
      .filter(hasMoved)
      .map((key) => [key]),
    ...(before.nested ?? []).flatMap(([key, inner]) =>
      movedInward(inner, nested.get(key)).map((place) => [key, ...place]),
    ),
  ];
}

export function outerInputFindings(
  before: EntrypointInterface,
  after: EntrypointInterface,
  subject: (path: string) => string,
): ContractChange[] {
  return movedInward(before.required, after.required).flatMap((place) => {
    const holder = typedAt(before.input.shape, place.slice(0, -1));
    if (!holder || !mayBeList(holder.shape)) return [];
    const path = `${place.slice(0, -1).join(".")}[].${place.at(-1) ?? ""}`;
    return finding("input-made-required", subject(path), "each item must have its own");
  });
}
