// What is wrong with a version from a registry. Its user cannot mend it, so all of it is a warning.

import type { Contract, LoadedPrompt } from "../prompt/load.js";
import { typedParameters } from "../prompt/parameter-types.js";
import { slowPatterns } from "../schema/backtracking.js";
import { type Diagnostic, isError, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import type { Json } from "../support/json.js";

function inTemplates({ key, templates }: LoadedPrompt): Diagnostic[] {
  return Array.from(templates.values())
    .flatMap(({ diagnostics }) => diagnostics)
    .map((one) => {
      const effect = isError(one) ? ", so it renders as nothing" : "";
      return { ...one, severity: "warning", message: `${code(key)}: ${one.message}${effect}` };
    });
}

async function inSchemas({ key, content, output, tools }: LoadedPrompt): Promise<Diagnostic[]> {
  const schemas: [subject: string, schema: Json, enforced?: Contract | undefined][] = [
    ["output schema", content.outputSchema, output],
    ...content.files.map(({ name, inputSchema }): [string, Json] => [
      `inputs of ${code(name)}`,
      inputSchema,
    ]),
    ...tools.flatMap(({ tool, input }): typeof schemas => [
      [`arguments of tool ${code(tool.alias)}`, tool.inputSchema, input],
      [`result of tool ${code(tool.alias)}`, tool.outputSchema],
    ]),
  ];
  const found: Diagnostic[] = [];
  for (const [subject, schema, enforced] of schemas) {
    const at = (pointer: string): string => `${code(key)}, ${subject} at ${code(`#${pointer}`)}`;
    for (const { pointer, message } of enforced?.warnings ?? [])
      found.push(warning("unenforced-keyword", `${at(pointer)}: ${message}`, ""));
    for (const { pointer, message, hint } of await slowPatterns(schema))
      found.push(warning("slow-pattern", `${at(pointer)}: ${message}`, hint));
  }
  return found;
}

export async function checkInstalled(prompt: LoadedPrompt): Promise<Diagnostic[]> {
  const { faults } = typedParameters(prompt.content.modelConfig?.parameters ?? {});
  return [
    ...inTemplates(prompt),
    ...(await inSchemas(prompt)),
    ...faults.map(({ message, hint }) =>
      warning("invalid-parameter", `${code(prompt.key)}: ${message}`, hint),
    ),
  ];
}
