// YAML reads `02134` as 2134 and `1.10` as 1.1. So each value is compared with the text that was
// typed for it.

import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { isJsonObject, type Json, mapValues, own } from "../support/json.js";
import type { Located } from "../support/located.js";

/** What belongs at a place, as far as that is known. */
export type Expectation = (path: readonly string[]) => "text" | "number" | undefined;

export interface Settled {
  data: Located;
  /** One for each value that is no longer what was typed. */
  warnings: Diagnostic[];
}

/** `0.70` and `1e3` are only other spellings, where a number is certainly meant. */
function isPlainNumber(text: string, value: number): boolean {
  const isExact = !/^-?\d+$/.test(text) || Number.isSafeInteger(value);
  return /^-?(0|[1-9]\d*)?(\.\d*)?(e[+-]?\d+)?$/i.test(text) && isExact;
}

/** `typed` is the same data, as `asTyped` gives it. */
export function keepTypedText(data: Located, typed: Json, expected: Expectation): Settled {
  const warnings: Diagnostic[] = [];
  function settle(value: Json, text: Json | undefined, path: string[]): Json {
    if (Array.isArray(value) && Array.isArray(text))
      return value.map((item, index) => settle(item, text[index], [...path, String(index)]));
    if (isJsonObject(value) && isJsonObject(text))
      return mapValues(value, (part, key) => settle(part, own(text, key), [...path, key]));
    if (typeof text !== "string" || typeof value === "string") return value;
    const kind = expected(path);
    if (kind === "text") return text;
    if (typeof value !== "number" || String(value) === text) return value;
    if (kind !== "number" || !isPlainNumber(text, value)) {
      const isFinite = Number.isFinite(value);
      warnings.push(
        warning(
          "changed-value",
          `YAML reads ${code(text)} as the number ${value}${isFinite ? "" : ", which JSON cannot hold"}`,
          `put it in quotes to keep the text, or write ${isFinite ? code(String(value)) : "a finite number"}`,
          data.locationOf(path),
        ),
      );
    }
    return value;
  }
  return { data: { ...data, value: settle(data.value, typed, []) }, warnings };
}
