// What a change of type means. A caller writes inputs and tool results, and reads the rest.

import type { NamedType, ParsedType } from "../interface/prompt-interface.js";
import { normalizeSchema } from "../schema/normalize.js";
import { type Json, pointerKeys, sameJson } from "../support/json.js";
import { valueAt } from "../support/located.js";
import { type ContractChange, finding, type RuleName } from "./rules.js";
import { type Difference, type DifferenceKind, diffTypes } from "./type-diff.js";

/** A type, and the schema that it was made from. */
export interface Side {
  type: NamedType | ParsedType;
  schema: Json;
}

const MEANINGS: Record<DifferenceKind, [input: RuleName | undefined, output: RuleName]> = {
  narrowed: ["input-narrowed", "output-narrowed"],
  widened: ["input-widened", "output-widened"],
  "null-removed": ["input-narrowed", "output-narrowed"],
  "date-removed": ["input-narrowed", "output-widened"],
  "type-narrowed": ["input-narrowed", "output-field-retyped"],
  "type-widened": ["input-widened", "output-field-retyped"],
  "enum-narrowed": ["input-narrowed", "output-enum-narrowed"],
  "enum-widened": ["input-widened", "output-enum-widened"],
  "alternative-removed": ["input-narrowed", "output-alternative-removed"],
  "alternative-added": ["input-widened", "output-widened"],
  "container-changed": ["container-changed", "container-changed"],
  "required-added": ["required-input-added", "output-field-added"],
  "optional-added": ["optional-input-added", "output-field-added"],
  "field-shared": [undefined, "output-field-shared"],
  removed: ["input-removed", "output-field-removed"],
  "made-required": ["input-made-required", "output-narrowed"],
  "made-optional": ["input-widened", "output-field-made-optional"],
  "default-added": ["input-default-changed", "output-default-changed"],
  "default-removed": ["input-default-removed", "output-field-made-optional"],
  "default-changed": ["input-default-changed", "output-default-changed"],
  repurposed: ["input-repurposed", "output-field-retyped"],
  "made-recursive": [undefined, "output-made-recursive"],
  "attribute-renamed": [undefined, "attribute-renamed"],
  "name-changed": ["name-changed", "name-changed"],
  "name-removed": ["name-removed", "name-removed"],
  unclassified: ["unclassified-change", "unclassified-change"],
};

/** In Python a `list[int]` is no `list[float]`, so these break a caller who holds the list. */
const NEW_ITEM_TYPES = new Set<DifferenceKind>([
  "type-widened",
  "enum-widened",
  "alternative-added",
]);

/** No type shows what sufleur does not enforce. That is compared as written, where both have it. */
function hasUnenforcedChange(before: Json, after: Json): boolean {
  if (before === null || after === null || sameJson(before, after)) return false;
  return [before, after]
    .flatMap((schema) => normalizeSchema(schema).warnings)
    .map(({ pointer }) => pointerKeys(pointer))
    .some(
      (keys) =>
        keys.at(-1) !== "default" &&
        [before, after].every((schema) => valueAt(schema, keys.slice(0, -1)) !== undefined) &&
        !sameJson(valueAt(before, keys), valueAt(after, keys)),
    );
}

export function differences(before: Side, after: Side): Difference[] {
  const found = diffTypes(before.type, after.type);
  if (hasUnenforcedChange(before.schema, after.schema))
    found.push({ kind: "unclassified", path: "", holder: undefined, detail: undefined });
  return found;
}

export function inputRule({ kind, holder }: Difference): RuleName | undefined {
  return holder === "list" && NEW_ITEM_TYPES.has(kind) ? "input-list-retyped" : MEANINGS[kind][0];
}

export function outputRule({ kind, holder }: Difference): RuleName {
  // A `list[str]` is no `list[str | None]` either.
  return holder && kind === "null-removed" ? "output-field-retyped" : MEANINGS[kind][1];
}

/** `subject` names a path in the type. */
export function typeFindings(
  before: Side,
  after: Side,
  ruleFor: (difference: Difference) => RuleName | undefined,
  subject: (path: string) => string,
): ContractChange[] {
  const findings = differences(before, after).flatMap((difference) => {
    const rule = ruleFor(difference);
    return rule ? finding(rule, subject(difference.path), difference.detail) : [];
  });
  const isReworded =
    findings.length === 0 && JSON.stringify(before.schema) !== JSON.stringify(after.schema);
  return isReworded ? [finding("description-changed", subject(""))] : findings;
}
