// What `parseOutput` returns.

import { CutOff, type Unreadable } from "../shared/reading.js";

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
  /** A finer cause, such as `ambiguous`, where there is one. */
  reason?: string;
}

export type ParseResult<Data> = ParseSuccess<Data> | ParseFailure;

export function failure(code: ParseFailure["code"], error: string, reason?: string): ParseFailure {
  return { success: false, error, code, ...(reason && { reason }) };
}

export function unreadable(fault: Unreadable, fenced: boolean): ParseFailure {
  const code = fault instanceof CutOff ? "truncated" : fenced ? "fence-extraction" : "json-parse";
  return failure(code, fault.message, fault.reason);
}
