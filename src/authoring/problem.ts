import { type Diagnostic, type Position, SufleurError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";

export interface Problem extends Diagnostic {
  rule: string;
  position: Position;
}

/** What is learnt in reading a source folder, besides its content. */
export interface Notes {
  /** For `check`. None of them stops the reading. */
  problems: Problem[];
  /** The folders in `include` and the files that a `$ref` names, whether they exist or not. */
  sharedPaths: Set<string>;
}

export function startOf(path: string): Position {
  return { file: displayPath(path), line: 1, column: 1 };
}

/** `place` is the file or folder to blame where the fault has no position. */
export function problemOf(
  severity: Problem["severity"],
  rule: string,
  { message, hint, position }: Pick<SufleurError, "message" | "hint" | "position">,
  place = ".",
): Problem {
  return { severity, rule, message, hint, position: position ?? startOf(place) };
}

/** Runs one step of reading. `check` notes a failure and goes on; everything else stops at it. */
export type Attempt = <Result>(step: () => Result) => Result | undefined;

export function notingFailures(
  problems: Problem[],
  folder: string,
  rule = "invalid-file",
): Attempt {
  return (step) => {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof SufleurError)) throw error;
      problems.push(problemOf("error", rule, error, folder));
      return undefined;
    }
  };
}

/** A shared file is checked once for each prompt that uses it, and a partial for each entrypoint. */
export function distinctProblems(problems: readonly Problem[]): Problem[] {
  return Array.from(new Map(problems.map((one) => [JSON.stringify(one), one])).values());
}

export function errorCount(problems: readonly Diagnostic[]): number {
  return problems.filter(({ severity }) => severity === "error").length;
}
