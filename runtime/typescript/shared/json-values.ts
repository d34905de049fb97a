// What JSON values are, and when two are the same.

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

/** A value under a key that the object has itself, and does not inherit. */
export function ownValue<Value>(
  object: Record<string, Value> | undefined,
  key: string,
): Value | undefined {
  return object && hasOwn(object, key) ? object[key] : undefined;
}

/** Equal for equal JSON values, whatever the order of their keys. */
export function fingerprint(value: unknown): string {
  if (isList(value)) return `[${value.map(fingerprint).join()}]`;
  if (!isObject(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  const members = Object.keys(value).map((key) => JSON.stringify(key) + fingerprint(value[key]));
  return `{${members.sort().join()}}`;
}
