// Mustache text → lines of tokens.

import { type Diagnostic, error } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import type { Span } from "./tree.js";

export interface Tag extends Span {
  /** One of `# ^ / > < $ ! = &`, or empty for a plain variable or a directive. */
  sigil: string;
  content: string;
}

export interface Line {
  /** The spaces and tabs that it starts with. */
  indent: string;
  tokens: (string | Tag)[];
  /** Where each token starts. */
  offsets: number[];
  /** `\n`, `\r\n`, or empty on the last line. */
  ending: string;
}

export type Report = (finding: Diagnostic, span: Span) => void;

class Lines {
  readonly all: Line[] = [];
  private current = this.start();

  addTag(tag: Tag): void {
    this.current.tokens.push(tag);
    this.current.offsets.push(tag.offset);
  }

  addText(text: string, offset: number): void {
    let pieceStart = offset;
    const pieces = text.split("\n");
    pieces.forEach((piece, index) => {
      const isLast = index === pieces.length - 1;
      const hasCr = !isLast && piece.endsWith("\r");
      let body = hasCr ? piece.slice(0, -1) : piece;
      const bodyEnd = pieceStart + body.length;
      pieceStart += piece.length + 1;
      if (this.current.tokens.length === 0) {
        const indent = /^[ \t]*/.exec(body)?.[0] ?? "";
        this.current.indent += indent;
        body = body.slice(indent.length);
      }
      if (body) {
        this.current.tokens.push(body);
        this.current.offsets.push(bodyEnd - body.length);
      }
      if (isLast) return;
      this.current.ending = hasCr ? "\r\n" : "\n";
      this.current = this.start();
    });
  }

  private start(): Line {
    const line: Line = { indent: "", tokens: [], offsets: [], ending: "" };
    this.all.push(line);
    return line;
  }
}

function toTag(inside: string, isTriple: boolean, offset: number, end: number): Tag {
  const trimmed = inside.trim();
  if (isTriple) return { sigil: "&", content: trimmed, offset, end };
  const sigil = /^[#^/><$!=&]/.test(trimmed) ? trimmed.charAt(0) : "";
  return { sigil, content: trimmed.slice(sigil.length).trim(), offset, end };
}

/** Where the JSON of a `@default` or the quoted words of an `@enum` end, since they may hold `}}`. */
function endOfValues(text: string, start: number, closer: string): number {
  const head = /\s*@(?:default|enum)\s/y;
  head.lastIndex = start;
  if (!head.test(text)) return start;
  let depth = 0;
  let isQuoted = false;
  for (let at = head.lastIndex; at < text.length; at++) {
    const character = text.charAt(at);
    if (isQuoted) {
      if (character === "\n") break;
      if (character === "\\") at++;
      isQuoted = character !== '"';
    } else if (depth <= 0 && text.startsWith(closer, at)) return at;
    else if (character === '"') isQuoted = true;
    else if (text.startsWith("{{", at)) break;
    else depth += "[{".includes(character) ? 1 : "]}".includes(character) ? -1 : 0;
  }
  return start;
}

export function scan(text: string, report: Report): Line[] {
  const lines = new Lines();
  const syntax = (offset: number, message: string, hint: string): void => {
    report(error("syntax", message, hint), { offset, end: at });
  };
  // Remembered, so that a thousand unclosed tags cost one search.
  const absentClosers = new Set<string>();
  let [opener, closer] = ["{{", "}}"];
  let at = 0;
  for (let start; (start = text.indexOf(opener, at)) >= 0;) {
    lines.addText(text.slice(at, start), at);
    const first = text[start + opener.length];
    const isTriple = first === "{";
    const ender = (isTriple ? "}" : first === "=" ? "=" : "") + closer;
    at = start + opener.length + (isTriple ? 1 : 0);
    const from = first === "=" ? at + 1 : endOfValues(text, at, ender);
    const end = absentClosers.has(ender) ? -1 : text.indexOf(ender, from);
    if (end < 0) absentClosers.add(ender);
    const tag = toTag(end < 0 ? "" : text.slice(at, end), isTriple, start, end + ender.length);
    const isFreeText =
      tag.sigil === "!" || tag.sigil === "=" || tag.content.startsWith("@doc") || from > at;
    if (end < 0 || (!isFreeText && tag.content.includes(opener))) {
      const hint = `close it with ${code(ender)}; for literal braces, set other delimiters with \`{{=<% %>=}}\``;
      syntax(start, "this tag is never closed", hint);
      continue;
    }
    at = end + ender.length;
    lines.addTag(tag);
    if (tag.sigil !== "=") continue;
    const [, left, right] = /^([^\s=]+)\s+([^\s=]+)\s*=?$/.exec(tag.content) ?? [];
    if (left && right) [opener, closer] = [left, right];
    else syntax(start, "a delimiter tag needs two delimiters", "write it as `{{=<% %>=}}`");
  }
  lines.addText(text.slice(at), at);
  return lines.all;
}
