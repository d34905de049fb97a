// All that sufleur has to say of a user's files, in a terminal, on GitHub or on the preview page.

import { count, type SufleurError } from "./errors.js";
import type { Location } from "./location.js";

/** Programs match on these names, so none may change. `docs/checking.md` explains those of `check`. */
export type Rule =
  | "annotation"
  | "changed-value"
  | "decision-prompt"
  | "description-only"
  | "directive"
  | "earlier-inference"
  | "empty-file"
  | "empty-registry"
  | "empty-tag"
  | "failure"
  | "go-cli-difference"
  | "hidden-media"
  | "import-difference"
  | "invalid-default"
  | "invalid-example"
  | "invalid-file"
  | "invalid-parameter"
  | "invalid-schema"
  | "link-as-text"
  | "loose-lock"
  | "missing-file"
  | "missing-partial"
  | "missing-schema"
  | "name-changed"
  | "near-miss"
  | "never-rendered"
  | "new-library"
  | "newer-release"
  | "notice"
  | "other-language"
  | "refused-parameter"
  | "refused-tool"
  | "refused-turn"
  | "replaced-version"
  | "schema-too-large"
  | "shadowed-file"
  | "shadowed-key"
  | "slow-pattern"
  | "syntax"
  | "undeclared-input"
  | "understated-change"
  | "undescribed-field"
  | "unenforced-keyword"
  | "unlisted-version"
  | "unlisted-yank"
  | "unreachable-output"
  | "unreadable-registry"
  | "unused-input"
  | "unwatched-file"
  | "wrong-type"
  | "yanked-version";

export interface Diagnostic {
  rule: Rule;
  severity: "error" | "warning";
  message: string;
  hint: string;
  /** Undefined for what is about no file. */
  location: Location | undefined;
}

/** Takes a warning from a layer that cannot print. */
export type Warn = (warning: Diagnostic) => void;

export function error(rule: Rule, message: string, hint: string, location?: Location): Diagnostic {
  return { rule, severity: "error", message, hint, location };
}

export function warning(
  rule: Rule,
  message: string,
  hint: string,
  location?: Location,
): Diagnostic {
  return { rule, severity: "warning", message, hint, location };
}

/** For a failure that is reported, and does not stop the work. */
export function diagnosticOf(
  rule: Rule,
  { message, hint, location }: SufleurError,
  severity: Diagnostic["severity"] = "error",
): Diagnostic {
  return { rule, severity, message, hint, location };
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}

/** Such as "1 error and 2 warnings". */
export function tally(diagnostics: readonly Diagnostic[]): string {
  const errors = diagnostics.filter(isError).length;
  return `${count(errors, "error")} and ${count(diagnostics.length - errors, "warning")}`;
}

/** A shared file is checked once for each prompt that uses it, and a partial for each entrypoint. */
export function distinctDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return Array.from(new Map(diagnostics.map((one) => [JSON.stringify(one), one])).values());
}

export function inFileOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted(({ location: a }, { location: b }) => {
    if (!a || !b) return Number(!a) - Number(!b);
    if (a.file !== b.file) return a.file < b.file ? -1 : 1;
    return a.start.line - b.start.line || a.start.column - b.start.column;
  });
}
