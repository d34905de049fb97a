import { SufleurError } from "../support/errors.js";
import { LIMITS } from "../support/limits.js";
import {
  IN_PLACE,
  refTarget,
  type Schema,
  type SchemaObject,
  subschemasOf,
  type WarnAt,
} from "./keywords.js";

/** Drops each `$ref` that leads back to itself on the same value, since checking it never ends. */
export function cutRefLoops(root: Schema, warn: WarnAt): void {
  const heights = new Map<SchemaObject, number>();
  const active = new Set<Schema>();

  function height(node: Schema): number {
    if (typeof node === "boolean") return 0;
    const known = heights.get(node);
    if (known !== undefined) return known;
    if (active.size > LIMITS.schemaDepth) throw chainTooLong();
    active.add(node);
    const next = subschemasOf(node)
      .filter(({ keyword }) => IN_PLACE.has(keyword))
      .map(({ schema }) => schema);
    if (node.$ref !== undefined && active.has(refTarget(root, node.$ref))) {
      warn(node, "$ref", "this reference leads only back to itself, so it is not enforced");
      delete node.$ref;
    }
    if (node.$ref !== undefined) next.push(refTarget(root, node.$ref));
    const tallest = next.reduce((most, child) => Math.max(most, height(child)), 0);
    if (tallest > LIMITS.schemaDepth) throw chainTooLong();
    active.delete(node);
    heights.set(node, tallest + 1);
    return tallest + 1;
  }

  if (typeof root === "object")
    for (const start of [root, ...Object.values(root.$defs ?? {})]) height(start);
}

function chainTooLong(): SufleurError {
  const message = `a schema chains references deeper than the limit of ${LIMITS.schemaDepth} levels`;
  return new SufleurError(message, "point each `$ref` at its final target");
}
