// Whether each tag fits the type of its input.

import { mediaPart } from "../../runtime/typescript/rendering/media.js";
import type { Declared } from "../inputs/declared.js";
import type { TagUse } from "../inputs/uses.js";
import { missingFileHint } from "../render/blank-tags.js";
import { jsonTypeOf, optionsOf, type Shape } from "../schema/shape.js";
import { unique } from "../support/collections.js";
import { type Diagnostic, error, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { isJsonObject, type Json, own, sameJson } from "../support/json.js";
import { choicesOf } from "../template/directives.js";
import { transformed } from "../template/interpret.js";
import { layersOf, type Name, nameText, subjectOf, TAKES } from "../template/names.js";
import type { NameStep } from "../template/traverse.js";
import { fitsType, type InputType } from "../template/tree.js";
import { aboutScopes } from "./tag-places.js";

function hasType(option: Shape, type: InputType): boolean {
  switch (option.kind) {
    case "literal":
      return option.values.every((value) =>
        fitsType(Number.isInteger(value) ? "integer" : (typeof value as InputType), type),
      );
    case "number":
      return fitsType(option.integer ? "integer" : "number", type);
    default:
      return jsonTypeOf(option) === type;
  }
}

function mayBe(shape: Shape, types: readonly InputType[]): boolean {
  return optionsOf(shape).some(
    (option) => option.kind === "any" || types.some((type) => hasType(option, type)),
  );
}

function allows(shape: Shape, value: Json): boolean {
  return optionsOf(shape).some((option) => {
    switch (option.kind) {
      case "literal":
        return option.values.some((one) => one === value);
      case "number":
        return typeof value === "number" && (!option.integer || Number.isInteger(value));
      case "array":
        return Array.isArray(value) && value.every((item) => allows(option.item, item));
      case "tuple":
        return Array.isArray(value) && value.length === option.items.length;
      case "map":
        return (
          isJsonObject(value) && Object.values(value).every((part) => allows(option.value, part))
        );
      case "object":
        return (
          isJsonObject(value) &&
          option.model.fields.every(({ key, shape: inner, required, fallback }) => {
            const [part, mayBeAbsent] = [own(value, key), !required || fallback !== undefined];
            return part === undefined || (part === null && mayBeAbsent)
              ? mayBeAbsent
              : allows(inner, part);
          })
        );
      default:
        return option.kind === "any" || option.kind === (value === null ? "null" : typeof value);
    }
  });
}

function wrongType(tag: string, types: readonly InputType[]): Diagnostic {
  return error(
    "wrong-type",
    `${code(tag)} needs an input of type ${types.map(code).join(" or ")}, and this one has another`,
    "correct the name, or the input's type; a `@type` describes the input, and not what a transform makes of it",
  );
}

function mayHaveOrder(item: Shape): boolean {
  const isEntry = item.kind === "object" && item.model.fields.some(({ key }) => key === "key");
  return isEntry || mayBe(item, ["string", "number"]);
}

function aboutTransforms({ meant }: TagUse): Diagnostic | undefined {
  for (const [transform, { shape }] of meant?.given ?? []) {
    const types = TAKES[transform];
    if (types && !mayBe(shape, types)) return wrongType(`${transform}(…)`, types);
    const hasNoOrder = optionsOf(shape).some(
      (list) => list.kind === "array" && !mayHaveOrder(list.item),
    );
    if (transform === "sorted" && hasNoOrder)
      return error(
        "wrong-type",
        "`sorted(…)` orders only texts, numbers and `entries(…)`",
        "sort the list before the call",
      );
  }
  return undefined;
}

function aboutUse({ step, values }: TagUse): Diagnostic | undefined {
  const type = step.op === "media" ? "object" : step.op === "messages" ? "array" : undefined;
  if (type && !values.some(({ shape }) => mayBe(shape, [type])))
    return wrongType(`@${step.op}`, [type]);
  if (step.annotations.type !== "function" || step.op === "lambda") return undefined;
  return error(
    "wrong-type",
    "only a section can call a function",
    "write it as `{{#fit}}{{@type function}}…{{/fit}}`",
  );
}

function aboutChoices({ annotations }: NameStep): Diagnostic | undefined {
  const [{ type }, values] = [annotations, choicesOf(annotations)];
  if (!type || !values || hasType({ kind: "literal", values }, type)) return undefined;
  return error(
    "wrong-type",
    `the values of this \`@enum\` are not of type ${code(type)}`,
    type === "array"
      ? "for a list's items, put the `@enum` after `{{.}}`"
      : "remove the `@type`, which the `@enum` implies",
  );
}

function isMedia(value: Json): boolean {
  try {
    mediaPart(value);
    return true;
  } catch {
    return false;
  }
}

function aboutDefault({ step, values }: TagUse): Diagnostic | undefined {
  const value = step.annotations.default;
  if (value === undefined) return undefined;
  const suitsTag = step.op === "media" ? isMedia(value) : step.op !== "lambda";
  if (suitsTag && values.some(({ shape }) => allows(shape, value))) return undefined;
  return error(
    "invalid-default",
    `the default ${code(JSON.stringify(value))} does not fit the input's type`,
    "correct the default, or the type",
  );
}

/** The values that an enum or a default gives an input. */
function knownValues({ shape, fields }: Declared): (Json | undefined)[] {
  return [
    ...optionsOf(shape).flatMap((option) => (option.kind === "literal" ? option.values : [])),
    ...fields.map(({ fallback }) => fallback),
  ];
}

/** The name of the file that a tag asks for, when its input has a value. */
function fileNamed(name: Name, value: string | number): string {
  return layersOf(name).reduceRight(
    (text, layer) =>
      layer.kind === "call" && !TAKES[layer.transform]
        ? String(transformed(layer.transform, text))
        : text,
    String(value),
  );
}

function aboutChosenFiles({ step, values }: TagUse): Diagnostic | undefined {
  if (step.op !== "dynamic") return undefined;
  const names = values
    .flatMap(knownValues)
    .flatMap((value) =>
      typeof value === "string" || typeof value === "number" ? fileNamed(step.name, value) : [],
    );
  const missing = unique(names).filter((name) => name !== "" && !step.choices.has(name));
  const [first] = missing;
  if (first === undefined) return undefined;
  return warning(
    "empty-tag",
    `this tag includes nothing when ${code(nameText(step.name))} is ${missing.map(code).join(" or ")}, since no file has that name`,
    missingFileHint(first, step.choices.keys()),
  );
}

/** `functions` holds the names that some section calls. */
export function checkTag(
  reference: TagUse,
  functions: ReadonlySet<string>,
): Diagnostic | undefined {
  const { step } = reference;
  const name = nameText(subjectOf(step.name));
  if (step.op !== "lambda" && functions.has(name)) {
    return error(
      "wrong-type",
      `${code(name)} is a function, so it can only be called by a section, with no \`@else\``,
      "to let callers leave it out, add `{{@optional}}`; the text then stays as it is",
    );
  }
  return (
    aboutChoices(step) ??
    aboutTransforms(reference) ??
    aboutUse(reference) ??
    aboutDefault(reference) ??
    aboutScopes(reference) ??
    aboutChosenFiles(reference)
  );
}

/** What a tag says, and a supplied schema contradicts. */
export function overruledTag(reference: TagUse, schemaName: string): Diagnostic | undefined {
  const { annotations } = reference.step;
  const { type, default: value } = annotations;
  const choices = choicesOf(annotations);
  const { values } = reference;
  const allOptions = (test: (option: Shape) => boolean): boolean =>
    values.some(({ shape }) =>
      optionsOf(shape).every((option) => option.kind === "null" || test(option)),
    );
  const overruled = (tag: string, what: string): Diagnostic =>
    warning(
      "annotation",
      `${code(tag)} does not apply, since ${code(schemaName)} gives this input ${what}`,
      "state the same in both, or remove the tag",
    );
  if (type && type !== "function" && !allOptions((option) => hasType(option, type)))
    return overruled(`@type ${type}`, "another type");
  const isSameSet = (option: Shape): boolean =>
    option.kind === "literal" &&
    option.values.length === choices?.length &&
    choices.every((one) => option.values.includes(one));
  if (choices && !allOptions(isSameSet)) return overruled("@enum", "other values");
  const { fallback } = values[0]?.fields[0] ?? {};
  if (value === undefined || fallback === undefined || sameJson(fallback, value)) return undefined;
  return overruled("@default", "another default");
}
