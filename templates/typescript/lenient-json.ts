// A JSON reader that forgives the usual slips, and names each one.

export const MAX_NESTING = 64;

export const TOO_DEEP = `the JSON is nested more than ${MAX_NESTING} levels deep`;

export const CUT_OFF = "the reply is cut off before its JSON ends";

export class NotJsonError extends Error {}

const SPACE = /[ \t\r\n]*/y;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

const WORD = /[A-Za-z_$][\w$-]*/y;

const LAST_TOKEN = /[A-Za-z0-9.+/-]{0,8}[ \t\r\n]*$/y;

const STRING_STOP = /["'\u201d\u2019\\]|[^ -\uffff]/g;

/** A stretch of a string that needs no repair. Bounded, since each repetition takes stack. */
const VALID_STRETCH = /(?:[ !#-[\]-\uffff]+|\\["\\/bfnrt]){1,1000}/y;

const CLOSING_QUOTES = new Map([
  ['"', '"'],
  ["'", "'"],
  ["\u201c", "\u201d"],
  ["\u2018", "\u2019"],
  ["\u201d", "\u201d"],
]);

const LITERALS = new Map(
  Object.entries({ true: true, false: false, null: null, True: true, False: false, None: null }),
);

export function matchFrom(pattern: RegExp, text: string, start: number): RegExpExecArray | null {
  pattern.lastIndex = start;
  return pattern.exec(text);
}

export class Reader {
  readonly text: string;
  at: number;
  readonly repairs = new Set<string>();

  constructor(text: string, start: number) {
    this.text = text;
    this.at = start;
  }

  /** The next character that is not white space or in a comment. */
  peek(): string {
    this.take(SPACE);
    while (["//", "/*", "# "].includes(this.text.slice(this.at, this.at + 2))) {
      this.repairs.add("comment");
      const closer = this.text.startsWith("/*", this.at) ? "*/" : "\n";
      const end = this.text.indexOf(closer, this.at + 2);
      this.at = end < 0 ? this.text.length : end + closer.length;
      this.take(SPACE);
    }
    return this.text.charAt(this.at);
  }

  value(depth = 0): unknown {
    const first = this.peek();
    if (first === "{" || first === "[") return this.container(first, depth + 1);
    if (CLOSING_QUOTES.has(first)) return this.string();
    const digits = this.take(NUMBER);
    if (digits) return Number(digits);
    const word = matchFrom(WORD, this.text, this.at)?.[0] ?? "";
    if (!LITERALS.has(word)) throw this.expected("a value");
    this.at += word.length;
    if (word !== word.toLowerCase()) this.repairs.add("python-literal");
    return LITERALS.get(word);
  }

  private expected(what: string): NotJsonError {
    const atEnd = matchFrom(LAST_TOKEN, this.text, this.at);
    return new NotJsonError(atEnd ? CUT_OFF : `invalid JSON: expected ${what}`);
  }

  private take(pattern: RegExp): string {
    const taken = matchFrom(pattern, this.text, this.at)?.[0] ?? "";
    this.at += taken.length;
    return taken;
  }

  private container(opener: string, depth: number): unknown {
    if (depth > MAX_NESTING) throw new NotJsonError(TOO_DEEP);
    const closer = opener === "{" ? "}" : "]";
    const entries: [string, unknown][] = [];
    this.at++;
    while (this.peek() !== closer) {
      if (entries.length > 0) {
        if (this.peek() !== ",") throw this.expected("`,` or `" + closer + "`");
        this.at++;
        if (this.peek() === closer) {
          this.repairs.add("trailing-comma");
          break;
        }
      }
      entries.push([opener === "{" ? this.key() : "", this.value(depth)]);
    }
    this.at++;
    return opener === "{" ? Object.fromEntries(entries) : entries.map(([, item]) => item);
  }

  private key(): string {
    const isQuoted = CLOSING_QUOTES.has(this.peek());
    const key = isQuoted ? this.string() : this.take(WORD);
    if (!isQuoted && !key) throw this.expected("a property name");
    if (!isQuoted) this.repairs.add("unquoted-key");
    if (this.peek() !== ":") throw this.expected("`:`");
    this.at++;
    return key;
  }

  private string(): string {
    const closer = CLOSING_QUOTES.get(this.text.charAt(this.at++));
    if (closer !== '"') this.repairs.add(closer === "'" ? "single-quotes" : "curly-quotes");
    let content = "";
    for (;;) {
      if (closer === '"') content += JSON.parse(`"${this.take(VALID_STRETCH)}"`) as string;
      const stop = matchFrom(STRING_STOP, this.text, this.at);
      if (!stop) break;
      content += this.text.slice(this.at, stop.index);
      this.at = stop.index + 1;
      if (stop[0] === closer) {
        const mended = content.replace(/\p{Surrogate}/gu, "\ufffd");
        if (mended !== content) this.repairs.add("lone-surrogate");
        return mended;
      }
      if (stop[0] < " ") this.repairs.add("control-character");
      content += stop[0] === "\\" ? this.escape() : stop[0];
    }
    this.at = this.text.length;
    throw new NotJsonError(CUT_OFF);
  }

  private escape(): string {
    const code = this.take(/u[0-9A-Fa-f]{4}|["\\/bfnrt]/y);
    if (code) return JSON.parse(`"\\${code}"`) as string;
    this.repairs.add("invalid-escape");
    return this.take(/'/y) || "\\";
  }
}
