// Renders a skeleton for a call, to learn which messages it gets.

import type { Role } from "../../runtime/typescript/rendering/chat.js";
import { LIMITS } from "../support/limits.js";
import { Calls } from "./calls.js";
import { type Part, skeletonOf, startsMessage, type Test } from "./message-skeleton.js";
import type { EntrypointInterface } from "./prompt-interface.js";

export interface Turn {
  /** `history` stands for all the messages that a caller's list puts here. */
  role: Role | "history";
  /** That list, as a tag would name it. */
  input?: string;
}

/** Where an item is in the nearest list. */
interface Position {
  first: boolean;
  last: boolean;
}

const ONLY: Position = { first: true, last: true };

/** Three items show all that a longer list would. */
const SEVERAL: Position[] = [
  { first: true, last: false },
  { first: false, last: false },
  { first: false, last: true },
];

export class Rehearsal {
  private budget: number = LIMITS.rehearsedSteps;
  private readonly call: Calls;
  private turns: Turn[] = [];
  private role: Role = "user";
  /** A message with no text is left out. */
  private hasText = false;

  constructor(call: Calls) {
    this.call = call;
  }

  /** For the present call. Undefined once too many have been tried. */
  turnsOf(skeleton: readonly Part[]): Turn[] | undefined {
    [this.turns, this.role, this.hasText] = [[], "user", false];
    this.run(skeleton, ONLY);
    return this.budget < 0 ? undefined : this.turns;
  }

  private run(parts: readonly Part[], position: Position): void {
    if ((this.budget -= parts.length) < 0) return;
    for (const part of parts) if (!this.hasText || startsMessage(part)) this.part(part, position);
  }

  private part(part: Part, position: Position): void {
    const { call } = this;
    switch (part.op) {
      case "text":
      case "value":
        this.hasText = part.op === "text" || call.hasText(part.place);
        if (this.hasText) this.turns.push({ role: this.role });
        return;
      case "role":
        [this.role, this.hasText] = [part.role, false];
        return;
      case "history":
        this.hasText = false;
        if (call.isOn(part.place)) {
          const name = part.place.join(".");
          this.turns.push({ role: "history", input: part.isReversed ? `reversed(${name})` : name });
        }
        return;
      case "section":
        for (const inner of this.passes(part, position)) this.run(part.body, inner);
        return;
      case "choice": {
        const files = new Map(part.files);
        const name = call.fileNamed(part.place, Array.from(files.keys()));
        if (name !== undefined) this.run(files.get(name) ?? [], position);
      }
    }
  }

  private passes(section: Extract<Part, { op: "section" }>, position: Position): Position[] {
    const { test, inverted, loops } = section;
    if (this.holds(test, position) === inverted) return [];
    if (!loops || typeof test === "string") return [position];
    return this.call.hasSeveral(test.place) ? SEVERAL : [ONLY];
  }

  private holds(test: Test, position: Position): boolean {
    if (typeof test !== "string")
      return this.call.isOn(test.place) || (test.isOnByDefault && this.call.isAbsent(test.place));
    return test === "always" || (test === "index" ? !position.first : position[test]);
  }
}

/** Each order of messages that some call gets, when it gives text for its required inputs. */
export function possibleTurns(entrypoint: EntrypointInterface): Turn[][] {
  const [skeleton, calls] = [skeletonOf(entrypoint), new Calls(entrypoint)];
  const rehearsal = new Rehearsal(calls);
  const orders = new Map<string, Turn[]>();
  do {
    const turns = rehearsal.turnsOf(skeleton);
    if (!turns) break;
    if (!calls.givesBlanks) orders.set(turns.map(({ role }) => role).join(), turns);
  } while (calls.advance());
  return Array.from(orders.values());
}
