import { slowPatterns } from "../schema/backtracking.js";
import { code, type Diagnostic } from "../support/errors.js";
import type { Json } from "../support/json.js";
import type { CompiledPrompt } from "./compile.js";

/** For an installed prompt. `check` finds those of a source folder, each with its line. */
export async function patternWarnings({ key, content }: CompiledPrompt): Promise<Diagnostic[]> {
  const schemas: [subject: string, schema: Json][] = [
    ["output schema", content.outputSchema],
    ...content.files.map(({ name, inputSchema }): [string, Json] => [
      `inputs of ${code(name)}`,
      inputSchema,
    ]),
    ...content.tools.flatMap(({ alias, inputSchema, outputSchema }): [string, Json][] => [
      [`arguments of tool ${code(alias)}`, inputSchema],
      [`result of tool ${code(alias)}`, outputSchema],
    ]),
  ];
  const warnings: Diagnostic[] = [];
  for (const [subject, schema] of schemas) {
    for (const { pointer, message, hint } of await slowPatterns(schema)) {
      const placed = `${code(key)}, ${subject} at ${code(`#${pointer}`)}: ${message}`;
      warnings.push({ severity: "warning", message: placed, hint, position: undefined });
    }
  }
  return warnings;
}
