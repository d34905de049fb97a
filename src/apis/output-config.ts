// What the helper `anthropic_output_config` gives for a prompt's output schema.

import { toJson } from "../../runtime/typescript/shared/to-text.js";
import type { Contract } from "../prompt/load.js";
import { adaptSchema } from "./adapt.js";

/** A row of the helper's table. Both are JSON text, which costs a module nothing to load. */
export type OutputConfigRow = [schema: string, adapted: string];

export function outputConfigRow({ original, schema }: Contract): OutputConfigRow {
  const adapted = adaptSchema(schema, "anthropic", "unwrapped output");
  const { obstacle } = adapted;
  return [
    toJson(original),
    toJson(obstacle ? { obstacle: obstacle.cause } : { schema: adapted.schema }),
  ];
}
