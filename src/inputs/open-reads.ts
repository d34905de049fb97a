// The tags that read a key of an open object, such as `user.name` where `user` has no properties.

import { pathIn } from "../template/names.js";
import { needsValue } from "../template/traverse.js";
import { ITEMS, pathText, VALUES } from "./declared.js";
import type { InputUses } from "./uses.js";

export interface OpenRead {
  path: string;
  /** Whether it leaves a blank when the key is absent. */
  isNeeded: boolean;
  /** The paths of the sections around it. */
  guards: string[];
}

export function openReads({ tags }: InputUses): OpenRead[] {
  return tags.flatMap(({ step, input, parent }) => {
    if (!input || input.fields.length > 0 || !pathIn(step.name)) return [];
    if (input.path?.at(-1) === ITEMS || input.path?.at(-1) === VALUES) return [];
    const guards = [];
    for (let outer = parent; outer; outer = outer.parent)
      if (outer.step.op === "section" && !outer.step.inverted && outer.input)
        guards.push(pathText(outer.input));
    return { path: pathText(input), isNeeded: needsValue(step), guards };
  });
}
