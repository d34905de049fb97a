// Whether the lockfile still answers what the manifest asks.

import { type LockEntry, type Lockfile, LOCKFILE_NAME } from "../project/lockfile.js";
import type { Dependency, RegistryDependency } from "../project/manifest.js";
import { isInRange } from "../prompt/range.js";
import { formatRef } from "../prompt/ref.js";
import type { Listing } from "../registry/registry.js";
import { code, SufleurError } from "../support/errors.js";
import { own } from "../support/json.js";

export function fromRegistries(dependencies: readonly Dependency[]): RegistryDependency[] {
  return dependencies.filter((dependency) => dependency.kind === "registry");
}

export function isSamePrompt({ key, ref }: RegistryDependency, entry: LockEntry): boolean {
  return (entry.package ?? key) === formatRef(ref);
}

export function disagreement(
  dependency: RegistryDependency,
  entry: LockEntry | undefined,
): string | undefined {
  const { key, ref, range } = dependency;
  if (!entry) return `${code(key)} is in \`sufleur.yaml\`, but is not locked`;
  if (!isSamePrompt(dependency, entry)) {
    return `${code(key)} is locked to ${code(entry.package ?? key)}, but \`sufleur.yaml\` asks for ${code(formatRef(ref))}`;
  }
  const fits = isInRange(entry.version, range);
  if (fits && entry.constraint === range) return undefined;
  const locked = fits
    ? `was locked for ${code(entry.constraint)}`
    : `is locked to ${entry.version}`;
  return `${code(key)} ${locked}, but \`sufleur.yaml\` asks for ${code(range)}`;
}

export function outOfDate(reason: string): SufleurError {
  return new SufleurError(
    `\`${LOCKFILE_NAME}\` is out of date: ${reason}`,
    "run `sufleur install` and commit the lockfile",
  );
}

export function missingLockfile(): SufleurError {
  return new SufleurError(
    `there is no \`${LOCKFILE_NAME}\``,
    "run `sufleur install` and commit the lockfile",
  );
}

export function requireAgreement(
  dependencies: readonly RegistryDependency[],
  lock: Lockfile,
): void {
  for (const dependency of dependencies) {
    const reason = disagreement(dependency, lock.get(dependency.key));
    if (reason !== undefined) throw outOfDate(reason);
  }
  const keys = new Set(dependencies.map(({ key }) => key));
  const stray = Array.from(lock.keys()).find((key) => !keys.has(key));
  if (stray !== undefined)
    throw outOfDate(
      `${code(stray)} is locked, but \`sufleur.yaml\` does not ask a registry for it`,
    );
}

/** Whether an index has the locked version, and with the locked content as far as that is known. */
export function isAsListed({ version, content_sha }: LockEntry, listing: Listing): boolean {
  const listed = own(listing, version);
  return !!listed && (content_sha ?? listed.content_sha) === listed.content_sha;
}

/** The reason, by key, for each prompt whose locked version is yanked. */
export function lockedYanks(
  dependencies: readonly RegistryDependency[],
  lock: Lockfile,
  listings: ReadonlyMap<string, Listing>,
): Map<string, string> {
  return new Map(
    dependencies.flatMap((dependency) => {
      const [entry, listing] = [lock.get(dependency.key), listings.get(dependency.key)];
      if (!entry || !listing || !isSamePrompt(dependency, entry)) return [];
      const reason = own(listing, entry.version)?.yanked;
      return reason === undefined ? [] : [[dependency.key, reason]];
    }),
  );
}
