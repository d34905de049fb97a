// Name lookup and sections.

import { type Fields, hasOwn, isList, isObject, ownValue } from "../shared/json-values.js";
import { fieldsOf, originOf } from "../shared/json-view.js";
import { plain } from "../shared/to-text.js";

export interface Scope {
  item: unknown;
  fields: Fields | undefined;
  outer: Scope | undefined;
  /** The item's place in the nearest list. `count` is 0 outside any list. */
  index: number;
  count: number;
}

/** A program's own class may have fields beside its items. A set's `size` is no input. */
function fieldsOfIterable(item: unknown): Fields | undefined {
  const origin = originOf(item);
  const isOwnClass = isObject(origin) && !(origin instanceof Set) && !ArrayBuffer.isView(origin);
  return isOwnClass ? fieldsOf(origin) : undefined;
}

export function enter(
  outer: Scope | undefined,
  item: unknown,
  index: number,
  count: number,
): Scope {
  const view = plain(item);
  const fields = isObject(view) ? view : isList(view) ? fieldsOfIterable(item) : undefined;
  return { item, fields, outer, index, count };
}

export function find(scope: Scope, key: string): unknown {
  for (let at: Scope | undefined = scope; at !== undefined; at = at.outer) {
    if (at.fields === undefined) continue;
    const value = at.fields[key];
    if (value !== undefined && hasOwn(at.fields, key)) return value;
  }
  return undefined;
}

export function opens(native: unknown): boolean {
  const value = plain(native);
  return isList(value) ? value.length > 0 : Boolean(value) || Number.isNaN(value);
}

/** For a section whose body looks nothing up. */
export function timesOpened(value: unknown): number {
  const items = plain(value);
  return isList(items) ? items.length : Number(opens(value));
}

/** One scope for each time that a section renders. */
export function section(scope: Scope, value: unknown): Scope[] {
  const items = plain(value);
  if (!isList(items)) return opens(value) ? [enter(scope, value, scope.index, scope.count)] : [];
  const scopes = new Array<Scope>(items.length);
  for (let index = 0; index < items.length; index++) {
    scopes[index] = enter(scope, items[index], index, items.length);
  }
  return scopes;
}

export function position({ index, count }: Scope, name: string): number | boolean | undefined {
  if (count === 0) return undefined;
  if (name === "index" || name === "number") return name === "index" ? index : index + 1;
  return index === (name === "first" ? 0 : count - 1);
}

function fieldBesideItems(iterable: unknown, key: string): unknown {
  return isObject(iterable) ? ownValue(fieldsOf(iterable), key) : undefined;
}

/** Follows the rest of a dotted name. */
export function member(start: unknown, ...keys: string[]): unknown {
  let value = start;
  for (const key of keys) {
    const holder = plain(value);
    if (isObject(holder)) value = ownValue(holder, key);
    else if (!isList(holder)) return undefined;
    else if (key === "length") value = holder.length;
    else if (/^(0|-?[1-9]\d*)$/.test(key))
      value = holder[Number(key) + (key.startsWith("-") ? holder.length : 0)];
    else value = fieldBesideItems(originOf(value), key);
  }
  return value;
}

const MAX_PARTIAL_DEPTH = 100;

export function checkDepth(depth: number, prompt: string, partial: string): void {
  if (depth > MAX_PARTIAL_DEPTH) {
    throw new RangeError(
      `[sufleur] Partial "${partial}" of prompt "${prompt}" includes itself ` +
        `more than ${MAX_PARTIAL_DEPTH} levels deep`,
    );
  }
}

interface Level extends Scope {
  /** The scope that `../` leads to. */
  above?: Scope | undefined;
}

/** Like `section`, and each scope knows the level above it. A flag is no level. */
export function nestedSection(scope: Level, value: unknown): Scope[] {
  const scopes: Level[] = section(scope, value);
  const above = plain(value) === true ? scope.above : scope;
  for (const inner of scopes) inner.above = above;
  return scopes;
}

export function scopeAbove(scope: Level, levels: number): Scope {
  return levels === 0 ? scope : scopeAbove(scope.above ?? scope, levels - 1);
}
