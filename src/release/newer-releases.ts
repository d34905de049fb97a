// What to say of a source folder whose `version` is behind the registry.

import compare from "semver/functions/compare.js";
import { type Diagnostic, diagnosticOf, warning } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import type { VersionChooser } from "./version-chooser.js";

/** For a folder that is published as it is, where `publish` therefore does nothing. */
export async function supersededWarnings(
  name: string,
  version: string,
  versions: VersionChooser,
): Promise<Diagnostic[]> {
  const latest = versions.releaseAbove(version);
  try {
    if (latest === undefined || (await versions.isUnchanged(latest))) return [];
  } catch (error) {
    // A damaged release does not make this one any less published.
    if (error instanceof SufleurError)
      return [diagnosticOf("unreadable-registry", error, "warning")];
    throw error;
  }
  return [
    warning(
      "newer-release",
      `${code(name)} has a newer release, ${latest}, whose content differs from this folder's`,
      `to roll back to this folder, set \`version: ${latest}\` in \`prompt.yaml\` and run \`sufleur publish --bump\``,
    ),
  ];
}

/** For a folder that `--bump` takes from `written` to the new number `version`. */
export function behindWarnings(
  name: string,
  written: string,
  version: string,
  versions: VersionChooser,
): Diagnostic[] {
  const [base, latest] = [versions.baseOf(version), versions.releaseAbove(version)];
  const warnings: Diagnostic[] = [];
  if (base !== undefined && compare(base, written) > 0) {
    warnings.push(
      warning(
        "newer-release",
        `the folder of ${code(name)} was at ${written}, but ${version} follows ${base}, and undoes any edit of ${base} that the folder lacks`,
        `see what changes with ${code(`sufleur diff ${name}@${base} DIR`)}, and bring any lost edit into the folder`,
      ),
    );
  }
  if (latest !== undefined) {
    warnings.push(
      warning(
        "newer-release",
        `${code(name)} ${version} is a backport, so ${latest} stays the latest release`,
        `to follow that release, set \`version: ${latest}\` in \`prompt.yaml\` and run \`sufleur publish --bump\``,
      ),
    );
  }
  return warnings;
}
