// What is read in a reply and where, or why a part of it cannot be read.

export const MAX_NESTING = 64;

export class Unreadable extends Error {
  readonly reason: string | undefined;

  constructor(message: string, reason?: string) {
    super(message);
    this.reason = reason;
  }
}

export class CutOff extends Unreadable {
  constructor(part = "JSON") {
    super(`the reply is cut off before its ${part} ends`);
  }
}

export function tooDeep(): Unreadable {
  return new Unreadable(`the JSON is nested more than ${MAX_NESTING} levels deep`, "too-deep");
}

export function tooTangled(): Unreadable {
  return new Unreadable("the reply has too many stray values, brackets or quotes", "too-tangled");
}

export interface Reading {
  value: unknown;
  repairs: string[];
}

export const ANSWER_WORDS =
  "answer|result|output|response|value|total|sum|count|score|rating|grade|verdict|decision|" +
  "label|category|classification|sentiment|solution";

/** How far a value is set apart from the prose. */
export const PLACES = { sentence: 0, line: 1, fence: 2, jsonFence: 3 };
