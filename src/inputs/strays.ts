// Compares the values that someone gives with the inputs that an entrypoint has.

import { type Model, modelsInOrder, optionsOf, type Shape } from "../schema/shape.js";
import { isJsonObject, type Json } from "../support/json.js";
import { pathIn } from "../template/names.js";
import type { InputUses } from "./uses.js";

export interface StrayInput {
  path: string;
  key: string;
  /** The names that its place does take. */
  known: string[];
}

/** The objects that a value, or each item of it, may be. Undefined where any key may be in it. */
function closedObjects(shape: Shape): Model[] | undefined {
  const models = optionsOf(shape).map((option) => {
    if (option.kind === "array") return closedObjects(option.item);
    if (option.kind === "object")
      return /any|never/.test(option.model.extra.kind) ? [option.model] : undefined;
    return /any|map|special|tuple/.test(option.kind) ? undefined : [];
  });
  return models.every((some) => some !== undefined) ? models.flat() : undefined;
}

/** Finds the keys that no schema declares and no tag reads. */
export function strayInputFinder({
  tags,
  shape: input,
}: InputUses): (inputs: Json) => StrayInput[] {
  const names = new Set<string>();
  const usedWhole = new Set<Model | Shape>();
  for (const { step, readings, scopes } of tags) {
    const path = pathIn(step.name);
    if (path && !(path.isOwn && scopes[0]?.outer)) names.add(path.first);
    for (const { value, given } of readings) {
      const listed = given
        .filter(([transform]) => transform === "entries")
        .map(([, object]) => object);
      const printsIt = step.op === "value" && !given.some(([transform]) => transform === "count");
      for (const { shape } of printsIt && value ? [value, ...listed] : listed)
        for (const part of [shape, ...modelsInOrder(shape)]) usedWhole.add(part);
    }
  }

  function find(value: Json, models: readonly Model[] | undefined, path: string): StrayInput[] {
    if (!models || models.some((model) => usedWhole.has(model))) return [];
    if (Array.isArray(value)) return value.flatMap((item) => find(item, models, `${path}[]`));
    const fields = models.flatMap((model) => model.fields);
    return Object.entries(isJsonObject(value) ? value : {}).flatMap(([key, part]) => {
      const inner = path ? `${path}.${key}` : key;
      const [field, other] = fields.filter((one) => one.key === key);
      // No function can come from a command line, so whatever is given for one goes unused.
      if (field?.shape.kind === "special" && field.shape.name === "function" && part !== null)
        return { path: inner, key, known: [] };
      if (field) return other ? [] : find(part, closedObjects(field.shape), inner);
      const known = fields.length > 0 ? fields.map((one) => one.key) : Array.from(names);
      return names.has(key) ? [] : { path: inner, key, known };
    });
  }

  return (inputs) => (usedWhole.has(input) ? [] : find(inputs, closedObjects(input) ?? [], ""));
}
