// Defaults for inputs that are absent or null. `defaults.py` does the same.

import { type Fields, hasOwn, isList, isObject, ownValue } from "../shared/json-values.js";
import { inPlaceOf } from "../shared/json-view.js";
import { hasOwnText, isLiteral, plain } from "../shared/to-text.js";
import { enter, type Scope } from "./scopes.js";

/** The defaults of an object, or of each object of a list. Rows name each other by number. */
export interface Defaults {
  values?: Fields;
  nested?: Record<string, number | null>;
  /** The row for each field that `nested` does not name. */
  each?: number;
  /** The depths of the objects around it whose value for a name comes before the default. */
  outer?: Record<string, number[]>;
  /** In a union, the fields that it must have, and the values that each may have if few. */
  when?: Record<string, unknown[]>;
  otherwise?: number;
}

export function orDefault(value: unknown, fallback: unknown): unknown {
  return value ?? fallback;
}

function isCaseOf({ when = {} }: Defaults, fields: Fields): boolean {
  return Object.entries(when).every(([key, values]) =>
    values.length > 0
      ? values.includes(plain(ownValue(fields, key)))
      : ownValue(fields, key) !== undefined,
  );
}

/** A copy with some fields changed. It keeps its own text, and runs no getter before a template asks. */
function overlaid(value: unknown, fields: Fields, changes: Map<string, unknown>): Fields {
  if (isLiteral(fields)) return { ...fields, ...Object.fromEntries(changes) };
  const copy = hasOwnText(value)
    ? (Object.create({ toString: () => value.toString() }) as Fields)
    : {};
  for (const key of new Set([...Object.getOwnPropertyNames(fields), ...changes.keys()])) {
    const get = (): unknown => (changes.has(key) ? changes.get(key) : fields[key]);
    const enumerable = changes.has(key) || Object.prototype.propertyIsEnumerable.call(fields, key);
    Object.defineProperty(copy, key, { get, enumerable });
  }
  return copy;
}

function filled(table: Defaults[], number: number, value: unknown, holders: Fields[]): unknown {
  const [row = {}, view] = [table[number], plain(value)];
  if (isList(view))
    return inPlaceOf(
      value,
      view.map((item) => filled(table, number, item, holders)),
    );
  if (!isObject(view) || holders.includes(view)) return value;
  if (!isCaseOf(row, view))
    return row.otherwise === undefined ? value : filled(table, row.otherwise, value, holders);
  const changes = new Map<string, unknown>();
  for (const [key, fallback] of Object.entries(row.values ?? {})) {
    const depths = ownValue(row.outer, key) ?? [];
    const inSight = [view, ...depths.map((depth) => holders[depth])].map((one) =>
      ownValue(one, key),
    );
    if ((inSight.find((one) => one !== undefined) ?? null) === null) changes.set(key, fallback);
  }
  for (const key of Object.keys(row.each === undefined ? (row.nested ?? {}) : view)) {
    const inner = row.nested && hasOwn(row.nested, key) ? row.nested[key] : row.each;
    const part = changes.get(key) ?? ownValue(view, key);
    const whole = typeof inner === "number" ? filled(table, inner, part, [...holders, view]) : part;
    if (whole !== part) changes.set(key, whole);
  }
  return changes.size > 0 ? overlaid(value, view, changes) : value;
}

export function withDefaults(table: Defaults[]): (scope: Scope) => Scope {
  return (scope) => enter(undefined, filled(table, 0, scope.item, []), 0, 0);
}
