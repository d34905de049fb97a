import { unicodeEscape } from "../support/json.js";

// Characters that must not stand raw in source code: controls, line separators, the marks that
// reorder text, lone surrogates, and other things that a reviewer cannot see.
const INVISIBLE = String.raw`\0-\x1f\x7f-\xa0\xad\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff\ufff9-\uffff\ud800-\udfff`;

const SHORT_ESCAPES: Record<string, string> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\\": "\\\\",
};

function escapeOne(character: string): string {
  if (character >= " " && character <= "~") return `\\${character}`;
  return SHORT_ESCAPES[character] ?? unicodeEscape(character);
}

/** Makes a function that escapes the invisible characters and `extra`, as both languages spell them. */
export function escaper(extra: string): (text: string) => string {
  const pattern = new RegExp(`[${INVISIBLE}${extra.replaceAll("\\", "\\\\")}]`, "gu");
  return (text) => (text.search(pattern) < 0 ? text : text.replace(pattern, escapeOne));
}

const inDoubleQuotes = escaper('\\"');
const inSingleQuotes = escaper("\\");

/** A string literal that Python and TypeScript both read as `text`. */
export function quote(text: string): string {
  if (!/[^ !#-[\]-~]/.test(text)) return `"${text}"`;
  return text.includes('"') && !text.includes("'")
    ? `'${inSingleQuotes(text)}'`
    : `"${inDoubleQuotes(text)}"`;
}

/** For a comment, where nothing is read back. */
export const visible = escaper("");

export function linesOf(text: string): string[] {
  return text
    .trim()
    .split(/\r\n|\n|\r/)
    .map((line) => line.trimEnd());
}
