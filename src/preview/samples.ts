// Values that stand in for inputs, within their bounds. A pattern is beyond them.

import { canBeTyped } from "../inputs/validate.js";
import type { Bounds } from "../schema/keywords.js";
import { type Field, type Model, optionsOf, type Shape } from "../schema/shape.js";
import type { Json, JsonObject } from "./protocol.js";

const BY_FORMAT = new Map([
  ["date", "2030-01-31"],
  ["date-time", "2030-01-31T09:00:00Z"],
  ["time", "09:00:00Z"],
  ["email", "name@example.com"],
  ["uri", "https://example.com/"],
  ["uuid", "00000000-0000-4000-8000-000000000000"],
]);

/** A longer stand-in would help nobody, and a bound may be of any size. */
const LONGEST_TEXT = 1000;
const LONGEST_LIST = 10;

/** Types that hold each other multiply, so past this count a list stays empty if it may. */
const ENOUGH_VALUES = 100;
/** Past this one the rest is null, whatever the schema requires. */
const MOST_VALUES = 2000;

interface Tally {
  values: number;
}

function sampleText(key: string, { minLength = 0, maxLength }: Bounds): string {
  const text = `[${key}]`.padEnd(Math.min(minLength, LONGEST_TEXT), ".");
  return Array.from(text).slice(0, maxLength).join("");
}

function sampleNumber(bounds: Bounds, isInteger: boolean): number {
  const { minimum = -Infinity, exclusiveMinimum = -Infinity, multipleOf } = bounds;
  const { maximum = Infinity, exclusiveMaximum = Infinity } = bounds;
  const [low, high] = [Math.max(minimum, exclusiveMinimum), Math.min(maximum, exclusiveMaximum)];
  const step = multipleOf ?? (isInteger ? 1 : undefined);
  return (
    [1, low, low + (step ?? 1), high, high - (step ?? 1), (low + high) / 2]
      .map((number) => (step ? Math.ceil(number / step) * step : number))
      .filter((number) => number > exclusiveMinimum && number < exclusiveMaximum)
      .find((number) => number >= minimum && number <= maximum) ?? 1
  );
}

export function isFormField(field: Field): boolean {
  return field.shape.kind !== "never" && canBeTyped(field);
}

/** Each field has an allowance of its own, unless it is part of a larger sample. */
export function requiredSamples(
  model: Model,
  holders: readonly Model[] = [],
  made?: Tally,
): JsonObject {
  return Object.fromEntries(
    model.fields
      .filter((field) => field.required && isFormField(field))
      .map(({ key, shape, fallback }) => [
        key,
        fallback ?? sampleOf(shape, key, [...holders, model], made),
      ]),
  );
}

/** `holders` are the objects around it, at which a recursive type ends. */
export function sampleOf(
  whole: Shape,
  key: string,
  holders: readonly Model[] = [],
  made: Tally = { values: 0 },
): Json {
  if (++made.values > MOST_VALUES) return null;
  const [shape] = optionsOf(whole);
  switch (shape?.kind) {
    case "any":
      return sampleText(key, {});
    case "string":
      return BY_FORMAT.get(shape.format ?? "") ?? sampleText(key, shape.bounds);
    case "number":
      return sampleNumber(shape.bounds, shape.integer);
    case "boolean":
      return true;
    case "literal":
      return shape.values[0] ?? null;
    case "array": {
      if (made.values > ENOUGH_VALUES && !shape.bounds.minItems) return [];
      const item = sampleOf(shape.item, key, holders, made);
      // Only the outermost list is filled up, or nested ones would multiply.
      const wanted = Array.isArray(item) || holders.length > 1 ? 1 : (shape.bounds.minItems ?? 1);
      const length = Math.min(Math.max(wanted, 1), LONGEST_LIST);
      return item === null ? [] : Array.from({ length }, () => item);
    }
    case "tuple":
      return shape.items.map((item) => sampleOf(item, key, holders, made));
    case "map":
      return {};
    case "object":
      return holders.includes(shape.model) ? null : requiredSamples(shape.model, holders, made);
    case "special":
      return shape.name === "media"
        ? { url: `https://example.com/${encodeURIComponent(key)}.png` }
        : ["user", "assistant"].map((role) => ({ role, content: `[${key}]` }));
    default:
      return null;
  }
}
