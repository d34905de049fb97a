// A string's text so far. A stray backslash changes what its earlier escapes mean.

import { unescaped } from "../repairing/json-strings.js";

export class PartialString {
  /** Its backslashes are kept as they are written. */
  isLiteral = false;
  /** It has shown an escape, which a stray backslash would take back. */
  hasGuessed = false;
  private isHeld = false;
  private written = "";
  /** The first half of a surrogate pair, which waits for the second. */
  private half = "";

  /**
   * The text to add, which is all of it when this piece makes it literal. Unless `mayGuess`,
   * nothing is added from the first escape until the string's kind is known.
   */
  add(piece: string, mayGuess: boolean): string {
    this.written += piece;
    let text = piece;
    if (/^\\["']/.test(piece)) {
      text = piece.slice(1);
    } else if (piece.startsWith("\\") && !this.isLiteral) {
      if (!/^\\(?:[\\/bfnrt]|u[\dA-Fa-f]{4})/.test(piece)) {
        this.isLiteral = true;
        this.isHeld = false;
        this.half = "";
        return unescaped(this.written, new Set());
      }
      this.isHeld ||= !mayGuess;
      this.hasGuessed ||= mayGuess;
      text = JSON.parse(`"${piece}"`) as string;
    }
    if (this.isHeld) return "";
    text = this.half + text;
    this.half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    return text.slice(0, text.length - this.half.length).replace(/\p{Surrogate}/gu, "\ufffd");
  }
}
