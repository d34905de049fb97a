// Most replies are plain JSON, which the built-in parser reads many times faster than ours.

import { type Fields, isList } from "../shared/json-values.js";
import { MAX_NESTING, type Reading } from "../shared/reading.js";

/** How many keys a value has at any depth. NaN if it is too deep, or a number may be rounded. */
function countKeys(value: unknown, levels: number): number {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER ? NaN : 0;
  if (typeof value !== "object" || value === null) return 0;
  if (levels === 0) return NaN;
  const items = isList(value) ? value : Object.values(value as Fields);
  let count = isList(value) ? 0 : items.length;
  for (const item of items) count += countKeys(item, levels - 1);
  return count;
}

/** Undefined wherever `LenientReader` might say something else. */
export function readClean(text: string): Reading | undefined {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  // With a duplicate key, the text has more keys than the value.
  const writtenKeys = text.match(/"\s*:/g)?.length ?? 0;
  if (countKeys(value, MAX_NESTING) !== writtenKeys) return undefined;
  return /\\u[dD][89a-fA-F]|\p{Surrogate}/u.test(text) ? undefined : { value, repairs: [] };
}
