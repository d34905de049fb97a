import { conform } from "../../runtime/typescript/validating/conform.js";
import { RULES } from "../../runtime/typescript/validating/rule-table.js";
import { code } from "../support/errors.js";
import { type Json, own, sameJson } from "../support/json.js";
import type { Schema, SchemaObject, WarnAt } from "./keywords.js";

const MAX_ROUNDS = 8;

/** The default with the defaults inside it filled in, or undefined if it is invalid or endless. */
function settled(root: Schema, node: SchemaObject, start: Json): Json | undefined {
  let value = start;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const verdict = conform(node, value, true, { root, rules: RULES });
    if ("error" in verdict) return undefined;
    if (sameJson(verdict.data as Json, value)) return value;
    value = verdict.data as Json;
  }
  return undefined;
}

/** A property's type promises its default, so that is filled in even where it needs another. */
function warnOfDependents(node: SchemaObject, warn: WarnAt): void {
  const { properties = {}, required = [] } = node;
  const hasDefault = (key: string): boolean => {
    const schema = own(properties, key);
    return typeof schema === "object" && schema.default !== undefined;
  };
  const needs = (node.dependentRequired ?? {}) as Record<string, string[]>;
  for (const [key, others] of Object.entries(needs)) {
    const lacking = others.find((other) => !required.includes(other) && !hasDefault(other));
    if (lacking === undefined || !hasDefault(key) || required.includes(key)) continue;
    const message = `the default of ${code(key)} is filled in even when ${code(lacking)} is absent`;
    warn(node, "dependentRequired", message);
  }
}

/** Makes every default a whole, valid value, so that both languages fill in the same one. */
export function settleDefaults(root: Schema, nodes: Iterable<SchemaObject>, warn: WarnAt): void {
  for (const node of nodes) {
    warnOfDependents(node, warn);
    if (node.default === undefined) continue;
    const value = settled(root, node, node.default);
    // Null on a type that forbids it is a common way to say "no default".
    if (value === undefined && node.default !== null) {
      warn(node, "default", "this default does not fit its schema, so it is not used");
    }
    if (value === undefined) delete node.default;
    else node.default = value;
  }
}
