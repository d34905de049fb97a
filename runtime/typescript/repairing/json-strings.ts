// Reads a string as models write them: with other quotes, bare quotes and stray backslashes.

import { CutOff, Unreadable } from "../shared/reading.js";
import type { Steps, TextBuffer } from "./text-buffer.js";

export const CLOSING_QUOTES = new Map([
  ['"', '"'],
  ["'", "'"],
  ["\u201c", "\u201d"],
  ["\u2018", "\u2019"],
  ["\u201d", "\u201d"],
]);

const STRING_STOP = /["'\u201d\u2019\\]/g;

const GAP = /[ \t\u00a0\u2000-\u200b\u202f\u3000]{0,100}/y;

export const REST_OF_LINE = /[^\n]{0,400}/uy;

const LETTER = /[\w\u00c0-\u1fff\u3040-\ud7ff]/;

const ESCAPE_CODE = /u[\dA-Fa-f]{0,4}|[^]?/uy;

const ESCAPE = /\\(u[\dA-Fa-f]{4}|[^])/g;

/** The text that a string's inside stands for. */
export function unescaped(written: string, repairs: Set<string>): string {
  if (/[^ -\uffff]/.test(written)) repairs.add("control-character");
  const codes = Array.from(written.matchAll(ESCAPE), ([, code = ""]) => code);
  const invalid = codes.filter((code) => code.length === 1 && !'"\\/bfnrt'.includes(code));
  if (invalid.length > 0) repairs.add("invalid-escape");
  // Whoever wrote `C:\Users` was not escaping, so the `\t` of `\tom` is no tab.
  const isLiteral = invalid.some((code) => code !== "'");
  const text = written.replace(ESCAPE, (escape, code: string) => {
    if (code === '"' || code === "'") return code;
    return isLiteral ? escape : (JSON.parse(`"${escape}"`) as string);
  });
  const mended = text.replace(/\p{Surrogate}/gu, "\ufffd");
  if (mended !== text) repairs.add("lone-surrogate");
  return mended;
}

/** Tells the quote that ends a string from those that belong to its text. */
class InnerQuotes {
  private isQuoting = false;
  private hasStray = false;

  /** The buffer stands just after a double quote, and `before` is the character before that. */
  *includes(buffer: TextBuffer, before: string): Steps<boolean> {
    const gap = (yield* buffer.look(GAP)).length;
    const next = yield* buffer.peek(gap);
    if (this.isQuoting) {
      // A closing quote is missing, and this one belongs to the next key or item.
      if (next === ":" || before === " ") throw new Unreadable('invalid JSON: unescaped `"`');
      this.isQuoting = false;
      return true;
    }
    const isInch = /\d/.test(before);
    if (isInch && gap === 0 && next === '"') return true;
    if (",:]}\"'`\r\n ".includes(next)) return false;
    if (gap === 0 && (LETTER.test(next) || " \n([{=".includes(before))) {
      this.isQuoting = true;
      return true;
    }
    if ("/#".includes(next) && /\/[/*]|# /.test(next + (yield* buffer.peek(gap + 1)))) {
      // With a quote that has no partner, the comment may be the rest of the string.
      const quotes = (yield* buffer.look(REST_OF_LINE)).split('"').length - 1;
      if (quotes % 2 === 1) throw new Unreadable('invalid JSON: unescaped `"`');
      return false;
    }
    if (isInch) return true;
    if (this.hasStray || !LETTER.test(next)) return false;
    this.hasStray = true;
    return true;
  }
}

/** Outside a list or an object, nothing would show that a quote did not end the string. */
export function* readString(
  buffer: TextBuffer,
  repairs: Set<string>,
  isMember: boolean,
  onText?: (written: string) => void,
): Steps<string> {
  const closer = CLOSING_QUOTES.get(buffer.take()) ?? "";
  const hasTwoMore = function* (): Steps<boolean> {
    return (yield* buffer.peek()) === closer && (yield* buffer.peek(1)) === closer;
  };
  const isTriple = yield* hasTwoMore();
  if (isTriple) {
    buffer.take(2);
    repairs.add("triple-quotes");
  } else if (closer !== '"') {
    repairs.add(closer === "'" ? "single-quotes" : "curly-quotes");
  }
  const quotes = new InnerQuotes();
  let written = "";
  let before = "";
  const cutOff = (): CutOff => {
    unescaped(written, repairs); // Its repairs say whether to doubt the cut.
    return new CutOff();
  };
  for (;;) {
    const run = yield* buffer.until(STRING_STOP, 1, onText);
    before = run.slice(-1) || before;
    written += run;
    let stop = buffer.take();
    if (!stop) throw cutOff();
    if (stop === "\\") {
      stop += buffer.take((yield* buffer.look(ESCAPE_CODE)).length);
      if (!(yield* buffer.peek())) throw cutOff();
    } else if (stop === closer && isTriple) {
      if ((yield* hasTwoMore()) && (yield* buffer.peek(2)) !== closer) break;
    } else if (stop === closer) {
      const isInner =
        isMember &&
        (closer === '"'
          ? yield* quotes.includes(buffer, before)
          : LETTER.test(before) && LETTER.test(yield* buffer.peek()));
      if (!isInner) break;
      repairs.add("inner-quote");
    }
    onText?.(stop);
    written += stop;
    before = stop.slice(-1);
  }
  if (isTriple) buffer.take(2);
  return unescaped(written, repairs);
}
