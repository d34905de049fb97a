// Prompty finds lines such as `user:` in the rendered text. Here they are found in the template,
// so a line must be one whichever way the sections around it go.

import { type Warn, warning } from "../../support/diagnostic.js";
import { code } from "../../support/errors.js";
import { type Excerpt, type Place, placeIn } from "../template/excerpt.js";
import { developerWarning, isBoundary } from "../template/messages.js";
import { isBlank, merged, type Piece, type Text, withBranches } from "../template/pieces.js";
import { refusal } from "../template/values.js";

/** Whether only spaces stand between a place and a line break, on one side of it. */
type Answer = "yes" | "no" | "depends";

type Side = "before" | "after";

function both(a: Answer, b: Answer): Answer {
  return a === b ? a : "depends";
}

/** The answer on the near side of a piece, given that on its far side. */
function across(piece: Piece, side: Side, beyond: Answer): Answer {
  const over = (pieces: readonly Piece[]): Answer =>
    (side === "before" ? pieces : pieces.toReversed()).reduce(
      (answer, one) => across(one, side, answer),
      beyond,
    );
  if (piece.kind === "text") {
    const bare = piece.text.replace(/[ \t]/g, "");
    return bare ? (bare.at(side === "before" ? -1 : 0) === "\n" ? "yes" : "no") : beyond;
  }
  if ("otherwise" in piece) return both(over(piece.body), over(piece.otherwise));
  return piece.kind === "comment" ? beyond : isBoundary(piece) ? "yes" : "no";
}

/** The answer at each piece's own edge on that side. */
function answers(pieces: readonly Piece[], side: Side, outside: Answer): Answer[] {
  let answer = outside;
  const found = (side === "before" ? pieces : pieces.toReversed()).map((piece) => {
    const own = answer;
    answer = across(piece, side, answer);
    return own;
  });
  return side === "before" ? found : found.reverse();
}

export class RoleLines {
  private readonly pattern: RegExp;
  private readonly body: Excerpt;
  private readonly warn: Warn;

  constructor(body: Excerpt, roles: readonly string[], warn: Warn) {
    this.pattern = new RegExp(
      String.raw`^\s*(?:#\s*)?(${roles.join("|")})(\[\s*\w+\s*=.*\])?\s*:\s*$`,
      "i",
    );
    this.body = body;
    this.warn = warn;
  }

  split(
    pieces: readonly Piece[],
    outerBefore: Answer = "yes",
    outerAfter: Answer = "yes",
  ): Piece[] {
    const [befores, afters] = [
      answers(pieces, "before", outerBefore),
      answers(pieces, "after", outerAfter),
    ];
    return merged(
      pieces.flatMap((piece, index) => {
        const [before = "no", after = "no"] = [befores[index], afters[index]];
        if (piece.kind === "text") return this.splitText(piece, before, after);
        if (piece.kind === "history")
          this.checkAfterHistory(piece.value.place, pieces.slice(index + 1));
        if (piece.kind === "print" && before !== "no") this.checkPrinted(piece, pieces[index + 1]);
        if (piece.kind !== "each")
          return withBranches(piece, (branch) => this.split(branch, before, after));
        // One round of a loop follows another.
        const again = (side: Side, answer: Answer): Answer =>
          both(answer, across({ ...piece, otherwise: piece.body }, side, answer));
        const body = this.split(piece.body, again("before", before), again("after", after));
        return { ...piece, body, otherwise: this.split(piece.otherwise, before, after) };
      }),
    );
  }

  private splitText(piece: Text, before: Answer, after: Answer): Piece[] {
    return piece.text.split(/(?<=\n)/).map((line, index): Piece => {
      const [, word, attributes] = this.pattern.exec(line) ?? [];
      const edges = [index === 0 ? before : "yes", line.endsWith("\n") ? "yes" : after];
      if (word === undefined || edges.includes("no")) return { ...piece, text: line };
      const place = placeIn(this.body, Math.max(this.body.text.indexOf(line.trim()), 0));
      if (edges.includes("depends"))
        throw refusal(
          place,
          `${code(line.trim())} starts a message only for some inputs`,
          "put it on a line of its own, with no `-` in the tags around it",
        );
      return this.role(word.toLowerCase(), attributes, place);
    });
  }

  private role(word: string, attributes: string | undefined, place: Place): Piece {
    if (attributes)
      this.warn(
        warning(
          "import-difference",
          `${code(attributes)} is left out: a message has only a role and content`,
          "add it to the rendered message in your code; `request` sends it only to `openai-chat`",
          place(),
        ),
      );
    if (word === "system" || word === "user" || word === "assistant")
      return { kind: "role", role: word };
    if (word !== "developer")
      throw refusal(
        place,
        `the role ${code(word)} cannot be imported`,
        "remove the message, and append it to the rendered ones in your code",
      );
    this.warn(developerWarning(place));
    return { kind: "role", role: "system" };
  }

  private checkPrinted(
    { value }: Extract<Piece, { kind: "print" }>,
    next: Piece | undefined,
  ): void {
    const isRoleLine =
      value.kind === "path" &&
      /role$/i.test(value.keys.at(-1) ?? "") &&
      next?.kind === "text" &&
      /^[ \t]*:[ \t]*\n/.test(next.text);
    if (!isRoleLine) return;
    const hint =
      "for past turns, let the loop hold only `{{item.role}}:` and `{{item.content}}`, each on its own line";
    throw refusal(value.place, "a role that comes from an input cannot be imported", hint);
  }

  private checkAfterHistory(place: Place, rest: readonly Piece[]): void {
    const next = rest.find((piece) => !isBlank(piece));
    const isLoose =
      next?.kind === "text"
        ? !this.pattern.test(next.text.trimStart().replace(/\n.*/s, ""))
        : next?.kind === "print";
    if (!isLoose) return;
    const message =
      "the text after these turns has no role line, so it is a new message, in the role from before them";
    this.warn(
      warning(
        "import-difference",
        message,
        "if it belongs to another role, write `{{@role user}}` before it",
        place(),
      ),
    );
  }
}
