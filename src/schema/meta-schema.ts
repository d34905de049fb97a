// Checks a schema against the rules of JSON Schema itself. ajv is loaded only when there is one.

import type { Ajv as Draft7, ErrorObject } from "ajv";
import { isJsonObject, type Json } from "../support/json.js";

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
