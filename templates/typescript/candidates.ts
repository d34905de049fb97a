// Finds each thing in a reply that could be the answer, in one pass.

import { CUT_OFF, matchFrom, MAX_NESTING, NotJsonError, Reader, TOO_DEEP } from "./lenient-json.js";

const REASONING = "(?:think|thinking|thought|reasoning|reflection|scratchpad)";

const LANDMARK = new RegExp(`</?${REASONING}>|` + /(?:```+|~~~+)\w*|[{[]/.source, "gi");

/** A number, word or string that ends its line. */
const LANDMARK_OR_SCALAR = new RegExp(
  `${LANDMARK.source}|` +
    /(?<![^ \t\n`*:])/.source +
    /(?:"[^"\\\n]*(?:\\[^\n][^"\\\n]*)*"|'[^'\n]*'|-?\d[\d.e+-]*|true|false|null|none)/.source +
    /(?=[ \t`*.!]{0,8}(?:[\r\n]|$))/.source,
  "gi",
);

const STRUCTURE = new RegExp(/\\[^\n]|["\n{}[\]]|```/.source + `|</${REASONING}>`, "gi");

const MEANT_AS_JSON =
  /^[[\t-\r ]*(?:{[\t-\r ]*(?:[\w$]+[\t-\r ]*:|\/[/*])|{?[\t-\r ]*["'\u201c\u2018])/;

/** Each stray bracket costs a pass over the reply, so their number is bounded. */
const MAX_STRAY_BRACKETS = 16;

export interface Candidate {
  /** How much its place suggests the answer, from 0 (a citation) to 4 (a JSON fence). */
  rank: number;
  length: number;
  fenced: boolean;
  reading: { error: string } | { value: unknown; repairs: string[] };
}

/** Where a broken value ends, and whether its brackets closed. */
function skipBroken(text: string, start: number): [end: number, closed: boolean] {
  let depth = 0;
  let inString = false;
  for (let match = matchFrom(STRUCTURE, text, start); match; match = STRUCTURE.exec(text)) {
    const [token] = match;
    if (token === '"' || token === "\n") {
      inString = token === '"' && !inString;
    } else if (!inString && !token.startsWith("\\")) {
      if (token.length > 1) return [match.index, false];
      depth += "{[".includes(token) ? 1 : -1;
      if (depth === 0) return [match.index + 1, true];
      if (depth > MAX_NESTING) throw new NotJsonError(TOO_DEEP);
    }
  }
  return [text.length, false];
}

function tryReading(reader: Reader): Candidate["reading"] {
  try {
    return { value: reader.value(), repairs: Array.from(reader.repairs) };
  } catch (error) {
    if (error instanceof NotJsonError) return { error: error.message };
    throw error;
  }
}

/** Throws `NotJsonError` where nothing in the reply can be trusted. */
export class Scan {
  found: Candidate[] = [];
  sawFence = false;
  private readonly text: string;
  private fence: string | undefined;
  private strays = 0;

  constructor(text: string, scalars: boolean) {
    this.text = text;
    let at = scalars ? this.leadingString() : 0;
    for (let match; (match = matchFrom(scalars ? LANDMARK_OR_SCALAR : LANDMARK, text, at));) {
      const token = match[0].toLowerCase();
      at = match.index + match[0].length;
      if (token.startsWith("</")) {
        [this.found, this.fence, this.sawFence] = [[], undefined, false];
      } else if (token.startsWith("<")) {
        at = this.reasoning(token, at);
      } else if (/^[`~]/.test(token)) {
        this.fence = this.fence === undefined ? token.replace(/^[`~]+/, "") : undefined;
        this.sawFence = true;
      } else if (token === "{" || token === "[") {
        at = this.container(match.index);
      } else {
        this.scalar(match.index, at);
      }
    }
  }

  private reasoning(tag: string, at: number): number {
    const end = matchFrom(new RegExp(`</${tag.slice(1)}`, "gi"), this.text, at);
    if (!end && this.found.length === 0) throw new NotJsonError(CUT_OFF);
    return end ? end.index + end[0].length : this.text.length;
  }

  private before(start: number): string {
    return start > 32 ? this.text.slice(start - 32, start) : `\n${this.text.slice(0, start)}`;
  }

  private rank(start: number): number {
    if (this.fence?.startsWith("json")) return 4;
    if (!/(?:[\n>]|```)[ \t]*$/.test(this.before(start))) return 1;
    return this.fence === undefined ? 2 : 3;
  }

  private keep(rank: number, length: number, reading: Candidate["reading"]): void {
    this.found.push({ rank, length, fenced: this.fence !== undefined, reading });
  }

  private leadingString(): number {
    const reader = new Reader(this.text, 0);
    if (!['"', "\u201c"].includes(reader.peek())) return 0;
    const value = reader.value();
    if (reader.peek()) return 0;
    this.keep(2, reader.at, { value, repairs: Array.from(reader.repairs) });
    return reader.at;
  }

  private scalar(start: number, end: number): void {
    const rank = this.rank(start);
    if (rank === 1 && !/(?:[:=\n]| is)[ \t`*]*$/.test(this.before(start))) return;
    const reader = new Reader(this.text.slice(start, end).replace(/\.$/, ""), 0);
    const reading = tryReading(reader);
    if ("value" in reading && !reader.peek()) this.keep(rank, end - start, reading);
  }

  private container(start: number): number {
    const reader = new Reader(this.text, start);
    const rank = this.rank(start);
    const reading = tryReading(reader);
    const end = reader.at;
    if ("error" in reading) return this.broken(start, end, reading.error);
    const isMember = /":[ \t\r\n]*$/.test(this.before(start));
    if (isMember && /^[ \t\r\n]*[},]/.test(this.text.slice(end, end + 32))) {
      this.keep(rank, end - start, { error: "invalid JSON: expected `{`" });
      return end;
    }
    const isAside = /^[{[] ?\d{0,3} ?[}\]]$/.test(this.text.slice(start, end));
    this.keep(isAside && rank === 1 ? 0 : rank, end - start, reading);
    return end;
  }

  /** Steps over a broken value, so that nothing inside it passes for the answer. */
  private broken(start: number, stop: number, error: string): number {
    const rank = this.rank(start);
    const meant = MEANT_AS_JSON.test(this.text.slice(start, start + 200));
    const [end, closed] = skipBroken(this.text, start);
    if (error === CUT_OFF && (meant || !closed)) {
      const isAnswer = meant || rank > 1 || stop > start + 1 || this.found.length === 0;
      if (isAnswer) throw new NotJsonError(CUT_OFF);
      return end;
    }
    if (meant && !closed && end === this.text.length) throw new NotJsonError(CUT_OFF);
    if (meant || (closed && rank > 1)) {
      const near = /^[^\n]{0,20}/u.exec(this.text.slice(stop, stop + 80))?.[0] ?? "";
      this.keep(rank, end - start, { error: closed ? `${error} at \`${near}\`` : CUT_OFF });
    }
    if (meant || (closed && error !== CUT_OFF)) return Math.max(end, stop);
    if (++this.strays > MAX_STRAY_BRACKETS) {
      throw new NotJsonError("the reply has too many brackets that never close");
    }
    return closed ? end : stop;
  }
}
