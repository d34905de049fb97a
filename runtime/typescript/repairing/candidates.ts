// Reads what stands at one place in a reply: a value, or an attempt at one.

import { CutOff, type Reading, Unreadable } from "../shared/reading.js";
import { closesEveryBracket, isMeantAsJson, skipBroken } from "./broken-json.js";
import { unescaped } from "./json-strings.js";
import { LenientReader, readWhole, type ValueListener } from "./lenient-json.js";
import {
  AFTER_VALUE,
  folded,
  hasOpenBacktick,
  isFragment,
  isSetApart,
  type Standing,
  standingOf,
  startsLine,
} from "./prose.js";
import type { Steps, TextBuffer } from "./text-buffer.js";

export interface Attempt {
  text: string;
  reading: Reading | Unreadable;
  standing: Standing;
  /** Its end was not found, so a later value may be a part of it. */
  isOpen: boolean;
}

/** After one of these, what looks like an open string or comment may be a finished reply. */
const DOUBTFUL_REPAIRS = [
  "single-quotes",
  "control-character",
  "inner-quote",
  "invalid-escape",
  "comment",
];

function* attemptSince(
  buffer: TextBuffer,
  start: number,
  lead: string,
  reading: Reading | Unreadable,
): Steps<Attempt> {
  const text = buffer.since(start);
  const rest = folded(yield* buffer.look(AFTER_VALUE));
  const isContainer = /^[{[]/.test(text);
  const standing = standingOf(folded(text), lead, rest);
  if (isContainer && standing === "offered" && isFragment(text, lead, rest)) {
    const message = "invalid JSON: some of its members stand outside its brackets";
    return { text, reading: new Unreadable(message, "closed-early"), standing, isOpen: true };
  }
  return { text, reading, standing, isOpen: false };
}

/** A value whose quotes are all escaped, as if it stood inside a string. */
function* escapedContainer(buffer: TextBuffer, lead: string): Steps<Attempt> {
  const start = buffer.position;
  for (;;) {
    yield* buffer.until(/["\\\n]/g);
    if ((yield* buffer.peek()) !== "\\") break;
    yield* buffer.peek(1);
    buffer.take(2);
  }
  const line = buffer.since(start);
  const text = line.slice(0, Math.max(line.lastIndexOf("}"), line.lastIndexOf("]")) + 1) || line;
  const reading = readWhole(unescaped(text, new Set()));
  if (reading instanceof CutOff && !(yield* buffer.peek())) throw reading;
  buffer.seek(start + text.length);
  if (!(reading instanceof Unreadable)) reading.repairs.unshift("encoded-twice");
  const whole = reading instanceof CutOff ? neverCloses() : reading;
  return yield* attemptSince(buffer, start, lead, whole);
}

function neverCloses(): Unreadable {
  return new Unreadable("invalid JSON: a quote or a bracket never closes");
}

function* withPlace(buffer: TextBuffer, fault: Unreadable): Steps<Unreadable> {
  if (fault instanceof CutOff) return neverCloses();
  const near = yield* buffer.look(/[^\r\n]{0,20}/uy);
  return fault.reason || !near ? fault : new Unreadable(`${fault.message} at \`${near}\``);
}

/** The buffer stands at a bracket. Throws `CutOff` if the reply ends inside the value. */
export function* readContainer(
  buffer: TextBuffer,
  lead: string,
  inFence: boolean,
  listener: ValueListener | undefined,
): Steps<Attempt> {
  const start = buffer.position;
  const opening = yield* buffer.look(/(?:[{[ ]|\\n?){0,40}"?/y);
  if (opening.endsWith('\\"')) return yield* escapedContainer(buffer, lead);
  const reader = new LenientReader(buffer, listener);
  const reading = yield* reader.read();
  if (!(reading instanceof Unreadable)) return yield* attemptSince(buffer, start, lead, reading);

  const stop = buffer.position;
  const fault = yield* withPlace(buffer, reading);
  const read = buffer.since(start);
  buffer.seek(start);
  const span = hasOpenBacktick(lead) ? yield* buffer.look(/[^`\n]{0,200}`?/uy) : "";
  if (span.endsWith("`")) {
    return { text: buffer.take(span.length - 1), reading: fault, standing: "aside", isOpen: false };
  }
  const isMeant = yield* isMeantAsJson(buffer);
  const ending = yield* skipBroken(buffer, !isMeant && !startsLine(lead));
  const isEnclosed = ending === "marker" || (ending === "fence" && inFence);
  if (reading instanceof CutOff && !isEnclosed) {
    const isDoubtful = DOUBTFUL_REPAIRS.some((repair) => reader.repairs.has(repair));
    if (!isDoubtful || !closesEveryBracket(read)) throw reading;
  } else if (ending === "reply" && isMeant) {
    const text = buffer.since(start);
    if (!closesEveryBracket(text) && !/[.!}\]]\s*$/.test(folded(text))) throw new CutOff();
  }
  if (ending !== "bracket" && !isMeant) buffer.seek(Math.min(stop, buffer.position));
  const attempt = yield* attemptSince(buffer, start, lead, fault);
  if (isMeant) return { ...attempt, isOpen: attempt.isOpen || ending !== "bracket" };
  const isOffered = attempt.standing === "offered" && isSetApart(lead);
  return { ...attempt, standing: isOffered ? "offered" : "aside", isOpen: false };
}

/** The buffer stands at a quote. Undefined, with the buffer where it was, if no string starts there. */
export function* readQuoted(
  buffer: TextBuffer,
  lead: string,
  listener: ValueListener | undefined,
): Steps<Attempt | undefined> {
  const start = buffer.position;
  const isApart = isSetApart(lead);
  const isApostrophe = (yield* buffer.peek()) === "'";
  if (/\w$/.test(lead) || (isApostrophe && !isApart)) return undefined;
  const reading = yield* new LenientReader(buffer, listener).read();
  if (reading instanceof CutOff && isApart && !isApostrophe) throw reading;
  if (!(reading instanceof Unreadable) && (isApart || !/[\n{[]/.test(buffer.since(start)))) {
    return yield* attemptSince(buffer, start, lead, reading);
  }
  buffer.seek(start);
  return undefined;
}

/** A number or a literal with all that clings to it, so that `10:30` is not taken for 30. */
export function* readWord(buffer: TextBuffer, lead: string): Steps<Attempt> {
  const start = buffer.position;
  const word = yield* buffer.until(/[^\w.,:/%+-]/g);
  const text = /^.*[^.,:]/.exec(word)?.[0] ?? word;
  buffer.seek(start + text.length);
  let reading = readWhole(text);
  if (reading instanceof Unreadable && !reading.reason) {
    reading = new Unreadable(`invalid JSON: \`${text.slice(0, 40)}\` is not a value`);
  }
  const attempt = yield* attemptSince(buffer, start, lead, reading);
  return /\w$/.test(lead) ? { ...attempt, standing: "noise" } : attempt;
}
