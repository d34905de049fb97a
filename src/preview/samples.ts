// Values that stand in for inputs, within their bounds. A pattern is beyond them.

import { canBeTyped } from "../inputs/validate.js";
import type { Bounds } from "../schema/keywords.js";
import {
  type Field,
  hasInputDefault,
  type Model,
  modelsInOrder,
  optionsOf,
  recursiveModels,
  type Shape,
} from "../schema/shape.js";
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
const MOST_VALUES = 2000;

/** Types that hold each other multiply, so their parts share this room for what they may leave out. */
const ROOM = 500;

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

function neededFields({ fields }: Model): Field[] {
  return fields.filter((field) => field.required && isFormField(field));
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** The stand-ins for one entrypoint's input. */
export class Samples {
  private readonly sizes = new Map<Model, number>();
  private readonly recursive: ReadonlySet<Model>;

  constructor(input: Shape) {
    const models = modelsInOrder(input);
    this.recursive = recursiveModels(models);
    for (let hasShrunk = true; hasShrunk;) {
      hasShrunk = false;
      for (const model of models) {
        const parts = neededFields(model).map((field) =>
          hasInputDefault(field) ? 1 : this.sizeOf(field.shape),
        );
        if (1 + sum(parts) >= (this.sizes.get(model) ?? Infinity)) continue;
        this.sizes.set(model, 1 + sum(parts));
        hasShrunk = true;
      }
    }
  }

  required(model: Model, room = ROOM): JsonObject {
    return Object.fromEntries(
      neededFields(model).map(({ key, shape, fallback }) => [
        key,
        fallback ?? this.of(shape, key, room),
      ]),
    );
  }

  /** A union's first option and a list's one item are taken where they fit in `room`. */
  of(whole: Shape, key: string, room = ROOM): Json {
    const least = this.sizeOf(whole);
    if (least > MOST_VALUES) return null;
    const shape = optionsOf(whole).find((one) => this.sizeOf(one) <= Math.max(room, least));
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
        const { minItems = 0, maxItems = 1 } = shape.bounds;
        const fits = this.sizeOf(shape.item) <= Math.max(room, 1);
        const length = Math.max(minItems, fits ? Math.min(maxItems, 1) : 0);
        return Array.from({ length }, () => this.of(shape.item, key, room / length));
      }
      case "tuple":
        return shape.items.map((item) => this.of(item, key, room / shape.items.length));
      case "map":
        return {};
      case "object": {
        const { model } = shape;
        return this.required(
          model,
          this.recursive.has(model) ? 0 : room / neededFields(model).length,
        );
      }
      case "special":
        return shape.name === "media"
          ? { url: `https://example.com/${encodeURIComponent(key)}.png` }
          : ["user", "assistant"].map((role) => ({ role, content: `[${key}]` }));
      default:
        return null;
    }
  }

  /** The fewest values that a valid one is made of. Infinite where none is valid. */
  private sizeOf(shape: Shape): number {
    switch (shape.kind) {
      case "never":
        return Infinity;
      case "union":
        return shape.options.reduce((least, one) => Math.min(least, this.sizeOf(one)), Infinity);
      case "array":
        return shape.bounds.minItems ? 1 + shape.bounds.minItems * this.sizeOf(shape.item) : 1;
      case "tuple":
        return 1 + sum(shape.items.map((item) => this.sizeOf(item)));
      case "object":
        return this.sizes.get(shape.model) ?? Infinity;
      default:
        return 1;
    }
  }
}
