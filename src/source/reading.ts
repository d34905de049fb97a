import type { Diagnostic } from "../support/diagnostic.js";
import { orFailure, SufleurError } from "../support/errors.js";
import type { Files } from "./files.js";

/** One reading of a source folder. It notes each fault and goes on, so that `check` can list them all. */
export class Reading {
  readonly files: Files;
  readonly folder: string;
  /** What leaves the prompt incomplete. */
  readonly faults: SufleurError[] = [];
  /** What does not. */
  readonly diagnostics: Diagnostic[] = [];
  /** The folders in `include` and the files that a `$ref` names, whether they exist or not. */
  readonly sharedPaths = new Set<string>();

  constructor(files: Files, folder: string) {
    this.files = files;
    this.folder = folder;
  }

  /** Undefined where the step fails. */
  attempt<Result>(step: () => Result): Result | undefined {
    const result = orFailure(step);
    if (!(result instanceof SufleurError)) return result;
    this.faults.push(result);
    return undefined;
  }
}
