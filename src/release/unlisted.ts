// Version files that a registry's index does not list.

import { neighbours } from "../compat/versioning.js";
import { type History, UNLISTED_HINT } from "../registry/folder-writer.js";
import { unique } from "../support/collections.js";
import { code, SufleurError } from "../support/errors.js";
import { own } from "../support/json.js";
import { understatement } from "./honest-version.js";
import { bindingReleases } from "./yanked.js";

export function unlistedWarning(name: string, version: string): SufleurError {
  return new SufleurError(
    `the registry has a file for ${code(name)} ${version}, but \`index.json\` does not list it, so nobody can install it`,
    UNLISTED_HINT,
  );
}

/** Versions from two branches were never judged beside each other, nor a yanked one and its successor. */
export async function listingWarnings(
  name: string,
  history: History,
  added: readonly string[],
): Promise<SufleurError[]> {
  const published = bindingReleases(history.index);
  const warnings: SufleurError[] = [];
  const offered = added.filter(
    (version) => own(history.index.versions, version)?.yanked === undefined,
  );
  const followers = offered.flatMap((version) => neighbours(version, published).higher ?? []);
  for (const version of unique([...offered, ...followers])) {
    const { lower } = neighbours(version, published);
    if (lower === undefined) continue;
    const [before, after] = [await history.read(lower), await history.read(version)];
    const fault = understatement(name, before, after, () => "");
    if (fault)
      warnings.push(new SufleurError(fault.message, "publish a version that has both changes"));
  }
  return warnings;
}
