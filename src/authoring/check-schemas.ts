import { isDeepStrictEqual } from "node:util";
import { slowPatterns } from "../schema/backtracking.js";
import { metaSchemaFaults } from "../schema/meta-schema.js";
import { normalizeSchema } from "../schema/normalize.js";
import { code, SufleurError } from "../support/errors.js";
import { pointerKeys } from "../support/json.js";
import type { Located } from "../support/yaml-file.js";
import { checkRequired } from "./check-required.js";
import type { Problem } from "./problem.js";
import type { SourceFiles } from "./source-files.js";

async function checkSchema(file: Located): Promise<Problem[]> {
  const schema = file.value;
  const problem = (isInvalid: boolean, pointer: string, message: string): Problem => ({
    severity: isInvalid ? "error" : "warning",
    rule: isInvalid ? "invalid-schema" : "unenforced-keyword",
    message: `${isInvalid ? "invalid schema " : ""}at ${code(`#${pointer}`)}: ${message}`,
    hint: isInvalid
      ? "correct it; schemas follow JSON Schema 2020-12 or draft-07"
      : "check its spelling, or check that rule in your own code",
    position: file.positionOf(pointerKeys(pointer)),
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
      ...(await slowPatterns(schema)).map(({ pointer, message, hint }) => ({
        ...problem(false, pointer, message),
        rule: "slow-pattern",
        hint,
      })),
      ...checkRequired(file),
    ];
  } catch (error) {
    if (!(error instanceof SufleurError)) throw error;
    return [{ ...problem(true, "", error.message), hint: error.hint }];
  }
}

export async function checkSchemas(files: SourceFiles): Promise<Problem[]> {
  const { outputSchema, sharedInputSchema, inputSchemas, toolSchemas, notes } = files;
  const schemas = [outputSchema, sharedInputSchema, ...inputSchemas.values(), ...toolSchemas];
  const problems = await Promise.all(schemas.filter((file) => file !== undefined).map(checkSchema));
  // A `$ref` to a missing file is reported as that, and not as one to another document too.
  const missing = notes.problems.filter(({ rule }) => rule === "missing-file");
  return problems
    .flat()
    .filter(({ position }) => !missing.some((one) => isDeepStrictEqual(one.position, position)));
}
