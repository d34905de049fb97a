// What the indexes of folder and URL registries say of a project's prompts.

import type { Lockfile } from "../project/lockfile.js";
import type { RegistryDependency } from "../project/manifest.js";
import type { Project } from "../project/project.js";
import { isRemote } from "../project/registry-address.js";
import type { Listing } from "../registry/registry.js";
import { yankNotice } from "../registry/yanks.js";
import { isAsListed } from "../resolver/agreement.js";
import { warning } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { own } from "../support/json.js";
import { report } from "../terminal/output.js";
import { type GlobalOptions, useRegistries } from "./common.js";

/** By key. A prompt with no index is left out, and so is one behind a URL if `offline`. */
export async function readListings(
  project: Project,
  dependencies: readonly RegistryDependency[],
  options: GlobalOptions & { offline?: boolean },
): Promise<Map<string, Listing>> {
  const asked = dependencies.filter(({ ref }) => {
    const address = project.manifest.registries.get(ref.workspace);
    return address !== undefined && !(options.offline && isRemote(address));
  });
  if (asked.length === 0) return new Map();
  const { askRegistries } = await import("../resolver/ask.js");
  const questions = asked.map(({ ref }) => ({ ref, range: "*" }));
  const listings = await useRegistries(project, options, "Reading indexes", (open) =>
    askRegistries(open, questions, (registry, wanted) =>
      registry.listings(wanted.map(({ name }) => name)),
    ),
  );
  return new Map(
    asked.flatMap(({ key }, index) => {
      const listing = listings[index];
      return listing ? [[key, listing]] : [];
    }),
  );
}

/** `stuck` is for a version that was kept only because its range has no other. */
export function warnOfYank(
  key: string,
  version: string,
  reason: string,
  stuck?: { latest: string | null | undefined },
): void {
  let hint = `to move off it, run ${code(`sufleur update ${key}`)}`;
  if (stuck)
    hint = stuck.latest
      ? `its range has no other version; to move the range, run ${code(`sufleur update ${key} --latest`)}`
      : "it has no release that is not yanked; ask its authors to publish a new version";
  report(warning("yanked-version", yankNotice(key, version, reason), hint));
}

/** A folder takes no request to read, so what the cache gave is held against it too. */
export async function warnOfCached(
  project: Project,
  dependencies: readonly RegistryDependency[],
  lock: Lockfile,
): Promise<void> {
  let listings: Map<string, Listing>;
  try {
    listings = await readListings(project, dependencies, { offline: true });
  } catch (error) {
    // The cache has all that the install needs.
    if (!(error instanceof SufleurError)) throw error;
    report(
      warning(
        "unreadable-registry",
        `cannot look for yanked versions: ${error.message}`,
        error.hint,
      ),
    );
    return;
  }
  for (const [key, listing] of listings) {
    const entry = lock.get(key);
    const listed = entry && own(listing, entry.version);
    if (!entry || !listed) continue;
    if (listed.yanked !== undefined) warnOfYank(key, entry.version, listed.yanked);
    if (isAsListed(entry, listing)) continue;
    report(
      warning(
        "replaced-version",
        `${code(key)} ${entry.version} has other content in its registry than was locked, so an install without this cache fails`,
        `to accept the registry's content, run ${code(`sufleur update ${key}`)}`,
      ),
    );
  }
}
