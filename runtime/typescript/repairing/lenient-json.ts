// A JSON reader that forgives the usual slips, and names each one.

import { NUMBER, readNumber } from "../shared/json-numbers.js";
import { fingerprint } from "../shared/json-values.js";
import { CutOff, MAX_NESTING, type Reading, tooDeep, Unreadable } from "../shared/reading.js";
import { CLOSING_QUOTES, readString } from "./json-strings.js";
import { readAll, type Steps, type TextBuffer } from "./text-buffer.js";

export const NOT_SPACE = /[^\t-\r \u00a0\u1680\u2000-\u200b\u2028\u2029\u202f\u205f\u3000\ufeff]/g;

const WORD_END = /[^\w$.+-]/g;

const LITERALS = new Map(
  Object.entries({ true: true, false: false, null: null, True: true, False: false, None: null }),
);

/** A `word` is a number or a literal. */
export type ValueKind = "object" | "array" | "string" | "word";

export interface ValueListener {
  /** A value begins, under this key of the one that is open. The outermost has the key 0. */
  open(key: string | number, kind: ValueKind): void;
  /** More of the open string, as it is written: plain text, or one whole escape. */
  text(written: string): void;
  close(value: unknown): void;
  fail(fault: Unreadable): void;
}

export class LenientReader {
  readonly repairs = new Set<string>();
  private readonly buffer: TextBuffer;
  private readonly listener: ValueListener | undefined;
  private passedLineEnd = false;

  constructor(buffer: TextBuffer, listener?: ValueListener) {
    this.buffer = buffer;
    this.listener = listener;
  }

  *read(): Steps<Reading | Unreadable> {
    try {
      return { value: yield* this.value(0, 0), repairs: Array.from(this.repairs) };
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.listener?.fail(error);
      return error;
    }
  }

  /** The next character that is not white space or in a comment. */
  private *peek(): Steps<string> {
    const { buffer } = this;
    for (;;) {
      const space = yield* buffer.until(NOT_SPACE);
      if (space.includes("\n")) this.passedLineEnd = true;
      if (/[^ \t\r\n]/.test(space)) this.repairs.add("unicode-space");
      const next = yield* buffer.peek();
      if (next !== "/" && next !== "#") return next;
      const opener = next + (yield* buffer.peek(1));
      if (!["//", "/*", "# ", next].includes(opener)) return next;
      this.repairs.add("comment");
      buffer.take(2);
      yield* buffer.until(opener === "/*" ? /\*\//g : /\n/g, 2);
      if (opener === "/*") buffer.take(2);
    }
  }

  private *expected(what: string): Steps<Unreadable> {
    return (yield* this.peek()) ? new Unreadable(`invalid JSON: expected ${what}`) : new CutOff();
  }

  private *value(key: string | number, depth: number): Steps<unknown> {
    const { buffer, listener } = this;
    const first = yield* this.peek();
    let value: unknown;
    if (first === "{" || first === "[") {
      listener?.open(key, first === "{" ? "object" : "array");
      value = yield* first === "{" ? this.object(depth + 1) : this.list(depth + 1);
    } else if (CLOSING_QUOTES.has(first)) {
      listener?.open(key, "string");
      value = yield* readString(buffer, this.repairs, depth > 0, listener?.text.bind(listener));
    } else {
      listener?.open(key, "word");
      value = yield* this.word(depth);
    }
    listener?.close(value);
    return value;
  }

  private *word(depth: number): Steps<unknown> {
    const word = yield* this.buffer.until(WORD_END);
    if (depth > 0 && !(yield* this.buffer.peek())) throw new CutOff();
    if (NUMBER.test(word)) {
      if (/^-?\./.test(word)) this.repairs.add("leading-point");
      return readNumber(word);
    }
    if (LITERALS.has(word)) {
      if (word !== word.toLowerCase()) this.repairs.add("python-literal");
      return LITERALS.get(word);
    }
    if (!(yield* this.buffer.peek())) throw new CutOff();
    this.buffer.seek(this.buffer.position - word.length);
    throw new Unreadable("invalid JSON: expected a value");
  }

  /** Steps over the opening bracket or a comma. False, and past the closer, when none follows. */
  private *hasEntry(closer: string, isFirst: boolean, depth: number): Steps<boolean> {
    if (depth > MAX_NESTING) throw tooDeep();
    if (isFirst) this.buffer.take();
    this.passedLineEnd = false;
    let next = yield* this.peek();
    if (next === "," && !isFirst) {
      this.buffer.take();
      next = yield* this.peek();
      if (next === closer) this.repairs.add("trailing-comma");
    } else if (next !== closer && !isFirst) {
      const startsEntry = CLOSING_QUOTES.has(next) || /[\w{[-]/.test(next);
      if (!startsEntry || !(this.passedLineEnd as boolean)) {
        throw yield* this.expected("`,` or `" + closer + "`");
      }
      this.repairs.add("missing-comma");
    }
    if (next === closer) this.buffer.take();
    return next !== closer;
  }

  private *list(depth: number): Steps<unknown[]> {
    const items: unknown[] = [];
    while (yield* this.hasEntry("]", items.length === 0, depth)) {
      items.push(yield* this.value(items.length, depth));
    }
    return items;
  }

  private *object(depth: number): Steps<object> {
    const members = new Map<string, unknown>();
    while (yield* this.hasEntry("}", members.size === 0, depth)) {
      const key = yield* this.key();
      const value = yield* this.value(key, depth);
      if (members.has(key) && fingerprint(members.get(key)) !== fingerprint(value)) {
        const message = `the key ${JSON.stringify(key)} appears twice, with different values`;
        throw new Unreadable(message, "duplicate-key");
      }
      members.set(key, value);
    }
    return Object.fromEntries(members);
  }

  private *key(): Steps<string> {
    const first = yield* this.peek();
    let key: string;
    if (CLOSING_QUOTES.has(first)) {
      key = yield* readString(this.buffer, this.repairs, false);
    } else if (/[A-Za-z_$]/.test(first)) {
      key = yield* this.buffer.until(/[^\w$-]/g);
      this.repairs.add("unquoted-key");
    } else {
      throw yield* this.expected("a property name");
    }
    if ((yield* this.peek()) !== ":") throw yield* this.expected("`:`");
    this.buffer.take();
    return key;
  }
}

/** Reads a text that should be one value and nothing else. */
export function readWhole(text: string): Reading | Unreadable {
  return readAll(text, function* (buffer) {
    const reading = yield* new LenientReader(buffer).read();
    if (reading instanceof Unreadable || buffer.take(text.length).search(NOT_SPACE) < 0)
      return reading;
    return new Unreadable("invalid JSON: there is text after the value");
  });
}
