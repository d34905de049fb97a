// Where a value stands in an input. Lists are passed over, so `rows[].id` and `rows.id` are one
// place: a section reads both alike, and a version may be vaguer than the last about which it is.

import { ANY, type Field, optionsOf, type Shape, unionOf } from "../schema/shape.js";
import { VALUES } from "./declared.js";

export type Place = readonly string[];

export function placeId(place: Place): string {
  return JSON.stringify(place);
}

/** What an input's type says of a place. */
interface Typed {
  shape: Shape;
  /** The properties that declare it. An open object has none. */
  fields: Field[];
  /** Whether each object that could hold it must. */
  isRequired: boolean;
}

function holdersIn(shape: Shape): Shape[] {
  return optionsOf(shape).flatMap((option) => {
    if (option.kind === "array") return holdersIn(option.item);
    if (option.kind === "tuple") return option.items.flatMap(holdersIn);
    return ["object", "map", "any", "special"].includes(option.kind) ? option : [];
  });
}

function typedInside(shape: Shape, key: string): Typed | undefined {
  const holders = holdersIn(shape);
  const fields = holders
    .flatMap((holder) => (holder.kind === "object" ? holder.model.fields : []))
    .filter((field) => field.key === key || key === VALUES);
  const open = holders.flatMap((holder) =>
    holder.kind === "object" ? [] : holder.kind === "map" ? holder.value : ANY,
  );
  if (fields.length + open.length === 0) return undefined;
  return {
    shape: unionOf([...fields.map((field) => field.shape), ...open]),
    fields,
    isRequired: open.length === 0 && fields.filter((one) => one.required).length >= holders.length,
  };
}

/** Undefined where the type has no room for it. */
export function typedAt(input: Shape, place: Place): Typed | undefined {
  const whole: Typed = { shape: input, fields: [], isRequired: true };
  return place.reduce<Typed | undefined>(
    (holder, key) => holder && typedInside(holder.shape, key),
    whole,
  );
}
