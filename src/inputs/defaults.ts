// An input's shape → the table from which `render` fills in its defaults.

import type { Defaults } from "../../runtime/typescript/rendering/defaults.js";
import {
  type Field,
  hasInputDefault,
  type Model,
  modelsInOrder,
  optionsOf,
  type Shape,
} from "../schema/shape.js";
import { identities } from "../support/collections.js";
import { sameJson } from "../support/json.js";
import type { InputUses } from "./uses.js";

function holdsDefaults(shape: Shape): boolean {
  return modelsInOrder(shape).some(({ fields }) => fields.some(hasInputDefault));
}

/** The objects that a value, or each item of it, may be. */
function objectsIn(shape: Shape): Shape[] {
  return optionsOf(shape).flatMap((option) => {
    if (option.kind === "array") return objectsIn(option.item);
    if (option.kind === "tuple") return option.items.flatMap(objectsIn);
    return option.kind === "object" || option.kind === "map" ? [option] : [];
  });
}

/** What tells an object from the others of a union: its constants, and the fields that it needs. */
function marksOf({ fields }: Model): NonNullable<Defaults["when"]> {
  return Object.fromEntries(
    fields
      .filter(({ required }) => required)
      .map(({ key, shape }) => [key, shape.kind === "literal" ? shape.values : []]),
  );
}

class Table {
  readonly rows: Defaults[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly idOf = identities();
  private readonly uses: InputUses;

  constructor(uses: InputUses) {
    this.uses = uses;
  }

  /** The row for a value. In a union it leads on to the others, the most particular first. */
  add(shape: Shape, keys: readonly string[]): number | undefined {
    const marks = (object: Shape): number =>
      object.kind === "object" ? Object.keys(marksOf(object.model)).length : 0;
    const objects = holdsDefaults(shape)
      ? objectsIn(shape).sort((a, b) => marks(b) - marks(a))
      : [];
    return this.row(objects, keys, objects.length > 1);
  }

  /** An outer input of the same name is another input, unless it has the same default. */
  private outerDepths(field: Field, keys: readonly string[]): number[] {
    const { depths, namesakes } = this.uses.around([...keys, field.key]);
    return namesakes.every(({ fallback }) => sameJson(fallback, field.fallback)) ? depths : [];
  }

  private row(
    objects: readonly Shape[],
    keys: readonly string[],
    isUnion: boolean,
  ): number | undefined {
    const [object, ...rest] = objects;
    if (!object) return undefined;
    const model = object.kind === "object" ? object.model : undefined;
    const defaulted = model?.fields.filter(hasInputDefault) ?? [];
    const outer = defaulted
      .map((field) => [field.key, this.outerDepths(field, keys)] as const)
      .filter(([, depths]) => depths.length > 0);
    const id = JSON.stringify([
      objects.map((one) => this.idOf(one.kind === "object" ? one.model : one)),
      outer,
      isUnion,
    ]);
    const known = this.numbers.get(id);
    if (known !== undefined) return known;
    const row: Defaults = {};
    const number = this.rows.push(row) - 1;
    this.numbers.set(id, number);
    const others = object.kind === "map" ? object.value : model?.extra;
    const each = others && this.add(others, [...keys, ""]);
    const nested = (model?.fields ?? [])
      .map(({ key, shape }) => [key, this.add(shape, [...keys, key]) ?? null] as const)
      .filter(([, inner]) => inner !== null || each !== undefined);
    const otherwise = this.row(rest, keys, isUnion);
    if (defaulted.length > 0)
      row.values = Object.fromEntries(defaulted.map(({ key, fallback }) => [key, fallback]));
    if (nested.length > 0) row.nested = Object.fromEntries(nested);
    if (each !== undefined) row.each = each;
    if (outer.length > 0) row.outer = Object.fromEntries(outer);
    if (model && isUnion) row.when = marksOf(model);
    if (otherwise !== undefined) row.otherwise = otherwise;
    return number;
  }
}

/** The first row is for the input as a whole. Undefined where there is no default. */
export function inputDefaults(uses: InputUses): Defaults[] | undefined {
  const table = new Table(uses);
  return table.add(uses.shape, []) === undefined ? undefined : table.rows;
}
