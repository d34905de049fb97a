// Jinja text → its tree. The parser keeps no positions and knows no `raw`, so the tags are found first.

import { code } from "../../support/errors.js";
import type * as Parsers from "../parsers.js";
import { Budget, refuseDepth } from "../template/budget.js";
import { type Excerpt, type Place, placeIn } from "../template/excerpt.js";
import { refusal } from "../template/values.js";

interface Identifier {
  type: "Identifier";
  value: string;
}

interface Call {
  type: "CallExpression";
  callee: Expression;
  args: Expression[];
}

export interface Member {
  type: "MemberExpression";
  object: Expression;
  property: Expression;
  computed: boolean;
}

/** The library does not export its types. */
export type Expression =
  | Identifier
  | Call
  | Member
  | { type: "StringLiteral"; value: string }
  | { type: "IntegerLiteral" | "FloatLiteral"; value: number }
  | { type: "ArrayLiteral" | "TupleLiteral"; value: Expression[] }
  | { type: "ObjectLiteral"; value: Map<Expression, Expression> }
  | { type: "FilterExpression"; operand: Expression; filter: Identifier | Call }
  | { type: "BinaryExpression"; operator: { value: string }; left: Expression; right: Expression }
  | { type: "UnaryExpression"; operator: { value: string }; argument: Expression }
  | { type: "TestExpression"; operand: Expression; negate: boolean; test: Identifier }
  | { type: "Ternary"; condition: Expression; trueExpr: Expression; falseExpr: Expression }
  | { type: "SelectExpression"; lhs: Expression; test: Expression }
  | { type: "KeywordArgumentExpression"; key: Identifier; value: Expression }
  | { type: "SliceExpression" | "SpreadExpression" | "KeywordSpreadExpression" };

export interface For {
  type: "For";
  loopvar: Expression;
  iterable: Expression;
  body: Statement[];
  defaultBlock: Statement[];
}

export type Statement =
  | Expression
  | For
  | { type: "If"; test: Expression; body: Statement[]; alternate: Statement[] }
  | { type: "Comment"; value: string };

interface Parsed {
  body: Statement[];
  /** Of each statement that is no comment or plain text, in the order of the source. */
  places: Place[];
}

const RAW = /\{%([-+]?)\s*raw\s*([-+]?)%\}(.*?)\{%([-+]?)\s*endraw\s*([-+]?)%\}/sy;

const INSIDE = String.raw`(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^"'])*?`;

const TAG = new RegExp(String.raw`\{#.*?#\}|\{\{${INSIDE}\}\}+|\{%${INSIDE}%\}`, "sy");

const HINTS: [RegExp, string][] = [
  [/^(set|with)$/, "write the value where it is used, or pass it as an input"],
  [
    /^(include|import|from|extends|block|macro|call)$/,
    "write its text in this file; after importing, a partial can share it",
  ],
  [/^raw$/, "end it with `{% endraw %}`"],
];

function invalid(place: Place, cause: string): Error {
  return refusal(
    place,
    `the template is not valid Jinja: ${cause}`,
    "correct the tag; put literal braces between `{% raw %}` and `{% endraw %}`",
  );
}

/** A raw block as the string that it stands for. */
function quoted([, before, afterOpening, content = "", beforeClosing, after]: string[]): string {
  const start = afterOpening === "-" ? content.trimStart() : content;
  const escaped = (beforeClosing === "-" ? start.trimEnd() : start).replace(/["\\%]/g, (mark) =>
    mark === "%" ? "\\x25" : `\\${mark}`,
  );
  return `{{${before === "-" ? "-" : ""} "${escaped}" ${after === "-" ? "-" : ""}}}`;
}

class Scanner {
  readonly places: Place[] = [];
  private readonly open: { word: string; place: Place; hasElse?: true }[] = [];
  private readonly parse: (text: string) => Statement[];

  constructor(parse: (text: string) => Statement[]) {
    this.parse = parse;
  }

  /** Returns the tag as the parser can read it. */
  take(written: string, place: Place): string {
    // A plus only switches off trimming that Prompty never switches on.
    const tag = written.replace(/^(\{[%{])\+/, "$1").replace(/\+%\}$/, "%}");
    if (tag.startsWith("{#")) return tag;
    const word = tag.startsWith("{%") ? (/\w+/.exec(tag)?.[0] ?? "") : undefined;
    if (word !== undefined) this.nest(word, place);
    if (word === undefined) {
      if (this.parseAlone(tag, place)?.type !== "StringLiteral") this.places.push(place);
    } else if (/^(if|elif|for)$/.test(word)) {
      this.parseAlone(
        `${tag.replace(word, word === "for" ? word : "if")}{% end${word === "for" ? word : "if"} %}`,
        place,
      );
      this.places.push(place);
    } else if (!/^\{%-?\s*\w+\s*-?%\}$/.test(tag))
      throw invalid(place, `nothing can follow ${code(word)}`);
    return tag;
  }

  finish(): void {
    const last = this.open.at(-1);
    if (last) throw invalid(last.place, `this ${code(last.word)} is never closed`);
  }

  private parseAlone(text: string, place: Place): Statement | undefined {
    try {
      return this.parse(text)[0];
    } catch {
      if (/\p{L}/u.test(text.replace(/"[^"]*"|'[^']*'|\w/g, "")))
        throw refusal(
          place,
          "a Jinja name with letters outside ASCII cannot be read",
          "rename it, and change it back in the imported template",
        );
      throw invalid(place, "this tag cannot be read");
    }
  }

  private nest(word: string, place: Place): void {
    const last = this.open.at(-1);
    if (word === "if" || word === "for") {
      refuseDepth(this.open.push({ word, place }), place);
    } else if (!/^(else|elif|endif|endfor)$/.test(word)) {
      const hint =
        HINTS.find(([words]) => words.test(word))?.[1] ??
        "do it in your code, and pass the result as an input";
      throw refusal(place, `${code(`{% ${word} %}`)} cannot be imported`, hint);
    } else if (last && word === `end${last.word}`) this.open.pop();
    else if (last && !last.hasElse && word === "else") last.hasElse = true;
    else if (word !== "elif" || last?.word !== "if" || last.hasElse)
      throw invalid(place, `this ${code(word)} belongs to no open block`);
  }
}

export function parseTemplate(
  { parseJinja, tokenizeJinja }: typeof Parsers,
  excerpt: Excerpt,
): Parsed {
  // The parser drops one last line break, and Prompty keeps it.
  const parse = (text: string): Statement[] =>
    parseJinja(tokenizeJinja(`${text}\n`)).body as Statement[];
  const scanner = new Scanner(parse);
  const budget = new Budget();
  const opener = /\{[{%#]/g;
  let readable = "";
  let at = 0;
  for (let found; (found = opener.exec(excerpt.text)); opener.lastIndex = at) {
    const place = placeIn(excerpt, found.index);
    budget.spend(place);
    RAW.lastIndex = TAG.lastIndex = found.index;
    const raw = RAW.exec(excerpt.text);
    const [tag] = raw ?? TAG.exec(excerpt.text) ?? [];
    if (tag === undefined) throw invalid(place, "this tag is never closed");
    readable +=
      excerpt.text.slice(at, found.index) + (raw ? quoted(raw) : scanner.take(tag, place));
    at = found.index + tag.length;
  }
  scanner.finish();
  return { body: parse(readable + excerpt.text.slice(at)), places: scanner.places };
}
