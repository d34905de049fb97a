// Tidies the edges of messages, where blank lines and unused roles change nothing.

import type { Role } from "../../../runtime/typescript/rendering/chat.js";
import { type Diagnostic, warning } from "../../support/diagnostic.js";
import type { Place } from "./excerpt.js";
import { contains, isBlank, merged, type Piece, text, withBranches } from "./pieces.js";

export function isBoundary({ kind }: Piece): boolean {
  return kind === "role" || kind === "history";
}

/** Whether the next thing to render is sure to be a role. Undefined where nothing renders. */
function leadsToRole(pieces: readonly Piece[], from = 0): boolean | undefined {
  for (let index = from; index < pieces.length; index++) {
    const piece = pieces[index] as Piece;
    if (piece.kind === "role") return true;
    if (isBlank(piece) || piece.kind === "history") continue;
    if (!("body" in piece)) return false;
    const body = leadsToRole(piece.body);
    if (piece.kind === "partial" && body !== undefined) return body;
    if (body === false || ("otherwise" in piece && leadsToRole(piece.otherwise) === false))
      return false;
  }
  return undefined;
}

function tidy(given: Piece[], isWhole: boolean): Piece[] {
  const isIdle = (piece: Piece, index: number): boolean =>
    piece.kind === "role" && (leadsToRole(given, index + 1) ?? isWhole);
  // The spaces after an idle role must not join the last line of the message before it.
  const inPlaceOfRole = (next: Piece | undefined): Piece =>
    text(
      !next || isBoundary(next) || (next.kind === "text" && next.text.startsWith("\n")) ? "" : "\n",
    );
  const pieces = merged(
    given.map((piece, index) => (isIdle(piece, index) ? inPlaceOfRole(given[index + 1]) : piece)),
  );
  return pieces.map((piece, index) => {
    if (piece.kind !== "text") return withBranches(piece, (branch) => tidy(branch, false));
    const [before, after] = [pieces[index - 1], pieces[index + 1]];
    let content = piece.text;
    if (before ? before.kind === "role" : isWhole) content = content.replace(/^[ \t\n]*\n/, "");
    if (before?.kind === "history") content = content.replace(/^[ \t]*\n/, "");
    if (!after && isWhole) content = content.replace(/(?<![ \t\n])([ \t]*\n)[ \t\n]*$/, "$1");
    if (after && isBoundary(after)) content = content.replace(/\n[ \t]+$/, "\n");
    return { ...piece, text: content };
  });
}

/** `firstRole` is the role of any text that comes before the first role. */
export function asMessages(pieces: readonly Piece[], firstRole: Role): Piece[] {
  return merged(tidy([{ kind: "role", role: firstRole }, ...pieces], true));
}

export function hasMessages(pieces: readonly Piece[]): boolean {
  return contains(pieces, (piece) => isBoundary(piece) || piece.kind === "media");
}

export function developerWarning(place: Place): Diagnostic {
  return warning(
    "import-difference",
    "the role `developer` becomes `system`",
    "if your model tells the two apart, rename it in the rendered messages",
    place(),
  );
}
