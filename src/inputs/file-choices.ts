// The files that a caller can choose, through dynamic partials.

import { optionsOf, type Shape } from "../schema/shape.js";
import { pathText, placeOf } from "./declared.js";
import { type Place, placeId } from "./places.js";
import type { InputUses } from "./uses.js";

export interface Choice {
  place: Place;
  /** The input that names the file. */
  path: string;
  files: string[];
}

/** The names that a type allows, or undefined where it allows any. */
export function namesAllowed(shape: Shape): string[] | undefined {
  const options = optionsOf(shape).filter(({ kind }) => kind !== "null");
  const lists = options.flatMap((option) => (option.kind === "literal" ? [option.values] : []));
  return lists.length === options.length ? lists.flat().map(String) : undefined;
}

/** By the id of each input's place. */
export function fileChoicesOf({ tags }: InputUses): Map<string, Choice> {
  const choices = new Map<string, Choice>();
  for (const { step, input: value } of tags) {
    const place = value && placeOf(value);
    if (step.op !== "dynamic" || !place) continue;
    const names = namesAllowed(value.shape);
    const files = Array.from(step.choices.keys()).filter((file) => names?.includes(file) ?? true);
    choices.set(placeId(place), { place, path: pathText(value), files });
  }
  return choices;
}
