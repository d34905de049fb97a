import { conform } from "../../templates/typescript/contract.js";
import { type Json, sameJson } from "../support/json.js";
import type { Schema, SchemaObject, WarnAt } from "./keywords.js";

const MAX_ROUNDS = 8;

/** The default with the defaults inside it filled in, or undefined if it is invalid or endless. */
function settled(root: Schema, node: SchemaObject, start: Json): Json | undefined {
  let value = start;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const verdict = conform(node, value, true, root);
    if ("error" in verdict) return undefined;
    if (sameJson(verdict.data as Json, value)) return value;
    value = verdict.data as Json;
  }
  return undefined;
}

/** Makes every default a whole, valid value, so that both languages fill in the same one. */
export function settleDefaults(root: Schema, nodes: Iterable<SchemaObject>, warn: WarnAt): void {
  for (const node of nodes) {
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
