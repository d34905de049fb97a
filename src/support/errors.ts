import { redact } from "./secrets.js";

export interface Position {
  file: string;
  line: number;
  column: number;
  /** The line itself. Left out where a file may hold a secret. */
  source?: string;
}

/** Something wrong with the user's input or surroundings, as opposed to a bug. */
export class SufleurError extends Error {
  readonly hint: string;
  readonly position: Position | undefined;

  constructor(message: string, hint: string, position?: Position) {
    super(message);
    this.hint = hint;
    this.position = position;
  }
}

/** Something to tell the user that does not stop the work. */
export interface Diagnostic extends Pick<SufleurError, "message" | "hint" | "position"> {
  severity: "error" | "warning";
}

export function asWarning({ message, hint, position }: Omit<Diagnostic, "severity">): Diagnostic {
  return { severity: "warning", message, hint, position };
}

/** Takes a warning from a layer that cannot print. */
export type Warn = (warning: SufleurError) => void;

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

export function positionAt(file: string, text: string, offset: number): Required<Position> {
  let line = 1;
  let start = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) {
    line++;
    start = at + 1;
  }
  const end = text.indexOf("\n", start);
  const source = text.slice(start, end < 0 ? text.length : end).replace(/\r$/, "");
  return { file, line, column: Array.from(text.slice(start, offset)).length + 1, source };
}

/** The `code` of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
