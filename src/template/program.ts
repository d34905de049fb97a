// What a prompt's templates compile to. Both printers and the interpreter follow these steps, so
// every decision about white space and inheritance is made once, before them.

import type { Role } from "../../runtime/typescript/rendering/chat.js";
import type { Json } from "../support/json.js";
import { type Name, picksItem } from "./names.js";
import type { Annotations, Span } from "./tree.js";

export interface Call {
  op: "call";
  unit: Unit;
  /** Added to the caller's own indentation. Undefined where the callee gets none. */
  indent: string | undefined;
}

/** A tag that looks a name up, and where it was written. */
export interface Use extends Span {
  name: Name;
  annotations: Annotations;
  file: string;
  /** A default that cannot be filled in beforehand, since what should hold it may be absent too. */
  fallback?: Json;
}

export type Step =
  | { op: "text"; text: string }
  // The indentation that the unit was called with.
  | { op: "indent" }
  | (Use & { op: "value"; raw: boolean })
  | (Use & { op: "section"; inverted: boolean; body: Step[] })
  | (Use & { op: "dynamic"; choices: Map<string, Call> })
  // A section whose text goes through the caller's function.
  | (Use & { op: "lambda"; body: Call })
  | (Use & { op: "messages" })
  | (Use & { op: "media" })
  | { op: "cache" }
  | { op: "role"; role: Role }
  | Call;

/** One function in generated code. */
export interface Unit {
  file: string;
  steps: Step[];
  /** Whether any caller indents it. */
  indented: boolean;
  /** Whether it can reach itself, and so has to count its depth. */
  recursive: boolean;
  /** Whether it can start a message. */
  chat: boolean;
  /** Whether it can insert a caller's messages. */
  history: boolean;
  /** Whether it can make a message of several parts. */
  multipart: boolean;
}

export interface Program {
  units: Unit[];
  entrypoints: Map<string, Unit>;
  /** Whether any tag asks for a list's item itself, or for its position. */
  usesItems: boolean;
  /** Whether any tag has a `../`. */
  usesLevels: boolean;
  /** Whether it has a `@cache`. */
  usesCache: boolean;
}

/** Whether a tag takes an item of a list, which no test of the required inputs covers. */
export function needsItem({ name, annotations }: Use): boolean {
  const isPicked = name.kind === "call" && picksItem(name.transform) && name.rest.length === 0;
  return !annotations.optional && (isPicked || name.kind === "item");
}

export function allSteps(steps: readonly Step[], found: Step[] = []): Step[] {
  for (const step of steps) {
    found.push(step);
    if (step.op === "section") allSteps(step.body, found);
    else if (step.op === "lambda") found.push(step.body);
    else if (step.op === "dynamic") for (const call of step.choices.values()) found.push(call);
  }
  return found;
}
