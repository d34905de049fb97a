// A template in no format's syntax. Its text is exactly what it renders, white space included.

import type { Role } from "../../../runtime/typescript/rendering/chat.js";
import { type Diagnostic, type Warn, warning } from "../../support/diagnostic.js";
import { code } from "../../support/errors.js";
import type { Place } from "./excerpt.js";
import type { Input } from "./input.js";
import {
  call,
  itemOf,
  type Loop,
  loopOver,
  member,
  positionIn,
  refusal,
  topOf,
  type Value,
} from "./values.js";

export interface Text {
  kind: "text";
  text: string;
  /** Set where the text is Mustache already, and its tags are meant. */
  isMustache?: boolean;
}

export interface Choice {
  kind: "if";
  value: Value;
  /** Whether `{}` fails the test, as it does in Python. */
  skipsEmptyObject?: boolean;
  body: Piece[];
  otherwise: Piece[];
}

export interface Each {
  kind: "each";
  loop: Loop;
  body: Piece[];
  otherwise: Piece[];
}

export type Piece =
  | Text
  | Choice
  | Each
  | { kind: "comment"; text: string }
  | { kind: "role"; role: Role }
  | { kind: "cache" }
  | { kind: "print"; value: Value }
  | { kind: "history" | "media"; value: Value }
  | { kind: "partial"; name: string; indent: string; body: Piece[] };

export function text(content: string): Text {
  return { kind: "text", text: content };
}

export function print(value: Value): Piece {
  return { kind: "print", value };
}

export function choice(value: Value, body: Piece[], otherwise: Piece[] = []): Choice {
  return { kind: "if", value, body, otherwise };
}

/** Tests whether there is a value at all, be it `false` or empty. */
export function ifGiven(value: Value, body: Piece[], otherwise: Piece[] = []): Choice {
  return choice(call("json", value), body, otherwise);
}

export function joined(list: Value, separator: string, show: (item: Value) => Piece[]): Piece {
  const loop = loopOver(list, false);
  const between = separator
    ? [choice(positionIn(loop, "last", list.place), [], [text(separator)])]
    : [];
  return {
    kind: "each",
    loop,
    body: [...show(itemOf(loop, list.place)), ...between],
    otherwise: [],
  };
}

export function history(value: Value): Piece {
  if (value.input.isScalar)
    throw refusal(
      value.place,
      `${code(value.input.label)} is no list of messages`,
      "correct its name or its type",
    );
  value.input.special = "history";
  return { kind: "history", value };
}

/** Other formats take an address where `@media` takes an object. */
export function mediaWarning({ label }: Input, place: Place, mediaType?: string): Diagnostic {
  const fields = mediaType === undefined ? "url" : `url, media_type: ${mediaType}`;
  return warning(
    "import-difference",
    `the input ${code(label)} now takes an object, in place of an address`,
    `pass ${code(`{${fields}}`)}, or \`{data, media_type}\``,
    place(),
  );
}

export function media(value: Value, warn: Warn, mediaType?: string): Piece {
  if (value.kind !== "path" || (value.keys.at(-1) === "key" && value.loop?.hasEntries))
    throw refusal(
      value.place,
      "the address of media is worked out here",
      "pass it as an input of its own",
    );
  if (value.input.special !== "media") warn(mediaWarning(value.input, value.place, mediaType));
  value.input.special = "media";
  return { kind: "media", value };
}

/** Only an input can hold media, so a fixed address becomes the default of a new one. */
export function fixedMedia(
  inputs: Input,
  name: string,
  url: string,
  place: Place,
  mediaType?: string,
): Piece {
  const value = member(topOf(inputs, place), name, place);
  value.input.special = "media";
  value.input.fallback = { url, ...(mediaType !== undefined && { media_type: mediaType }) };
  return { kind: "media", value };
}

export function isBlank(piece: Piece): boolean {
  return piece.kind === "comment" || (piece.kind === "text" && !/[^ \t\n]/.test(piece.text));
}

function branchesOf(piece: Piece): Piece[][] {
  return "otherwise" in piece ? [piece.body, piece.otherwise] : "body" in piece ? [piece.body] : [];
}

export function contains(pieces: readonly Piece[], test: (piece: Piece) => boolean): boolean {
  return pieces.some(
    (piece) => test(piece) || branchesOf(piece).some((branch) => contains(branch, test)),
  );
}

export function withBranches(piece: Piece, change: (branch: Piece[]) => Piece[]): Piece {
  if ("otherwise" in piece)
    return { ...piece, body: change(piece.body), otherwise: change(piece.otherwise) };
  return "body" in piece ? { ...piece, body: change(piece.body) } : piece;
}

function isText(part: { kind: string } | undefined): part is Text {
  return part?.kind === "text";
}

/** Without empty texts, and with neighbouring ones made one. */
export function merged<Part extends { kind: string } = Piece>(pieces: readonly Part[]): Part[] {
  const result: Part[] = [];
  for (const piece of pieces) {
    const last = result.at(-1);
    if (!isText(piece)) result.push(piece);
    else if (isText(last))
      result[result.length - 1] = { ...last, ...piece, text: last.text + piece.text };
    else if (piece.text) result.push(piece);
  }
  return result;
}

/** How many tags there are, and how long the text between them is. */
export function sizeOf(
  pieces: readonly Piece[],
  size = { tags: 0, length: 0 },
): { tags: number; length: number } {
  for (const piece of pieces) {
    if (piece.kind === "text") size.length += piece.text.length;
    else size.tags++;
    sizeOf(branchesOf(piece).flat(), size);
  }
  return size;
}
