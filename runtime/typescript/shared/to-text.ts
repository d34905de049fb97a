// How a value becomes text. `to_text.py` must give the same bytes.

import { type Fields, hasOwn, isList, isObject } from "./json-values.js";
import { classesOf, originOf, UnfitError, viewOf } from "./json-view.js";

export type Serializer = (value: unknown) => string;

/** Whether an object is nothing but its own fields: the usual case, and a quick one to tell. */
export function isLiteral(value: Fields): boolean {
  const { toJSON, then, [Symbol.iterator]: iterate } = value as Record<PropertyKey, unknown>;
  const isPlain = !toJSON && !then && !iterate;
  return isPlain && Object.getPrototypeOf(value) === Object.prototype;
}

/** Turns a native value into a JSON value, one level deep. */
export function plain(value: unknown): unknown {
  if (isObject(value)) return isLiteral(value) ? value : viewOf(value);
  if (typeof value !== "function" && typeof value !== "symbol") return value;
  throw new UnfitError(value, "pass a value");
}

/** Whether an object gives itself a text, where `toJSON` does not. */
export function hasOwnText(value: unknown): value is { toString(): unknown } {
  if (!isObject(value) || "toJSON" in value || ArrayBuffer.isView(value)) return false;
  const isDeclared = [value, ...classesOf(value)].some((holder) => hasOwn(holder, "toString"));
  return isDeclared && typeof value.toString === "function";
}

/** Whether an object that shows no fields is hiding them, and not simply empty. */
function isOpaque(value: object): boolean {
  return classesOf(value).length > 0 && !(value instanceof Map || "toJSON" in value);
}

/** Whether an object holds bytes that its JSON would not show as text. Node's `Buffer` is one. */
function holdsBytes(value: object): boolean {
  if (value instanceof Uint8Array) return "toJSON" in value;
  return value instanceof ArrayBuffer || value instanceof DataView || "arrayBuffer" in value;
}

function jsonOf(native: unknown, holders: unknown[]): string {
  const value = plain(native);
  if (!isList(value) && !isObject(value))
    return typeof value === "bigint" ? value.toString() : JSON.stringify(value ?? null);
  if (holders.includes(native)) throw new UnfitError(native, "it holds itself");
  const inner = (item: unknown): string => jsonOf(item, [...holders, native]);
  if (isList(value)) return `[${Array.from(value, inner).join(",")}]`;
  const object = native as object;
  if (value !== native && holdsBytes(object)) throw new UnfitError(native, "decode it first");
  const entries = Object.entries(value);
  // An error's message is none of its fields.
  const isError = native instanceof Error && !("toJSON" in native);
  if (isError || (entries.length === 0 && isOpaque(object))) {
    if (hasOwnText(native)) return JSON.stringify(String(native.toString()));
    throw new UnfitError(native, "give it public fields, `toJSON` or `toString`");
  }
  const members = entries
    .filter(([, item]) => item !== undefined && typeof item !== "function")
    .map(([key, item]) => `${JSON.stringify(key)}:${inner(item)}`);
  return `{${members.join(",")}}`;
}

export function toJson(native: unknown): string {
  return jsonOf(native, []);
}

export function toText(native: unknown): string {
  if (typeof native === "string") return native;
  if (typeof native === "number") return String(native);
  const value = plain(native);
  if (value === undefined || value === null) return "";
  if (typeof value === "string") return value;
  const origin = originOf(native);
  return typeof value === "object" && hasOwnText(origin)
    ? String(origin.toString())
    : toJson(native);
}

export function textWith(serializer: Serializer): Serializer {
  return (value) => {
    if (value === undefined || value === null || typeof value === "string") return toText(value);
    // Another tag may have read the iterator already.
    const isIterator = isObject(value) && Symbol.iterator in value && "next" in value;
    return serializer(isIterator ? plain(value) : value);
  };
}

export function escapeHtml(text: string): string {
  return text
    .replace(/&/g, "&amp;")
    .replace(/"/g, "&quot;")
    .replace(/</g, "&lt;")
    .replace(/>/g, "&gt;");
}
