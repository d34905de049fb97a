// Prompty's two ways to show an image: an input of that kind, and Markdown in the legacy format.

import type { Role } from "../../../runtime/typescript/rendering/chat.js";
import type { Warn } from "../../support/diagnostic.js";
import { type Excerpt, placeIn } from "../template/excerpt.js";
import type { Input } from "../template/input.js";
import {
  fixedMedia,
  isBlank,
  media,
  merged,
  type Piece,
  withBranches,
} from "../template/pieces.js";
import { refusal } from "../template/values.js";

const OPENING = /!\[[^\]\n]*\]\([ \t]*$/;

const CLOSING = /^[ \t]*\)/;

const FIXED = /(!\[[^\]\n]*\]\([^)"\n]*\))/;

function fixedImages(piece: Piece, body: Excerpt, inputs: Input): Piece[] {
  if (piece.kind !== "text") return [piece];
  return piece.text.split(FIXED).map((part, index) => {
    if (index % 2 === 0) return { ...piece, text: part };
    const [url = ""] = part
      .slice(part.indexOf("](") + 2, -1)
      .trim()
      .split(" ");
    const place = placeIn(body, Math.max(body.text.indexOf(part), 0));
    if (!/^(https?|data):/.test(url))
      throw refusal(
        place,
        "a prompt cannot read an image from a file",
        "write `![image]({{image}})`, and pass the file's bytes as that input",
      );
    return fixedMedia(inputs, inputs.invent("image"), url, place);
  });
}

export function withMarkdownImages(
  given: Piece[],
  body: Excerpt,
  inputs: Input,
  warn: Warn,
): Piece[] {
  const pieces = given.map((piece) =>
    withBranches(piece, (branch) => withMarkdownImages(branch, body, inputs, warn)),
  );
  for (const index of pieces.keys()) {
    const [before, piece, after] = [pieces[index - 1], pieces[index], pieces[index + 1]];
    if (before?.kind !== "text" || (piece?.kind !== "print" && piece?.kind !== "media")) continue;
    if (!/!\[[^\]\n]*(\]\([^)\n]*)?$/.test(before.text)) continue;
    if (!OPENING.test(before.text) || after?.kind !== "text" || !CLOSING.test(after.text))
      throw refusal(
        piece.value.place,
        "an image that is put together from several parts cannot be imported",
        "write `![image]({{image}})`, and pass the whole address or the bytes as that input",
      );
    pieces[index - 1] = { ...before, text: before.text.replace(OPENING, "") };
    pieces[index] = media(piece.value, warn);
    pieces[index + 1] = { ...after, text: after.text.replace(CLOSING, "") };
  }
  return merged(pieces.flatMap((piece) => fixedImages(piece, body, inputs)));
}

/** Prompty sends an input of the kind `image` as the user's, whichever message names it. */
export function withMediaAsUser(
  pieces: readonly Piece[],
  current: { role: Role } = { role: "system" },
): Piece[] {
  const filled = pieces.filter((piece) => !isBlank(piece));
  return pieces.flatMap((piece): Piece | Piece[] => {
    if (piece.kind === "role") current.role = piece.role;
    if (piece.kind !== "media" || current.role === "user")
      return withBranches(piece, (branch) => withMediaAsUser(branch, current));
    const unlessBesideMedia = (step: number, role: Role): Piece[] =>
      filled[filled.indexOf(piece) + step]?.kind === "media" ? [] : [{ kind: "role", role }];
    return [...unlessBesideMedia(-1, "user"), piece, ...unlessBesideMedia(1, current.role)];
  });
}
