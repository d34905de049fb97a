// Text that arrives in pieces. What is read from it never depends on where the pieces were cut.

import { tooTangled } from "../shared/reading.js";

/** Work that pauses when it needs more text, and goes on at the next `next()`. */
export type Steps<Result> = Generator<undefined, Result, undefined>;

/** How often a text may be read over, which keeps the time linear. */
const MAX_REREADS = 32;

export class TextBuffer {
  ended = false;
  /** Only the text near `at` is joined, since joining all of it for each piece is quadratic. */
  private text = "";
  private at = 0;
  private readonly earlier: string[] = [];
  private earlierLength = 0;
  private furthest = 0;
  private reread = 0;

  get position(): number {
    return this.earlierLength + this.at;
  }

  push(piece: string): void {
    if (this.at > 0) this.earlier.push(this.text.slice(0, this.at));
    this.earlierLength += this.at;
    this.text = this.text.slice(this.at) + piece;
    this.at = 0;
  }

  /** Goes to a position that has been reached before. */
  seek(position: number): void {
    this.furthest = Math.max(this.furthest, this.position);
    this.reread += Math.max(0, this.position - position);
    if (this.reread > MAX_REREADS * (this.furthest + 1000)) throw tooTangled();
    this.recall(position);
    this.at = position - this.earlierLength;
  }

  since(position: number): string {
    this.recall(position);
    return this.text.slice(position - this.earlierLength, this.at);
  }

  /** Takes characters that have been seen already. */
  take(count = 1): string {
    const taken = this.text.slice(this.at, this.at + count);
    this.at += taken.length;
    return taken;
  }

  /** One character, which is empty past the end. */
  *peek(offset = 0): Steps<string> {
    while (this.at + offset >= this.text.length && !this.ended) yield;
    return this.text.charAt(this.at + offset);
  }

  /** What a sticky pattern matches here. It must be short, and match each start of a match. */
  *look(pattern: RegExp): Steps<string> {
    for (;;) {
      pattern.lastIndex = this.at;
      const match = pattern.exec(this.text)?.[0] ?? "";
      if (this.ended || this.at + match.length < this.text.length) return match;
      yield;
    }
  }

  /** Takes all before a global pattern's next match, which is at most `longest` characters. */
  *until(pattern: RegExp, longest = 1, onPiece?: (piece: string) => void): Steps<string> {
    let taken = "";
    for (;;) {
      pattern.lastIndex = this.at;
      const end = pattern.exec(this.text)?.index;
      const isDone = end !== undefined || this.ended;
      const stop = end ?? this.text.length - (isDone ? 0 : longest - 1);
      const piece = this.take(Math.max(0, stop - this.at));
      if (piece) onPiece?.(piece);
      taken += piece;
      if (isDone) return taken;
      yield;
    }
  }

  private recall(position: number): void {
    while (position < this.earlierLength) {
      const piece = this.earlier.pop() ?? "";
      this.text = piece + this.text;
      this.earlierLength -= piece.length;
      this.at += piece.length;
    }
  }
}

export function readAll<Result>(text: string, read: (buffer: TextBuffer) => Steps<Result>): Result {
  const buffer = new TextBuffer();
  buffer.push(text);
  buffer.ended = true;
  return read(buffer).next().value as Result;
}
