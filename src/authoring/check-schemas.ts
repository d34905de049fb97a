import { metaSchemaFaults } from "../schema/ajv.js";
import { normalizeSchema } from "../schema/normalize.js";
import { code, SufleurError } from "../support/errors.js";
import { type Json, pointerKeys } from "../support/json.js";
import type { DataPath, Located } from "../support/yaml-file.js";
import type { Problem } from "./problem.js";
import type { SourceFiles } from "./source-files.js";

interface WrittenSchema {
  file: Located;
  path: DataPath;
  schema: Json;
}

function schemasIn(files: SourceFiles): WrittenSchema[] {
  const whole = [files.outputSchema, files.sharedInputSchema, ...files.inputSchemas.values()];
  const written: WrittenSchema[] = whole.flatMap((file) =>
    file ? [{ file, path: [], schema: file.value }] : [],
  );
  const { promptYaml } = files;
  promptYaml?.tools.forEach(({ inputSchema, outputSchema }, index) => {
    written.push({
      file: promptYaml.data,
      path: ["tools", index, "input_schema"],
      schema: inputSchema,
    });
    written.push({
      file: promptYaml.data,
      path: ["tools", index, "output_schema"],
      schema: outputSchema,
    });
  });
  return written.filter(({ schema }) => schema !== null);
}

async function checkSchema({ file, path, schema }: WrittenSchema): Promise<Problem[]> {
  const problem = (isInvalid: boolean, pointer: string, message: string): Problem => ({
    severity: isInvalid ? "error" : "warning",
    rule: isInvalid ? "invalid-schema" : "unenforced-keyword",
    message: `${isInvalid ? "invalid schema " : ""}at ${code(`#${pointer}`)}: ${message}`,
    hint: isInvalid
      ? "correct it; schemas follow JSON Schema 2020-12 or draft-07"
      : "check its spelling, or check that rule in your own code",
    position: file.positionOf([...path, ...pointerKeys(pointer)]),
  });
  try {
    const { warnings } = normalizeSchema(schema);
    const faults = await metaSchemaFaults(schema);
    const isReported = (pointer: string): boolean =>
      faults.some((fault) => `${fault.pointer}/`.startsWith(`${pointer}/`));
    return [
      ...faults.map(({ pointer, message }) => problem(true, pointer, message)),
      ...warnings
        .filter(({ pointer }) => !isReported(pointer))
        .map(({ pointer, message, invalid }) => problem(invalid, pointer, message)),
    ];
  } catch (error) {
    if (!(error instanceof SufleurError)) throw error;
    return [{ ...problem(true, "", error.message), hint: error.hint }];
  }
}

export async function checkSchemas(files: SourceFiles): Promise<Problem[]> {
  return (await Promise.all(schemasIn(files).map(checkSchema))).flat();
}
