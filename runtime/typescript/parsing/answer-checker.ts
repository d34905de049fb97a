// Whether one value, taken alone, is an answer.

import { readWhole } from "../repairing/lenient-json.js";
import { isList, isObject } from "../shared/json-values.js";
import { ANSWER_WORDS, type Reading, Unreadable } from "../shared/reading.js";
import { conform, describeFindings, type Verdict } from "../validating/conform.js";
import { respeltLabel } from "../validating/respelling.js";
import { RULES } from "../validating/rule-table.js";
import { describesKey } from "../validating/subschemas.js";
import type { Edit, Key, Schema, ValidationRun } from "../validating/validator.js";
import type { ExpectedAnswer } from "./expected-answer.js";
import { failure, type ParseResult } from "./results.js";

function encodedTwice(text: string): Edit | undefined {
  const reading = readWhole(text);
  if (reading instanceof Unreadable) return undefined;
  return { repair: "encoded-twice", value: reading.value };
}

/** A label in bold, before a full stop, or after a heading such as `Answer:`. */
const DRESSED_LABEL = new RegExp(
  `^[*_\`]*(?:(?:final )?(?:${ANSWER_WORDS})\\**:[* ]*)?([^*_\`].{0,200}?)[*_\`.!\\u3002]{0,8}$`,
  "isu",
);

function fitsSchema(result: ParseResult<unknown>): boolean {
  return result.success || result.reason === "misspelt-key";
}

/** It serves one reply, and remembers, since a stream asks again as each level closes. */
export class AnswerChecker {
  readonly expected: ExpectedAnswer;
  readonly strict: boolean;
  private readonly run: ValidationRun;
  private readonly results = new Map<Reading, ParseResult<unknown>>();

  constructor(expected: ExpectedAnswer, strict: boolean) {
    this.expected = expected;
    this.strict = strict;
    this.run = { root: expected.schema, rules: RULES, decode: encodedTwice };
  }

  fits(schema: Schema, value: unknown): boolean {
    return "data" in conform(schema, value, this.strict, this.run);
  }

  /** A misspelt key fails a value that fits, since its data would lack the property. */
  part(schema: Schema, value: unknown, path: Key[] = []): Verdict {
    const verdict = conform(schema, value, this.strict, this.run, path);
    if ("error" in verdict || verdict.doubts.length === 0) return verdict;
    const misspelt = verdict.doubts.filter(
      (one) => !describesKey(this.run.root, [...path, ...one.path]),
    );
    if (misspelt.length === 0) return verdict;
    return { error: describeFindings(misspelt, path), reason: "misspelt-key" };
  }

  answer(reading: Reading): ParseResult<unknown> {
    const result = this.results.get(reading) ?? this.resultOf(reading);
    this.results.set(reading, result);
    return result;
  }

  /** The result for a text that is only one of the schema's labels. */
  label(text: string): ParseResult<unknown> | undefined {
    const { labels } = this.expected;
    if (this.strict || labels.length === 0) return undefined;
    const line = /[^\t-\r ](?:[^]*[^\t-\r ])?/.exec(text)?.[0] ?? "";
    const heading = /^[^\n:\uff1a]*[:\uff1a]/.exec(line)?.[0] ?? "";
    const headed = this.expected.endsWithTitle(heading)
      ? `Answer:${line.slice(heading.length)}`
      : line;
    const bare = DRESSED_LABEL.exec(headed)?.[1] ?? line;
    for (const written of [line, bare]) {
      const isLabel = labels.includes(written) || respeltLabel(written, labels);
      if (written && isLabel) return this.conformed(written, ["bare-label"]);
    }
    return undefined;
  }

  private resultOf(reading: Reading): ParseResult<unknown> {
    const { expected } = this;
    const value = expected.restore ? expected.restore(reading.value) : reading.value;
    if (expected.isSchema(value)) {
      const error = "the reply repeats the schema; give a value that fits it";
      return failure("schema-validation", error, "echoed-schema");
    }
    let result = this.conformed(value, reading.repairs);
    if (fitsSchema(result) && expected.isUnrelated(value) && this.holdsAnswer(value)) {
      const keys = Array.from(expected.keys).join(", ");
      const error = `(root): must hold its properties directly, under these exact names: ${keys}`;
      result = failure("schema-validation", error, "wrapped-answer");
    }
    if (result.success || this.strict || !expected.isWrapper(value)) return result;
    const [inner] = Object.values(value);
    const unwrapped = this.conformed(inner, [...reading.repairs, "wrapper-key"]);
    return fitsSchema(unwrapped) ? unwrapped : result;
  }

  private conformed(value: unknown, earlier: string[]): ParseResult<unknown> {
    const verdict = this.part(this.expected.schema, value);
    if ("error" in verdict) return failure("schema-validation", verdict.error, verdict.reason);
    const repairs = Array.from(new Set([...earlier, ...verdict.repairs]));
    return { success: true, data: verdict.data, repairs };
  }

  /** Whether an object at any depth looks like the answer, by its keys in any letter case. */
  private holdsAnswer(value: unknown): boolean {
    const { expected, run } = this;
    if (typeof value === "string") return value.startsWith("{") && expected.hasKeyIn(value);
    if (isList(value)) return value.some((item) => this.holdsAnswer(item));
    if (!isObject(value)) return false;
    const keys = Object.keys(value);
    const known = keys.filter((key) => expected.knows(key)).length;
    const isAnswer =
      known > 0 &&
      (known * 2 >= keys.length || "data" in conform(expected.schema, value, false, run));
    return isAnswer || this.holdsAnswer(Object.values(value));
  }
}
