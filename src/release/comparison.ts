// What `diff` finds between two versions, either of which may be a source folder.

import { compareVersions } from "../compat/compare.js";
import { type Bump, type ContractChange, requiredBump } from "../compat/rules.js";
import { diffTexts } from "../compat/text-diff.js";
import { inferenceWarnings } from "../legacy/next-version.js";
import { switchedNameWarnings } from "../legacy/switched-names.js";
import { type LoadedPrompt, loadPrompt } from "../prompt/load.js";
import type { PromptVersion } from "../prompt/version.js";
import { promptOf, type Source } from "../source/load.js";
import { type Diagnostic, diagnosticOf, warning } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { draftAfter, loadDraft } from "./draft.js";
import { type ExampleChange, exampleChanges } from "./example-changes.js";

export type Side = PromptVersion | Source;

export interface Comparison {
  bump: Bump;
  changes: ContractChange[];
  /** A unified diff of the files. */
  diff: string;
  /** The examples whose rendered text changes. Undefined where there are no examples. */
  examples: ExampleChange[] | undefined;
  warnings: Diagnostic[];
}

export function isSource(side: Side): side is Source {
  return "files" in side;
}

/** Beside a published version, a folder is what it would be published as. */
function beside(other: Side, side: Side, name: string | undefined): LoadedPrompt {
  if (!isSource(side)) return loadPrompt(name ?? side.content.name, side);
  return isSource(other) ? promptOf(side) : loadDraft(draftAfter(other, side), side);
}

export function descriptionWarning(name: string): Diagnostic {
  return warning(
    "description-only",
    `only the description of ${code(name)} has changed, which needs no new version`,
    "it is published with the next change; to publish it now, raise `version` in `prompt.yaml` yourself",
  );
}

/** `name` is the one that findings spell generated names by. */
export async function compareSides(
  one: Side,
  other: Side,
  name: string | undefined,
): Promise<Comparison> {
  const [before, after] = [beside(other, one, name), beside(one, other, name)];
  const found = compareVersions(before, after, name);
  // A description is no part of the content, so `publish` makes no version for it alone.
  const isOnlyDescribed =
    isSource(other) && found.length === 1 && before.description !== after.description;
  const changes = isOnlyDescribed ? [] : found;
  const warnings = isSource(one) ? [] : inferenceWarnings(one, after);
  if (isOnlyDescribed && !isSource(one) && one.content.version === after.content.version)
    warnings.push(descriptionWarning(name ?? other.key));
  if (isSource(other) && !isSource(one))
    warnings.push(...switchedNameWarnings(name ?? other.key, after.content, other.content));
  let examples: ExampleChange[] | undefined;
  try {
    for (const source of [other, one].filter(isSource))
      examples ??= await exampleChanges(source, before, after);
  } catch (error) {
    // The bump does not depend on the examples.
    if (!(error instanceof SufleurError)) throw error;
    warnings.push(diagnosticOf("invalid-example", error, "warning"));
  }
  return {
    bump: requiredBump(changes),
    changes,
    diff: await diffTexts(before, after),
    examples,
    warnings,
  };
}
