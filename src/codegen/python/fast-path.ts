// Whether a schema's Pydantic type checks all that the schema does. A clean reply can then be
// passed by Pydantic alone, several times faster than by the validator. A wrong "no" only costs time.

import type { Contract } from "../../prompt/load.js";
import {
  ANNOTATIONS,
  type Schema,
  type SchemaObject,
  schemaObjects,
} from "../../schema/keywords.js";
import {
  allowsNull,
  discriminatorOf,
  modelsInOrder,
  optionsOf,
  withoutNull,
} from "../../schema/shape.js";
import { buildShape } from "../../schema/shape-builder.js";

const SIZES = ["minLength", "maxLength", "minItems", "maxItems"];

const NUMBER_BOUNDS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"];

const TYPED = new Set([
  "type",
  "properties",
  "required",
  "additionalProperties",
  "items",
  "pattern",
  "format",
  ...SIZES,
  ...NUMBER_BOUNDS,
]);

function isExactUnion(root: Schema, node: SchemaObject, options: readonly Schema[]): boolean {
  const others = options.filter((option) => typeof option === "boolean" || option.type !== "null");
  if (node.anyOf && others.length === 1) return true;
  // Tags keep alternatives apart, so exactly one can match. `#` would mean another root here.
  if (
    typeof root === "boolean" ||
    JSON.stringify(options).includes('"#"') ||
    options.length - others.length > 1
  )
    return false;
  const { shape, complete } = buildShape(
    { anyOf: others, ...(root.$defs && { $defs: root.$defs }) },
    "output",
  );
  return (
    complete &&
    optionsOf(shape).length === others.length &&
    discriminatorOf(optionsOf(withoutNull(shape))) !== undefined
  );
}

function isExactObject({
  properties = {},
  required = [],
  additionalProperties,
}: SchemaObject): boolean {
  const hasFields = Object.keys(properties).length > 0;
  if (
    !required.every((key) => Object.hasOwn(properties, key)) ||
    Object.values(properties).includes(false)
  )
    return false;
  return hasFields ? typeof additionalProperties !== "object" : additionalProperties !== false;
}

function isExactNode(root: Schema, node: SchemaObject): boolean {
  if (typeof node.default === "object" && node.default !== null) return false;
  const rules = Object.keys(node).filter(
    (key) => !ANNOTATIONS.has(key) && key !== "default" && !key.startsWith("x-"),
  );
  const options = node.anyOf ?? node.oneOf;
  if (rules.length === 0 || node.$ref !== undefined) return rules.length <= 1;
  if (options)
    return rules.length === 1 && !options.includes(false) && isExactUnion(root, node, options);
  const values = node.enum ?? (node.const === undefined ? undefined : [node.const]);
  if (values) {
    const allowsText = node.type === undefined || [node.type].flat().includes("string");
    const isText =
      values.some((value) => typeof value === "string") &&
      values.every((value) => typeof value === "string" || value === null);
    return isText && allowsText && rules.length === (node.type === undefined ? 1 : 2);
  }
  const wholeBounds = [node.type].flat().includes("integer") ? [...SIZES, ...NUMBER_BOUNDS] : SIZES;
  const hasWholeBounds = wholeBounds.every(
    (bound) => node[bound] === undefined || Number.isSafeInteger(node[bound]),
  );
  return (
    node.type !== undefined &&
    rules.every((key) => TYPED.has(key)) &&
    hasWholeBounds &&
    node.items !== false &&
    isExactObject(node)
  );
}

export function isExact({ schema, complete }: Contract): boolean {
  const hasImpossibleDefinition =
    typeof schema === "object" && Object.values(schema.$defs ?? {}).includes(false);
  return (
    complete &&
    schema !== false &&
    !hasImpossibleDefinition &&
    schemaObjects(schema).every((node) => isExactNode(schema, node))
  );
}

/** Whether the type lets a property be null where the schema only lets it be absent. */
export function hasLaxNull({ shape }: Contract): boolean {
  return modelsInOrder(shape).some(({ fields }) =>
    fields.some(
      (field) => !field.required && field.fallback === undefined && !allowsNull(field.shape),
    ),
  );
}
