// Finds the names in a schema's `required` that nothing describes.

import { mapSubschemas } from "../schema/references.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { isJsonObject, type Json, type JsonObject, pointerKeys } from "../support/json.js";
import type { Located } from "../support/located.js";
import { nearest } from "../support/suggest.js";

const MAX_PROBLEMS = 200;

/** With one of these, several schemas may describe one object. */
const COMBINERS = ["allOf", "anyOf", "oneOf", "not", "if", "dependentSchemas", "dependencies"];

/** These describe properties without naming them. */
const CATCH_ALLS = ["patternProperties", "additionalProperties", "unevaluatedProperties"];

/** Each schema in a document, by its pointer. */
function partsOf(schema: Json): Map<string, JsonObject> {
  const parts = new Map<string, JsonObject>(isJsonObject(schema) ? [["", schema]] : []);
  // Each part can add more, which this loop then reaches.
  for (const [pointer, part] of parts)
    mapSubschemas(part, (child, step) => {
      if (isJsonObject(child)) parts.set(pointer + step, child);
      return child;
    });
  return parts;
}

function combines(part: JsonObject): boolean {
  const extendsAnother = "properties" in part && ("$ref" in part || "$dynamicRef" in part);
  return extendsAnother || COMBINERS.some((keyword) => keyword in part);
}

function mayDescribeAny(part: JsonObject): boolean {
  const isElsewhere = typeof part.$ref === "string" && !part.$ref.startsWith("#");
  return isElsewhere || CATCH_ALLS.some((keyword) => isJsonObject(part[keyword]));
}

function namesIn({ properties }: JsonObject): string[] {
  return isJsonObject(properties) ? Object.keys(properties) : [];
}

export function checkRequired(file: Located): Diagnostic[] {
  const parts = partsOf(file.value);
  const all = Array.from(parts.values());
  const partners = all.some(combines) ? all : [];
  if (partners.some(mayDescribeAny)) return [];
  const elsewhere = new Set(partners.flatMap(namesIn));
  const undescribed = Array.from(parts).flatMap(([pointer, part]) => {
    const { required, properties } = part;
    if (!Array.isArray(required) || !isJsonObject(properties) || mayDescribeAny(part)) return [];
    return required.flatMap((name, index) =>
      typeof name !== "string" || Object.hasOwn(properties, name) || elsewhere.has(name)
        ? []
        : [{ name, part, path: [...pointerKeys(pointer), "required", index] }],
    );
  });
  return undescribed.slice(0, MAX_PROBLEMS).map(({ name, part, path }) => {
    const likely = nearest(name, namesIn(part));
    return warning(
      "undescribed-field",
      `${code(name)} is required, but it is not among the \`properties\``,
      likely === undefined
        ? "describe it there, or remove it from `required`"
        : `did you mean ${code(likely)}?`,
      file.locationOf(path),
    );
  });
}
