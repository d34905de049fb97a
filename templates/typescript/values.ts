// How a value becomes text. `values.py` must give the same bytes.

export type Serializer = (value: unknown) => string;

export type Fields = Record<string, unknown>;

export function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

export function hasOwn(object: object, key: string): boolean {
  return Object.prototype.hasOwnProperty.call(object, key);
}

/** Turns a native value into a JSON value, one level deep. */
export function plain(value: unknown): unknown {
  if (!isObject(value))
    return typeof value === "function" || typeof value === "symbol" ? undefined : value;
  const { toJSON } = value;
  if (typeof toJSON === "function") return toJSON.call(value);
  if (value.constructor === Object) return value;
  return value instanceof Map
    ? Object.fromEntries(value)
    : value instanceof Set
      ? Array.from(value)
      : value;
}

export function toJson(native: unknown): string {
  const value = plain(native);
  if (isList(value)) return `[${Array.from(value, toJson).join(",")}]`;
  if (isObject(value)) {
    const members = Object.entries(value)
      .filter(([, item]) => item !== undefined && typeof item !== "function")
      .map(([key, item]) => `${JSON.stringify(key)}:${toJson(item)}`);
    return `{${members.join(",")}}`;
  }
  return typeof value === "bigint" ? value.toString() : JSON.stringify(value ?? null);
}

export function toText(native: unknown): string {
  if (typeof native === "string") return native;
  if (typeof native === "number") return String(native);
  const value = plain(native);
  if (value === undefined || value === null) return "";
  return typeof value === "string" ? value : toJson(value);
}

export function textWith(serializer: Serializer): Serializer {
  return (value) =>
    value === undefined || value === null || typeof value === "string"
      ? toText(value)
      : serializer(value);
}

export function escapeHtml(text: string): string {
  return text
    .replace(/&/g, "&amp;")
    .replace(/"/g, "&quot;")
    .replace(/</g, "&lt;")
    .replace(/>/g, "&gt;");
}
