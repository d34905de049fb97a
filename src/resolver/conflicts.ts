// Merges the two sides of a conflicted lockfile. Where they differ, the registry says which is right.

import compare from "semver/functions/compare-loose.js";
import type { LockEntry, Lockfile } from "../project/lockfile.js";
import type { RegistryDependency } from "../project/manifest.js";
import type { Listing } from "../registry/registry.js";
import { present } from "../support/collections.js";
import { type Warn, warning } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { own } from "../support/json.js";
import { disagreement, isAsListed } from "./agreement.js";
import { entryFor, mismatch, type PlanOptions } from "./plan.js";

interface MergeOptions {
  /** By key, for the prompts whose registry has an index within reach. */
  listings: (dependencies: RegistryDependency[]) => Promise<ReadonlyMap<string, Listing>>;
  fetch: PlanOptions["fetch"];
  warn: Warn;
}

/** The entries that still fit, highest first. */
function candidatesFor(dependency: RegistryDependency, sides: readonly Lockfile[]): LockEntry[] {
  return sides
    .flatMap((side) => side.get(dependency.key) ?? [])
    .filter((entry) => disagreement(dependency, entry) === undefined)
    .sort((a, b) =>
      a.status === "DRAFT" || b.status === "DRAFT" ? 0 : compare(b.version, a.version),
    );
}

function isSameLock(one: LockEntry | undefined, other: LockEntry | undefined): boolean {
  return !!one && !!other && one.version === other.version && !mismatch(one, other);
}

function noSideFits(key: string, version: string): SufleurError {
  return new SufleurError(
    `the registry does not have ${code(key)} ${version} as either side of the lockfile locked it`,
    "merge the registry first; to take what it has now, delete the prompt's entry from both sides of the lockfile, and run this again",
  );
}

function chooseListed(key: string, entries: LockEntry[], listing: Listing, warn: Warn): LockEntry {
  const highest = present(entries[0]);
  const listed = entries.filter((entry) => isAsListed(entry, listing));
  const best =
    listed.find(({ version }) => own(listing, version)?.yanked === undefined) ?? listed[0];
  if (!best) throw noSideFits(key, highest.version);
  if (best.version !== highest.version && !listed.includes(highest)) {
    warn(
      warning(
        "replaced-version",
        `the registry does not have ${code(key)} ${highest.version} as one side locked it, so the other side's ${best.version} is kept`,
        `once the merged prompt is published, run ${code(`sufleur update ${key}`)}`,
      ),
    );
  }
  return best;
}

/** With no index to read, only one number with two contents is worth a request. */
async function chooseFetched(
  dependency: RegistryDependency,
  entries: LockEntry[],
  fetch: MergeOptions["fetch"],
): Promise<LockEntry> {
  const [first, second] = [present(entries[0]), entries[1]];
  const { version, status } = first;
  if (status === "DRAFT" || second?.version !== version) return first;
  const [served] = await fetch([{ ref: dependency.ref, range: version, orYanked: version }]);
  const found = entryFor(dependency, present(served));
  const best = entries.find((entry) => isSameLock(entry, found));
  if (!best) throw noSideFits(dependency.key, version);
  return best;
}

export async function mergeLockfiles(
  dependencies: readonly RegistryDependency[],
  sides: readonly Lockfile[],
  { listings, fetch, warn }: MergeOptions,
): Promise<Lockfile> {
  const merged = new Map<string, LockEntry>();
  const disputed: RegistryDependency[] = [];
  for (const dependency of dependencies) {
    const [first, second] = candidatesFor(dependency, sides);
    if (first) merged.set(dependency.key, first);
    if (first && !isSameLock(first, second)) disputed.push(dependency);
  }
  const known = await listings(disputed);
  for (const dependency of disputed) {
    const { key } = dependency;
    const [entries, listing] = [candidatesFor(dependency, sides), known.get(key)];
    const isListed = listing && entries.every(({ content_sha }) => content_sha !== undefined);
    merged.set(
      key,
      isListed
        ? chooseListed(key, entries, listing, warn)
        : await chooseFetched(dependency, entries, fetch),
    );
  }
  return merged;
}
