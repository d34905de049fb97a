// The checks that ajv does for the CLI itself. It is loaded only when one is needed.

import { runInNewContext } from "node:vm";
import type { Ajv as Draft7, ErrorObject } from "ajv";
import { SufleurError } from "../support/errors.js";
import { isJsonObject, type Json, pointerKeys } from "../support/json.js";
import { LIMITS } from "../support/limits.js";
import { valueAt } from "../support/located.js";
import { slowPatterns } from "./backtracking.js";
import { schemaObjects } from "./keywords.js";
import { normalizeSchema } from "./normalize.js";

interface Fault {
  pointer: string;
  message: string;
}

const OPTIONS = {
  allErrors: true,
  strict: false,
  verbose: true,
  validateFormats: false,
  ownProperties: true,
  logger: false,
} as const;

/** Loading the meta-schemas and optimising the code would cost more than all the checks. */
const FOR_FEW_VALUES = { meta: false, validateSchema: false, code: { optimize: false } };

/** The first fault at each place. ajv also blames every schema around the one at fault. */
function innermost(errors: readonly ErrorObject[]): Fault[] {
  const faults = new Map<string, Fault>();
  for (const { instancePath: pointer, message = "is not valid", params } of errors) {
    const { allowedValues, additionalProperty } = params as {
      allowedValues?: Json[];
      additionalProperty?: string;
    };
    const detail = (allowedValues ?? (additionalProperty === undefined ? [] : [additionalProperty]))
      .map((value) => JSON.stringify(value))
      .join(", ");
    if (!faults.has(pointer))
      faults.set(pointer, { pointer, message: detail ? `${message}: ${detail}` : message });
  }
  const pointers = Array.from(faults.keys());
  return Array.from(faults.values()).filter(
    ({ pointer }) => !pointers.some((other) => other.startsWith(`${pointer}/`)),
  );
}

/** Kept, since compiling the meta-schema costs more than checking against it. */
let metaChecker: Draft7 | undefined;

/** Where a schema breaks the rules of JSON Schema itself. */
export async function metaSchemaFaults(schema: Json): Promise<Fault[]> {
  if (typeof schema === "boolean") return [];
  if (!isJsonObject(schema)) return [{ pointer: "", message: "must be an object" }];
  const { Ajv } = await import("ajv");
  // Draft-07 takes both spellings of `items`. Newer keywords are checked when they are normalised.
  const ajv = (metaChecker ??= new Ajv(OPTIONS));
  void ajv.validateSchema({ ...schema, $schema: "http://json-schema.org/draft-07/schema#" });
  const isOpenApiBound = ({ instancePath, data }: ErrorObject): boolean =>
    /exclusiveM\w+$/.test(instancePath) && typeof data === "boolean";
  return innermost((ajv.errors ?? []).filter((error) => !isOpenApiBound(error)));
}

/** It is made in the other context, so it is no `Error` of this one. */
function isTimeout(error: unknown): boolean {
  return (error as { code?: string } | undefined)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
}

/**
 * Finds where inputs break their schema. Null fields are left to `render`'s own check, and so are
 * the absent ones that `mayBeAbsent` picks.
 */
export async function inputChecker(
  inputSchema: Json,
  mayBeAbsent: (holder: string[], name: string) => boolean,
): Promise<(inputs: Json) => Fault[]> {
  const { Ajv2020 } = await import("ajv/dist/2020.js");
  const { schema } = normalizeSchema(inputSchema);
  for (const node of schemaObjects(schema)) {
    // References are local by now, and these would move their base or the dialect.
    for (const keyword of ["$id", "$schema", "$anchor", "$dynamicAnchor"])
      Reflect.deleteProperty(node, keyword);
    if (node.enum?.length === 0) delete node.enum;
  }
  const validate = new Ajv2020({ ...OPTIONS, ...FOR_FEW_VALUES }).compile(schema);
  const isFault = ({ data, keyword, instancePath, params }: ErrorObject, inputs: Json): boolean =>
    (data !== null || Array.isArray(valueAt(inputs, pointerKeys(instancePath).slice(0, -1)))) &&
    !(
      keyword === "required" &&
      mayBeAbsent(pointerKeys(instancePath), String(params.missingProperty))
    );
  const faultsIn = (inputs: Json): Fault[] =>
    validate(inputs)
      ? []
      : innermost((validate.errors ?? []).filter((one) => isFault(one, inputs)));
  const [slow] = await slowPatterns(inputSchema);
  if (!slow) return faultsIn;
  // Only a timeout can stop a match that has begun.
  return (inputs) => {
    try {
      const timeout = LIMITS.slowPatternSeconds * 1000;
      return runInNewContext("faultsIn(inputs)", { faultsIn, inputs }, { timeout }) as Fault[];
    } catch (error) {
      if (!isTimeout(error)) throw error;
      throw new SufleurError(
        `checking the inputs passed the limit of ${LIMITS.slowPatternSeconds} seconds, since ${slow.message}`,
        slow.hint,
      );
    }
  };
}
