// Turns a value that fits a schema as an API was sent it into one for the schema as written.

import { hasOwn, isList, isObject, ownValue } from "../shared/json-values.js";

/** One position in a value. The numbers are the indices of the positions below it. */
export interface NullMap {
  /** The keys whose null means that they are absent. */
  absent?: string[];
  properties?: Record<string, number>;
  items?: number;
}

export interface Undo {
  /** The only key of an object that was put around the value. */
  wrapper?: string;
  /** The first is the value's own, inside any wrapper. */
  nulls?: NullMap[];
}

function withoutAbsent(value: unknown, nulls: NullMap[], index: number | undefined): unknown {
  const here = index === undefined ? undefined : nulls[index];
  if (!here) return value;
  if (isList(value)) return value.map((item) => withoutAbsent(item, nulls, here.items));
  if (!isObject(value)) return value;
  const { absent = [], properties } = here;
  const entries = Object.entries(value)
    .filter(([key, item]) => item !== null || !absent.includes(key))
    .map(([key, item]) => [key, withoutAbsent(item, nulls, ownValue(properties, key))]);
  return Object.fromEntries(entries);
}

export function undone({ wrapper, nulls = [] }: Undo, value: unknown): unknown {
  // A server that does not enforce schemas may leave the wrapper out.
  const isWrapped =
    wrapper !== undefined &&
    isObject(value) &&
    hasOwn(value, wrapper) &&
    Object.keys(value).length === 1;
  return withoutAbsent(isWrapped ? value[wrapper] : value, nulls, 0);
}
