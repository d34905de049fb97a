// Version files that a registry's index does not list.

import { neighbours } from "../compat/versioning.js";
import { loadPrompt } from "../prompt/load.js";
import { type History, UNLISTED_HINT } from "../registry/folder-writer.js";
import { unique } from "../support/collections.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { own } from "../support/json.js";
import { understatement } from "./version-chooser.js";
import { bindingReleases } from "./yanked.js";

export function unlistedWarning(name: string, version: string): Diagnostic {
  return warning(
    "unlisted-version",
    `the registry has a file for ${code(name)} ${version}, but \`index.json\` does not list it, so nobody can install it`,
    UNLISTED_HINT,
  );
}

/** Versions from two branches were never judged beside each other, nor a yanked one and its successor. */
export async function listingWarnings(
  name: string,
  history: History,
  added: readonly string[],
): Promise<Diagnostic[]> {
  const published = bindingReleases(history.index);
  const warnings: Diagnostic[] = [];
  const offered = added.filter(
    (version) => own(history.index.versions, version)?.yanked === undefined,
  );
  const followers = offered.flatMap((version) => neighbours(version, published).higher ?? []);
  for (const version of unique([...offered, ...followers])) {
    const { lower } = neighbours(version, published);
    if (lower === undefined) continue;
    const [before, after] = [
      loadPrompt(name, await history.read(lower)),
      loadPrompt(name, await history.read(version)),
    ];
    const fault = understatement(name, before, after, () => "");
    if (fault)
      warnings.push(
        warning("understated-change", fault.message, "publish a version that has both changes"),
      );
  }
  return warnings;
}
