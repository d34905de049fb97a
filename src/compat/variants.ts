// A schema, split into the separate things that a value could be.

import { conform } from "../../templates/typescript/contract.js";
import { commonTypes, commonValues, flatten } from "../schema/conjunction.js";
import type { Schema, SchemaObject, TypeName } from "../schema/keywords.js";
import { type Json, sortedJson } from "../support/json.js";

/** Schemas that a value must all satisfy, inside one document. */
export interface Side {
  root: Schema;
  schemas: readonly Schema[];
}

/** Values of one type, under all the rules in `parts`. */
export interface Variant {
  type: Exclude<TypeName, "boolean" | "null">;
  parts: SchemaObject[];
  /** Equal for two variants that are the same alternative: the type, and any constant properties. */
  identity: string;
}

export interface Variants {
  open: Variant[];
  /** The values that are listed one by one. */
  listed: Json[];
  hasOneOf: boolean;
  /** There were too many combinations to write out. */
  overflowed: boolean;
}

const MAX_VARIANTS = 500;

export function accepts({ root, schemas }: Side, value: Json): boolean {
  return schemas.every((schema) => !("error" in conform(schema, value, true, root)));
}

function tagsOf(root: Schema, parts: readonly SchemaObject[]): string {
  const tags = parts
    .flatMap(({ properties = {} }) => Object.entries(properties))
    .flatMap(([key, schema]) => {
      const values = commonValues(flatten(root, [schema]) ?? []);
      return values?.length === 1 ? [sortedJson([key, values])] : [];
    });
  return tags.sort().join();
}

export function variantsOf(side: Side): Variants {
  const found: Variants = { open: [], listed: [], hasOneOf: false, overflowed: false };
  let budget = MAX_VARIANTS;
  function split(schemas: readonly Schema[], decided: readonly Schema[][]): void {
    const parts = flatten(side.root, schemas);
    found.overflowed ||= --budget < 0;
    if (!parts || found.overflowed) return;
    found.hasOneOf ||= parts.some(({ oneOf }) => oneOf);
    const union = parts
      .flatMap(({ anyOf, oneOf }) => [anyOf, oneOf])
      .find((options) => options && !decided.includes(options));
    if (union) {
      for (const option of union) split([...parts, option], [...decided, union]);
      return;
    }
    const values = commonValues(parts);
    found.listed.push(...(values ?? [true, false, null]).filter((value) => accepts(side, value)));
    if (values) return;
    for (const type of commonTypes(parts) ?? (["object", "array", "string", "number"] as const)) {
      if (type === "boolean" || type === "null") continue;
      const tags = type === "object" && decided.length > 0 ? tagsOf(side.root, parts) : "";
      found.open.push({ type, parts, identity: (type === "integer" ? "number" : type) + tags });
    }
  }
  split(side.schemas, []);
  return found;
}
