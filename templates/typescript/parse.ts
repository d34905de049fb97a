// What `parseOutput` does.

import { choose } from "./choice.js";
import { readClean } from "./clean-json.js";
import { type Feed, readAll, type Steps } from "./feed.js";
import { Judge } from "./judge.js";
import { Outline, type Restorer } from "./outline.js";
import { failure, type ParseResult, unreadable } from "./results.js";
import { Scan, type ScanListener } from "./scan.js";
import { tooDeep, Unreadable } from "./unreadable.js";
import type { Schema } from "./visit.js";

export interface ParseOptions {
  /** Allows no repair or coercion. */
  strict?: boolean | undefined;
}

function faultOf(error: unknown): ParseResult<never> {
  if (error instanceof Unreadable) return unreadable(error, false);
  if (error instanceof RangeError) return unreadable(tooDeep(), false); // The stack ran out.
  throw error;
}

/** Parses the text that a feed is given, as it arrives. */
export function* parseFeed(
  judge: Judge,
  feed: Feed,
  listener?: ScanListener,
): Steps<ParseResult<unknown>> {
  try {
    const passage = yield* new Scan(feed, judge.outline, listener).run();
    const result = choose(judge, passage);
    if (result.success && result.repairs.length === 0) return result;
    return judge.label(passage.pieces.join("")) ?? result;
  } catch (error) {
    return faultOf(error);
  }
}

function parseReply(judge: Judge, raw: unknown): ParseResult<unknown> {
  if (typeof raw !== "string") return failure("json-parse", "the reply has no text", "no-text");
  const clean = readClean(raw);
  if (!clean || judge.outline.labels.length > 0) {
    return readAll(raw, (feed) => parseFeed(judge, feed));
  }
  try {
    return judge.answer(clean);
  } catch (error) {
    return faultOf(error);
  }
}

export function parser<Data>(
  schema: object | boolean,
  restore?: Restorer,
): (raw: string | null | undefined, options?: ParseOptions) => ParseResult<Data> {
  let outline: Outline | undefined;
  return (raw, options) => {
    outline ??= new Outline(schema as Schema, restore);
    return parseReply(new Judge(outline, options?.strict ?? false), raw) as ParseResult<Data>;
  };
}
