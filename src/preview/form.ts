// An entrypoint's input → the fields of its form.

import type { Entrypoint } from "../prompt/load.js";
import { type Field, optionsOf, type Shape, withoutNull } from "../schema/shape.js";
import type { Example } from "../source/examples.js";
import { unique } from "../support/collections.js";
import type { EntrypointForm, FormField, Json } from "./protocol.js";
import { isFormField, Samples } from "./samples.js";

/** Undefined where it can have other values than a few. */
function choicesOf(shape: Shape): Json[] | undefined {
  const lists = optionsOf(shape).map((option): Json[] | undefined => {
    if (option.kind === "literal") return option.values;
    if (option.kind === "boolean") return [true, false];
    return option.kind === "null" ? [null] : undefined;
  });
  return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
}

function controlOf(shape: Shape): FormField["control"] {
  const { kind } = withoutNull(shape);
  if (kind === "string") return shape.kind === "string" ? "text" : "any";
  return kind === "any" || kind === "number" ? kind : "json";
}

function typeName(shape: Shape): string {
  if (shape.kind === "union") return unique(shape.options.map(typeName)).join(" or ");
  if (shape.kind === "special") return shape.name === "media" ? "media" : "messages";
  if (shape.kind === "number" && shape.integer) return "integer";
  if (shape.kind === "array" || shape.kind === "tuple") return "list";
  return shape.kind === "literal" ? "choice" : shape.kind;
}

function formField(
  { key, shape, required, description = "", fallback }: Field,
  samples: Samples,
): FormField {
  const choices = choicesOf(shape);
  return {
    key,
    control: choices ? "choice" : controlOf(shape),
    type: typeName(shape),
    choices: choices ?? [],
    required,
    description,
    fallback,
    sample: samples.of(shape, key),
  };
}

/** Required fields first. JSON takes much room, and would push the plain ones out of sight. */
function byImportance(a: FormField, b: FormField): number {
  return (
    Number(b.required) - Number(a.required) ||
    Number(a.control === "json") - Number(b.control === "json")
  );
}

export function formOf(entrypoint: Entrypoint, examples: readonly Example[]): EntrypointForm {
  const { name, input } = entrypoint;
  const [first] = optionsOf(input);
  const samples = new Samples(input);
  const fields =
    input.kind === "object"
      ? input.model.fields.filter(isFormField).map((field) => formField(field, samples))
      : [];
  return {
    name,
    fields: fields.sort(byImportance),
    examples: examples
      .filter((example) => example.entrypoint === entrypoint)
      .map(({ name, description, inputs }) => ({ name, description, inputs: inputs.values })),
    placeholders: first?.kind === "object" ? samples.required(first.model) : {},
  };
}
