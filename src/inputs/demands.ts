// Where an entrypoint's tags take less than its input's type allows.

import { optionsOf, type Shape } from "../schema/shape.js";
import { TAKES, type Transform } from "../template/names.js";
import { type Declared, pathText } from "./declared.js";
import type { InputUses } from "./uses.js";

/** A tag that refuses some of the values which its input's type allows. */
export interface Demand {
  path: string;
  /** Such as `@media`. */
  tag: string;
  /** It needs the value to be one of these. */
  needs: readonly string[];
}

function isAlways(shape: Shape, kinds: readonly string[]): boolean {
  return optionsOf(shape).every(({ kind }) => kind === "null" || kinds.includes(kind));
}

function unmetNeeds(transform: Transform, shape: Shape): (readonly string[])[] {
  const types = TAKES[transform];
  const kinds = types?.flatMap((type) =>
    type === "array" ? [type, "tuple", "special"] : [type, "map"],
  );
  const canOrder = (list: Shape): boolean =>
    list.kind === "null" ||
    (list.kind === "array" &&
      ["string", "number"].some((kind) => optionsOf(list.item).every((one) => one.kind === kind)));
  return [
    ...(kinds && !isAlways(shape, kinds) ? [kinds] : []),
    ...(transform === "sorted" && !optionsOf(shape).every(canOrder) ? [["sortable"]] : []),
  ];
}

export function demandsOf({ tags }: InputUses): Demand[] {
  const demands: Demand[] = [];
  for (const {
    step: { op },
    meant,
  } of tags) {
    const add = (value: Declared, tag: string, needs: readonly string[]): void => {
      if (value.path?.length) demands.push({ path: pathText(value), tag, needs });
    };
    for (const [transform, value] of meant?.given ?? [])
      for (const needs of unmetNeeds(transform, value.shape)) add(value, `${transform}(…)`, needs);
    const takesWhole = op === "media" || op === "messages" || op === "lambda";
    if (takesWhole && meant?.value && !isAlways(meant.value.shape, ["special"]))
      add(meant.value, op === "lambda" ? "@type function" : `@${op}`, [op]);
  }
  return demands;
}
