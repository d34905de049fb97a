import SemVer from "semver/classes/semver.js";
import type { Bump } from "./rules.js";

/** The lowest version after `base` that tells the truth about a change, by npm's caret rules. */
export function lowestVersionFor(base: string, bump: Bump): string {
  const { major, minor, patch } = new SemVer(base);
  if (bump === "major" && major > 0) return `${major + 1}.0.0`;
  const movesMinor = major > 0 ? bump === "minor" : bump === "major" && minor > 0;
  return movesMinor ? `${major}.${minor + 1}.0` : `${major}.${minor}.${patch + 1}`;
}

/** A prerelease counts as the release that it leads to. */
export function isBumpEnough(base: string, next: string, bump: Bump): boolean {
  return new SemVer(next).compareMain(lowestVersionFor(base, bump)) >= 0;
}

/** The releases on either side of a version. Prereleases promise nothing, so they are passed over. */
export function neighbours(
  version: string,
  published: readonly string[],
): { lower: string | undefined; higher: string | undefined } {
  const releases = published
    .map((one) => new SemVer(one))
    .filter(({ prerelease }) => prerelease.length === 0)
    .sort((a, b) => a.compare(b));
  return {
    lower: releases.findLast((one) => one.compareMain(version) < 0)?.version,
    higher:
      new SemVer(version).prerelease.length > 0
        ? undefined
        : releases.find((one) => one.compareMain(version) > 0)?.version,
  };
}
