// What `parseOutput` does.

import { type Candidate, Scan } from "./candidates.js";
import { conform } from "./contract.js";
import { CUT_OFF, MAX_NESTING, NotJsonError, TOO_DEEP } from "./lenient-json.js";
import type { Schema } from "./visit.js";
import type { Fields } from "./values.js";

export interface ParseSuccess<Data> {
  success: true;
  data: Data;
  /** The name of each repair that the reply needed. */
  repairs: string[];
}

export interface ParseFailure {
  success: false;
  /** What is wrong, in words fit to send back to the model. */
  error: string;
  code: "fence-extraction" | "json-parse" | "schema-validation" | "truncated";
}

export type ParseResult<Data> = ParseSuccess<Data> | ParseFailure;

export interface ParseOptions {
  /** Allows no repair or coercion. */
  strict?: boolean | undefined;
}

function unreadable(error: string, fenced: boolean): ParseFailure {
  if (error === CUT_OFF) return { success: false, error, code: "truncated" };
  return { success: false, error, code: fenced ? "fence-extraction" : "json-parse" };
}

function judge(schema: Schema, candidate: Candidate, strict: boolean): ParseResult<unknown> {
  const { reading, fenced } = candidate;
  if ("error" in reading) return unreadable(reading.error, fenced);
  if (strict && reading.repairs.length > 0) {
    return unreadable(`invalid JSON: ${reading.repairs.join(", ")}`, fenced);
  }
  let verdict: ReturnType<typeof conform>;
  try {
    verdict = conform(schema, reading.value, strict);
  } catch {
    return unreadable(TOO_DEEP, false); // The stack ran out.
  }
  if ("error" in verdict)
    return { success: false, error: verdict.error, code: "schema-validation" };
  return { success: true, data: verdict.data, repairs: [...reading.repairs, ...verdict.repairs] };
}

function searchReply(schema: Schema, text: string, strict: boolean): ParseResult<unknown> {
  const rootType = typeof schema === "object" ? schema["type"] : undefined;
  let scan: Scan;
  try {
    scan = new Scan(text, rootType !== "object" && rootType !== "array");
  } catch (error) {
    // The other way to fail is a pattern that runs out of stack.
    return unreadable(
      error instanceof NotJsonError ? error.message : "the reply is too long",
      false,
    );
  }
  const likely = scan.found.filter(({ rank }) => rank > 0);
  let best: { candidate: Candidate; result: ParseFailure } | undefined;
  for (const candidate of (likely.length > 0 ? likely : scan.found).sort(
    (a, b) => b.rank - a.rank,
  )) {
    const result = judge(schema, candidate, strict);
    if (result.success) return result;
    const isLonger =
      candidate.rank === best?.candidate.rank && candidate.length > best.candidate.length;
    if (!best || isLonger) best = { candidate, result };
  }
  return best?.result ?? unreadable("the reply holds no JSON", scan.sawFence);
}

function isShallow(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (levels === 0) return false;
  for (const item of Object.values(value as Fields)) if (!isShallow(item, levels - 1)) return false;
  return true;
}

export function parseReply(schema: Schema, raw: string, strict: boolean): ParseResult<unknown> {
  const text = raw.startsWith("\ufeff") ? raw.slice(1) : raw;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return searchReply(schema, text, strict);
  }
  if (!isShallow(value, MAX_NESTING)) return unreadable(TOO_DEEP, false);
  if (/\\u[dD][89a-fA-F]|\p{Surrogate}/u.test(text)) return searchReply(schema, text, strict);
  const reading = { value, repairs: [] };
  return judge(schema, { rank: 0, length: text.length, fenced: false, reading }, strict);
}

export function parser<Data>(
  schema: object | boolean,
): (raw: string, options?: ParseOptions) => ParseResult<Data> {
  return (raw, options) =>
    parseReply(schema as Schema, raw, options?.strict ?? false) as ParseResult<Data>;
}
