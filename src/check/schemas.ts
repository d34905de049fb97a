import { isDeepStrictEqual } from "node:util";
import { slowPatterns } from "../schema/backtracking.js";
import { metaSchemaFaults } from "../schema/meta-schema.js";
import { normalizeSchema } from "../schema/normalize.js";
import type { Source } from "../source/load.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { pointerKeys } from "../support/json.js";
import type { Located } from "../support/located.js";
import { checkRequired } from "./required-names.js";

async function checkSchema(file: Located): Promise<Diagnostic[]> {
  const schema = file.value;
  const problem = (isInvalid: boolean, pointer: string, message: string): Diagnostic => ({
    severity: isInvalid ? "error" : "warning",
    rule: isInvalid ? "invalid-schema" : "unenforced-keyword",
    message: `${isInvalid ? "invalid schema " : ""}at ${code(`#${pointer}`)}: ${message}`,
    hint: isInvalid
      ? "correct it; schemas follow JSON Schema 2020-12 or draft-07"
      : "check its spelling, or check that rule in your own code",
    location: file.locationOf(pointerKeys(pointer)),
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
        rule: "slow-pattern" as const,
        hint,
      })),
      ...checkRequired(file),
    ];
  } catch (error) {
    if (!(error instanceof SufleurError)) throw error;
    return [{ ...problem(true, "", error.message), hint: error.hint }];
  }
}

export async function checkSchemas({ files, reading }: Source): Promise<Diagnostic[]> {
  const { outputSchema, sharedInputSchema, inputSchemas, toolSchemas } = files;
  const schemas = [outputSchema, sharedInputSchema, ...inputSchemas.values(), ...toolSchemas];
  const problems = await Promise.all(schemas.filter((file) => file !== undefined).map(checkSchema));
  // A `$ref` to a missing file is reported as that, and not as one to another document too.
  const missing = reading.diagnostics.filter(({ rule }) => rule === "missing-file");
  return problems
    .flat()
    .filter(({ location }) => !missing.some((one) => isDeepStrictEqual(one.location, location)));
}
