// What `parseOutput` does.

import { ReplyScanner, type ScanListener } from "../repairing/scanner.js";
import { readAll, type Steps, type TextBuffer } from "../repairing/text-buffer.js";
import { tooDeep, Unreadable } from "../shared/reading.js";
import type { Schema } from "../validating/validator.js";
import { AnswerChecker } from "./answer-checker.js";
import { choose } from "./choice.js";
import { readClean } from "./clean-json.js";
import { ExpectedAnswer, type Restorer } from "./expected-answer.js";
import { failure, type ParseResult, unreadable } from "./results.js";

export interface ParseOptions {
  /** Allows no repair or coercion. */
  strict?: boolean | undefined;
}

function faultOf(error: unknown): ParseResult<never> {
  if (error instanceof Unreadable) return unreadable(error, false);
  if (error instanceof RangeError) return unreadable(tooDeep(), false); // The stack ran out.
  throw error;
}

/** Parses the text that a buffer is given, as it arrives. */
export function* parseBuffer(
  checker: AnswerChecker,
  buffer: TextBuffer,
  listener?: ScanListener,
): Steps<ParseResult<unknown>> {
  try {
    const passage = yield* new ReplyScanner(buffer, checker.expected, listener).run();
    const result = choose(checker, passage);
    if (result.success && result.repairs.length === 0) return result;
    return checker.label(passage.pieces.join("")) ?? result;
  } catch (error) {
    return faultOf(error);
  }
}

function parseReply(checker: AnswerChecker, raw: unknown): ParseResult<unknown> {
  if (typeof raw !== "string") return failure("json-parse", "the reply has no text", "no-text");
  const clean = readClean(raw);
  if (!clean || checker.expected.labels.length > 0) {
    return readAll(raw, (buffer) => parseBuffer(checker, buffer));
  }
  try {
    return checker.answer(clean);
  } catch (error) {
    return faultOf(error);
  }
}

export function parser<Data>(
  schema: object | boolean,
  restore?: Restorer,
): (raw: string | null | undefined, options?: ParseOptions) => ParseResult<Data> {
  let expected: ExpectedAnswer | undefined;
  return (raw, options) => {
    expected ??= new ExpectedAnswer(schema as Schema, restore);
    return parseReply(
      new AnswerChecker(expected, options?.strict ?? false),
      raw,
    ) as ParseResult<Data>;
  };
}
