import type { Location } from "./location.js";
import { displayPath } from "./paths.js";
import { redact } from "./secrets.js";

/** Something wrong with the user's input or surroundings, as opposed to a bug. */
export class SufleurError extends Error {
  readonly hint: string;
  readonly location: Location | undefined;

  constructor(message: string, hint: string, location?: Location) {
    super(message);
    this.hint = hint;
    this.location = location;
  }
}

/** The command line itself is wrong. */
export class UsageError extends SufleurError {}

/** A literal inside a message: in backticks, on one line, and of readable length. */
export function code(text: string): string {
  const safe = redact(text);
  const short = safe.length > 200 ? `${safe.slice(0, 200)}…` : safe;
  return `\`${short.replaceAll("\n", "\\n")}\``;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** The `code` of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What a step gives, or what is wrong with the user's input. A bug is still thrown. */
export function orFailure<Result>(step: () => Result): Result | SufleurError {
  try {
    return step();
  } catch (error) {
    if (error instanceof SufleurError) return error;
    throw error;
  }
}

export function shownPath(path: string): string {
  return code(displayPath(path));
}
