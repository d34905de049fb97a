// Keywords for any value, for numbers and for strings.

import { fingerprint, isList } from "../shared/json-values.js";
import { toJson } from "../shared/to-text.js";
import { FORMATS } from "./formats.js";
import { respeltLabel, unquoted } from "./respelling.js";
import type { Visit } from "./validator.js";

export function hasType(value: unknown, name: string): boolean {
  if (name === "integer") return Number.isInteger(value);
  return name === (value === null ? "null" : isList(value) ? "array" : typeof value);
}

export function counted(number: number, one: string, many: string): string {
  return `${number} ${number === 1 ? one : many}`;
}

export function checkType(visit: Visit, expected: string | string[]): void {
  if (typeof expected === "string" && hasType(visit.value, expected)) return;
  const names = typeof expected === "string" ? [expected] : expected;
  const fits = (value: unknown): boolean => names.some((name) => hasType(value, name));
  if (!fits(visit.value)) {
    visit.fail(`must be of type ${names.join(" or ")}`, unquoted(visit, fits));
  }
}

export function checkEnum(visit: Visit, options: unknown[]): void {
  if (options.includes(visit.value)) return;
  const fits = (value: unknown): boolean => options.map(fingerprint).includes(fingerprint(value));
  if (!fits(visit.value)) {
    const lead = options.length === 1 ? "must be " : "must be one of ";
    const edit = respeltLabel(visit.value, options) ?? unquoted(visit, fits);
    visit.fail(lead + options.map(toJson).join(", "), edit);
  }
}

export function checkConst(visit: Visit, expected: unknown): void {
  checkEnum(visit, [expected]);
}

// The bounds are negated, so that NaN is within none.
export function checkMinimum(visit: Visit, limit: number): void {
  if (typeof visit.value === "number" && !(visit.value >= limit)) {
    visit.fail(`must be at least ${limit}`);
  }
}

export function checkMaximum(visit: Visit, limit: number): void {
  if (typeof visit.value === "number" && !(visit.value <= limit)) {
    visit.fail(`must be at most ${limit}`);
  }
}

export function checkExclusiveMinimum(visit: Visit, limit: number): void {
  if (typeof visit.value === "number" && !(visit.value > limit)) {
    visit.fail(`must be greater than ${limit}`);
  }
}

export function checkExclusiveMaximum(visit: Visit, limit: number): void {
  if (typeof visit.value === "number" && !(visit.value < limit)) {
    visit.fail(`must be less than ${limit}`);
  }
}

/** The number times 10^400, which is whole for every finite double. */
function scaled(number: number): bigint {
  const [mantissa = "", exponent] = Math.abs(number).toExponential().split("e");
  return BigInt(mantissa.replace(".", "").padEnd(401 + Number(exponent), "0"));
}

export function checkMultipleOf(visit: Visit, step: number): void {
  // In decimal, because 0.3 is no multiple of 0.1 in binary.
  const { value } = visit;
  if (typeof value === "number" && (!Number.isFinite(value) || scaled(value) % scaled(step))) {
    visit.fail(`must be a multiple of ${step}`);
  }
}

export function checkMinLength(visit: Visit, limit: number): void {
  const { value } = visit;
  if (typeof value === "string" && value.length < limit * 2 && Array.from(value).length < limit) {
    visit.fail(`must have at least ${counted(limit, "character", "characters")}`);
  }
}

export function checkMaxLength(visit: Visit, limit: number): void {
  const { value } = visit;
  if (typeof value === "string" && value.length > limit && Array.from(value).length > limit) {
    visit.fail(`must have at most ${counted(limit, "character", "characters")}`);
  }
}

const compiledPatterns = new Map<string, RegExp>();

export function matchesPattern(pattern: string, text: string): boolean {
  let compiled = compiledPatterns.get(pattern);
  if (!compiled) compiledPatterns.set(pattern, (compiled = new RegExp(pattern, "u")));
  return compiled.test(text);
}

export function checkPattern(visit: Visit, pattern: string): void {
  if (typeof visit.value === "string" && !matchesPattern(pattern, visit.value)) {
    visit.fail(`must match the pattern ${pattern}`);
  }
}

export function checkFormat(visit: Visit, name: string): void {
  if (typeof visit.value === "string" && !FORMATS[name]?.(visit.value)) {
    visit.fail(`must be a valid ${name}`);
  }
}
