// Picks the answer among a reply's values. It must be the only sensible reading of the reply.

import type { Candidate, Passage } from "../repairing/scanner.js";
import { fingerprint } from "../shared/json-values.js";
import { PLACES, Unreadable } from "../shared/reading.js";
import type { AnswerChecker } from "./answer-checker.js";
import type { ExpectedAnswer } from "./expected-answer.js";
import {
  failure,
  type ParseFailure,
  type ParseResult,
  type ParseSuccess,
  unreadable,
} from "./results.js";

interface Checked<Result = ParseResult<unknown>> extends Candidate {
  order: number;
  result: Result;
}

type Fitting = Checked<ParseSuccess<unknown>>;

export function checkCandidate(checker: AnswerChecker, order: number, one: Candidate): Checked {
  let { reading } = one;
  if (checker.strict && !(reading instanceof Unreadable) && reading.repairs.length > 0) {
    reading = new Unreadable(`invalid JSON: ${reading.repairs.join(", ")}`);
  }
  if (reading instanceof Unreadable) {
    return { ...one, order, result: unreadable(reading, one.inCode || one.place >= PLACES.fence) };
  }
  const result = checker.answer(reading);
  // Any object fits where every property is optional, so one in a sentence proves nothing.
  const isAccident =
    result.success &&
    one.place === PLACES.sentence &&
    fingerprint(reading.value) !== "{}" &&
    checker.expected.isUnrelated(reading.value) &&
    !result.repairs.includes("wrapper-key");
  return { ...one, order, result, standing: isAccident ? "aside" : one.standing };
}

export function isEcho(result: ParseResult<unknown>): boolean {
  return !result.success && result.reason === "echoed-schema";
}

function kindOf({ text }: Candidate): "object" | "list" | "string" | "word" {
  if (/^[{[]/.test(text)) return text.startsWith("{") ? "object" : "list";
  return /^["'\u201c]/.test(text) ? "string" : "word";
}

function isContainer(candidate: Candidate): boolean {
  return /^[{[]/.test(candidate.text);
}

/** Whether a value that fits, and differs from the answer, could have been meant in its place. */
function isRival(other: Checked, answer: Fitting): boolean {
  if (other.standing !== "aside") return true;
  if (!isContainer(other)) return !isContainer(answer);
  return other.order > answer.order || answer.place === PLACES.sentence;
}

/** Whether what does not fit could be the real answer, and what fits only an example. */
function isFailedAnswer(other: Checked, answer: Fitting, expected: ExpectedAnswer): boolean {
  if (isEcho(other.result) || (other.inCode && other.standing !== "offered")) return false;
  if (isContainer(other) && expected.hasKeyIn(other.text)) return true;
  if (other.inCode) return false;
  if (other.isOpen) return true;
  const isRead = !(other.reading instanceof Unreadable);
  const isSameKind = kindOf(other) === kindOf(answer);
  if (other.standing === "aside") return isSameKind && isRead && !isContainer(other);
  if (isSameKind && (kindOf(other) !== "object" || expected.keys.size === 0)) return true;
  const isBlock = other.place >= (isRead ? PLACES.line : PLACES.fence);
  const isLater = other.order > answer.order && (other.isSetApart || !answer.isSetApart);
  return (isSameKind || isBlock) && (isLater || other.place > answer.place);
}

function namesOtherLabel(expected: ExpectedAnswer, passage: Passage, answer: unknown): boolean {
  if (typeof answer !== "string" || expected.labels.length === 0) return false;
  const words = (text: string): string => ` ${text.toLowerCase().replace(/[\t-/:-@[-`]+/g, "  ")} `;
  const values = new Set(passage.found.map(({ text }) => text));
  const prose = passage.pieces.filter((piece) => !values.has(piece)).join(" ");
  const rest = words(prose).split(words(answer)).join(" ");
  return expected.labels.some((label) => words(label).trim() && rest.includes(words(label)));
}

export function ambiguous(): ParseFailure {
  const error = "the reply holds more than one possible answer; give only the final one, as JSON";
  return failure("json-parse", error, "ambiguous");
}

function withoutAnswer(
  checked: Checked[],
  expected: ExpectedAnswer,
  passage: Passage,
): ParseResult<unknown> {
  const weight = (one: Checked): number =>
    (isEcho(one.result) ? 0 : 20) + (expected.hasKeyIn(one.text) ? 10 : 0) + one.place;
  const [likeliest] = checked
    .filter(({ standing }) => standing === "offered")
    .sort((a, b) => weight(b) - weight(a) || b.order - a.order);
  if (likeliest) return likeliest.result;
  const values = checked.flatMap(({ result }) => (result.success ? fingerprint(result.data) : []));
  if (new Set(values).size > 1) return ambiguous();
  if (values.length === 0) {
    return unreadable(new Unreadable("the reply holds no JSON"), passage.hasFence);
  }
  const error = "the reply only mentions a value in passing; give the answer alone, as JSON";
  return failure("json-parse", error, "only-mentioned");
}

export function choose(checker: AnswerChecker, passage: Passage): ParseResult<unknown> {
  const { expected } = checker;
  const checked = passage.found.map((one, order) => checkCandidate(checker, order, one));
  const [answer] = checked
    .filter((one): one is Fitting => one.result.success && one.standing === "offered")
    .sort((a, b) => a.result.repairs.length - b.result.repairs.length || b.place - a.place);
  if (!answer) return withoutAnswer(checked, expected, passage);
  const others = checked.filter((one) => one !== answer);
  const data = others.length > 0 ? fingerprint(answer.result.data) : undefined;
  for (const other of others) {
    if (other.result.success) {
      if (fingerprint(other.result.data) !== data && isRival(other, answer)) return ambiguous();
    } else if (isFailedAnswer(other, answer, expected)) {
      const isLater = other.order > answer.order && other.standing === "offered";
      return isLater && expected.hasKeyIn(other.text) ? other.result : ambiguous();
    }
  }
  return namesOtherLabel(expected, passage, answer.result.data) ? ambiguous() : answer.result;
}
