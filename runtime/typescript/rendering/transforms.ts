// Transforms and lambdas. `transforms.py` must give the same results.

import { hasOwn, isList, isObject } from "../shared/json-values.js";
import { wrongInput } from "../shared/json-view.js";
import { plain, toJson } from "../shared/to-text.js";

export function listFor(tag: string, value: unknown): unknown[] {
  const items = plain(value) ?? [];
  if (isList(items)) return items;
  throw wrongInput(value, `must be a list, for ${tag}`);
}

export function indentedJson(value: unknown): string {
  if ((plain(value) ?? null) === null) return "";
  let depth = 0;
  return toJson(value).replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\[\]|\{\}|[[\]{},:]/g, (token) => {
    if (token.length > 1) return token;
    if (token === ":") return ": ";
    if (token === "]" || token === "}") return `\n${"  ".repeat(--depth)}${token}`;
    return `${token}\n${"  ".repeat(token === "," ? depth : ++depth)}`;
  });
}

export function entriesOf(value: unknown): { key: string; value: unknown }[] {
  const fields = plain(value) ?? {};
  if (!isObject(fields)) throw wrongInput(value, "must be an object, for entries()");
  // A map keeps its keys in order even where they are whole numbers.
  const keys = value instanceof Map ? Array.from(value.keys(), String) : Object.keys(fields);
  return keys
    .map((key) => ({ key, value: fields[key] }))
    .filter((entry) => entry.value !== undefined && typeof entry.value !== "function");
}

export function countOf(value: unknown): number {
  const view = plain(value) ?? [];
  if (isList(view) || isObject(view)) return (isList(view) ? view : entriesOf(value)).length;
  throw wrongInput(value, "must be a list or an object, for count()");
}

export function firstOf(value: unknown): unknown {
  return listFor("first()", value)[0];
}

export function lastOf(value: unknown): unknown {
  return listFor("last()", value).slice(-1)[0];
}

export function reversedList(value: unknown): unknown[] {
  return listFor("reversed()", value).slice().reverse();
}

function sortKey(item: unknown): unknown {
  const view = plain(item);
  const isEntry = isObject(view) && hasOwn(view, "key") && hasOwn(view, "value");
  return isEntry ? plain(view["key"]) : view;
}

/** By code point, as Python compares. JavaScript's own order puts an emoji before `ﬁ`. */
function compareCodePoints(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** A subtraction would have to round a `bigint`. */
function compareNumbers(a: number | bigint, b: number | bigint): number {
  return a < b ? -1 : Number(a > b);
}

export function sortedList(value: unknown): unknown[] {
  const pairs = Array.from(listFor("sorted()", value), (item) => ({ item, key: sortKey(item) }));
  const isNumber = (key: unknown): boolean =>
    /number|bigint/.test(typeof key) && !Number.isNaN(key);
  if (pairs.every(({ key }) => typeof key === "string"))
    pairs.sort((a, b) => compareCodePoints(String(a.key), String(b.key)));
  else if (pairs.every(({ key }) => isNumber(key)))
    pairs.sort((a, b) => compareNumbers(a.key as number | bigint, b.key as number | bigint));
  else throw wrongInput(value, "must hold only texts or only numbers, for sorted()");
  return pairs.map(({ item }) => item);
}

/** Takes the rendered text of a section, and returns the text to put in its place. */
export type TextFunction = (text: string) => string;

/** A section's text, as the caller's function returns it. */
export function through(change: unknown, text: string): string {
  if (change === undefined || change === null) return text;
  if (typeof change !== "function") throw wrongInput(change, "must be a function");
  const result = (change as (text: string) => unknown)(text);
  if (typeof result === "string") return result;
  throw wrongInput(change, "must return text");
}
