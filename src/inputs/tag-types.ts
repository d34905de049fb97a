// What tags add to an input schema, be it inferred or supplied: the types that JSON Schema cannot
// state, and defaults. It is the last step of loading, and changes the shapes and the steps in place.

import {
  allowsNull,
  type Field,
  hasInputDefault,
  modelsInOrder,
  NULL,
  optionsOf,
  type Shape,
  type SpecialType,
  unionOf,
} from "../schema/shape.js";
import { getOrCreate } from "../support/collections.js";
import { code, SufleurError } from "../support/errors.js";
import { type Json, sameJson } from "../support/json.js";
import { nameText } from "../template/names.js";
import type { Unit } from "../template/program.js";
import type { NameStep } from "../template/traverse.js";
import { ITEMS, VALUES } from "./declared.js";
import type { InputUses, TagUse } from "./uses.js";

function specialType({ op }: NameStep, { multipart }: Unit): SpecialType | undefined {
  if (op === "messages") return multipart ? "multipart-history" : "history";
  return op === "media" ? op : op === "lambda" ? "function" : undefined;
}

/** Why a section cannot be the function's text, if it cannot. */
export function functionFault(step: NameStep): SufleurError | undefined {
  if (step.op !== "lambda" || !step.body.unit.chat) return undefined;
  return new SufleurError(
    `the function ${code(nameText(step.name))} in ${code(step.file)} gets only text, but its section can reach a \`@role\`, \`@messages\`, \`@media\` or \`@cache\``,
    "move that tag out of the section",
  );
}

function retyped(shape: Shape, [step, ...rest]: readonly string[], next: Shape): Shape {
  if (step === undefined)
    return optionsOf(shape).some(({ kind }) => kind === "null") ? unionOf([next, NULL]) : next;
  if (shape.kind === "union")
    return {
      ...shape,
      options: shape.options.map((option) => retyped(option, [step, ...rest], next)),
    };
  if (shape.kind === "array" && step === ITEMS)
    return { ...shape, item: retyped(shape.item, rest, next) };
  if (shape.kind === "map" && step === VALUES)
    return { ...shape, value: retyped(shape.value, rest, next) };
  const field = shape.kind === "object" && shape.model.fields.find(({ key }) => key === step);
  if (field) field.shape = retyped(field.shape, rest, next);
  return shape;
}

function applySpecialType({ step, values }: TagUse, { unit, shape: input }: InputUses): void {
  const name = specialType(step, unit);
  if (!name) return;
  const fault = functionFault(step);
  if (fault) throw fault;
  const own = name === "media" ? ["object", "map"] : name === "function" ? ["any"] : ["array"];
  values.forEach(({ path, shape }, index) => {
    // An outer input of the same name and of another type is another input.
    const isSame = index === 0 || optionsOf(shape).some(({ kind }) => own.includes(kind));
    if (path?.length && isSame) retyped(input, path, { kind: "special", name });
  });
}

function applyDefault({ step, values }: TagUse): void {
  const value = step.annotations.default;
  if (value === undefined) return;
  if (values.some(({ fields }) => fields.some(({ fallback }) => fallback !== undefined))) return;
  for (const field of values[0]?.fields ?? []) field.fallback = value;
}

/** Whether each object that the holder may be has this default. If not, its member decides. */
function isDefaultOfAll(holder: Shape, { key, fallback }: Field): boolean {
  return optionsOf(holder).every(
    (option) =>
      option.kind !== "object" ||
      option.model.fields.some((own) => own.key === key && sameJson(own.fallback, fallback)),
  );
}

/** The default that a tag needs for itself, since filling in the inputs may not reach its value. */
function fallbackOf({ step, meant, readings }: TagUse): Json | undefined {
  const [field] = meant?.value?.fields ?? [];
  // An open value further in may hold a null under the same name.
  const isHidden = readings[0]?.trail[0]?.fields.length === 0;
  const holder = meant?.trail.at(-2) ?? meant?.scope.value;
  const mayBeNullItem = holder?.path?.at(-1) === ITEMS && allowsNull(holder.shape);
  if (field && meant?.trail.length === 1 && !isHidden && !mayBeNullItem) return undefined;
  const isShared = field && holder && isDefaultOfAll(holder.shape, field);
  return (isShared ? field.fallback : undefined) ?? step.annotations.default;
}

function withDefault(description: string | undefined, value: Json): string {
  return [description, `The default is ${JSON.stringify(value)}.`].filter(Boolean).join("\n\n");
}

/** Entrypoints share the steps of their partials, so all are taken together. False if there is nothing to add. */
export function applyTags(inputs: readonly InputUses[], hasNewerTags: boolean): boolean {
  const defaulted = ({ shape }: InputUses): Field[] =>
    modelsInOrder(shape)
      .flatMap(({ fields }) => fields)
      .filter(hasInputDefault);
  if (!hasNewerTags && inputs.every((one) => defaulted(one).length === 0)) return false;
  const fallbacks = new Map<NameStep, (Json | undefined)[]>();
  for (const one of inputs) {
    one.tags.forEach(applyDefault);
    for (const tag of one.tags) {
      applySpecialType(tag, one);
      getOrCreate(fallbacks, tag.step, () => []).push(fallbackOf(tag));
    }
    for (const field of defaulted(one)) {
      field.required = false;
      field.description = withDefault(field.description, field.fallback ?? null);
    }
  }
  for (const [step, [first, ...others]] of fallbacks) {
    const fallback = others.every((other) => sameJson(other, first))
      ? first
      : step.annotations.default;
    if (fallback !== undefined && fallback !== null) step.fallback = fallback;
  }
  return true;
}
