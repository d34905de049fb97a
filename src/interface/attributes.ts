// The attribute that holds each field of a Pydantic model. It is the key, wherever that can be.

import type { Bounds } from "../schema/keywords.js";
import {
  discriminatorOf,
  type Field,
  type Model,
  optionsOf,
  type Shape,
  withoutNull,
} from "../schema/shape.js";
import { present } from "../support/collections.js";
import { isIdentifier, NameTable, pythonWordsOf, wordsOf } from "./names.js";
import { PYDANTIC_MEMBERS, PYTHON_KEYWORDS } from "./reserved.js";

type ModelNames = ReadonlyMap<Model, string>;

/** `hidden` holds the words of a class's annotations, which a field of that name would hide. */
export function isFieldName(key: string, hidden: ReadonlySet<string>): boolean {
  return (
    isIdentifier(key) && !PYTHON_KEYWORDS.has(key) && !key.startsWith("__") && !hidden.has(key)
  );
}

function isAttribute(key: string, hidden: ReadonlySet<string>): boolean {
  return (
    isFieldName(key, hidden) &&
    !key.startsWith("_") &&
    !PYDANTIC_MEMBERS.has(key) &&
    key !== "Field"
  );
}

/** The bounds that Pydantic judges as JSON Schema does. The validator has the rest. */
export function pydanticBounds(shape: Shape): [keyof Bounds, number][] {
  if (!("bounds" in shape)) return [];
  const isFloat = shape.kind === "number" && !shape.integer;
  return (Object.entries(shape.bounds) as [keyof Bounds, number][]).filter(([bound, limit]) =>
    isFloat ? bound !== "multipleOf" : Number.isSafeInteger(limit),
  );
}

/** Pydantic finds a union's tag by its attribute, so only a key that is never renamed can be one. */
export function pydanticDiscriminator(shape: Shape): string | undefined {
  const tag = shape.kind === "union" ? discriminatorOf(shape.options) : undefined;
  const isStable =
    tag !== undefined &&
    isAttribute(tag, new Set()) &&
    !/^([A-Z].*|str|int|float|bool|list|tuple)$/.test(tag);
  return isStable ? tag : undefined;
}

/** The words of an annotation that a field could also be called. */
function wordsIn(shape: Shape, models: ModelNames): string[] {
  const inner = (child: Shape): string[] => {
    const hasRules = pydanticDiscriminator(child) !== undefined || pydanticBounds(child).length > 0;
    return [...(hasRules ? ["Annotated"] : []), ...wordsIn(child, models)];
  };
  switch (shape.kind) {
    case "string":
      return (shape.format ?? shape.pattern) === undefined ? ["str"] : ["str", "Annotated"];
    case "number":
      return [shape.integer ? "int" : "float"];
    case "boolean":
      return ["bool"];
    case "literal":
      return shape.values.map((value) =>
        typeof value !== "number" || Number.isSafeInteger(value) ? "Literal" : "float",
      );
    case "array":
      return ["list", ...inner(shape.item)];
    case "tuple":
      return ["tuple", ...shape.items.flatMap(inner)];
    case "map":
      return ["str", ...inner(shape.value)];
    case "object":
      return [present(models.get(shape.model))];
    case "union": {
      const others = withoutNull(shape);
      return optionsOf(others).length < shape.options.length
        ? inner(others)
        : shape.options.flatMap(inner);
    }
    case "null":
      return [];
    default:
      return ["Any"];
  }
}

function annotationWords({ fields }: Model, models: ModelNames): Set<string> {
  const typed = fields.filter(({ shape }) => shape.kind !== "never");
  return new Set(typed.flatMap(({ shape }) => wordsIn(withoutNull(shape), models)));
}

export function attributesOf(models: ModelNames): Map<Field, string> {
  const attributes = new Map<Field, string>();
  for (const model of models.keys()) {
    // Pydantic has no type for a property that must be absent.
    const fields = model.fields.filter(({ shape }) => shape.kind !== "never");
    const hidden = annotationWords(model, models);
    const names = new NameTable(model.fields.map(({ key }) => key));
    const renamed = (key: string): string => {
      const words = wordsOf(key).join("_");
      const name = /^\d|^$/.test(words) ? `field_${words}` : words;
      return names.claim(isAttribute(name, hidden) && !names.has(name) ? name : `${name}_`);
    };
    for (const field of fields)
      attributes.set(field, isAttribute(field.key, hidden) ? field.key : renamed(field.key));
  }
  return attributes;
}

/**
 * A second name for each field whose attribute lacks a letter of its key, as `dose_g` does of
 * `dose_µg`. The attribute stays, since programs also name it in dumps, copies and validators.
 */
export function fullSpellingsOf(
  model: Model,
  models: ModelNames,
  attributes: ReadonlyMap<Field, string>,
): Map<Field, string> {
  const spellings = new Map<Field, string>();
  const lossy = model.fields.filter(
    (field) =>
      attributes.has(field) &&
      !/^[ -~]*$/.test(field.key) &&
      pythonWordsOf(field.key).join() !== wordsOf(field.key).join(),
  );
  if (lossy.length === 0) return spellings;
  const hidden = annotationWords(model, models).add("property");
  const names = new NameTable(model.fields.flatMap((field) => attributes.get(field) ?? []));
  for (const field of lossy) {
    const words = pythonWordsOf(field.key).join("_");
    const name = /^\p{L}/u.test(words) ? words : `field_${words}`;
    const isFree = !isIdentifier(name) || isAttribute(name, hidden);
    if (name !== attributes.get(field))
      spellings.set(field, names.claim(isFree ? name : `${name}_`));
  }
  return spellings;
}
