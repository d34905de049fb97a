// What a yank means for a prompt's authors.

import compare from "semver/functions/compare.js";
import prerelease from "semver/functions/prerelease.js";
import { isBumpEnough } from "../compat/versioning.js";
import type { History } from "../registry/folder-writer.js";
import type { Index } from "../registry/registry.js";
import { yankNotice } from "../registry/yanks.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { own } from "../support/json.js";

function releasesIn({ versions }: Index): string[] {
  return Object.keys(versions)
    .filter((version) => prerelease(version) === null)
    .sort(compare);
}

function shareCaretRange(one: string, other: string): boolean {
  return !(compare(one, other) < 0
    ? isBumpEnough(one, other, "major")
    : isBumpEnough(other, one, "major"));
}

/**
 * The releases that a new one must be a fair step from, in ascending order. What a yanked release
 * added may be taken back. But the first of a caret range stays, as all its callers began there.
 */
export function bindingReleases(index: Index): string[] {
  return releasesIn(index).filter((version, at, all) => {
    const previous = all[at - 1];
    const isFirst = previous === undefined || !shareCaretRange(previous, version);
    return isFirst || own(index.versions, version)?.yanked === undefined;
  });
}

/** For a folder whose `version` is a yanked one. */
export function yankedFolderWarnings(name: string, version: string, index: Index): Diagnostic[] {
  const reason = own(index.versions, version)?.yanked;
  if (reason === undefined) return [];
  const hint = "once the folder is corrected, `sufleur publish --bump` gives it a new number";
  return [warning("yanked-version", yankNotice(name, version, reason), hint)];
}

/** Says so where those who locked a yanked release have none to move to. */
export function strandedWarnings(name: string, { index }: History, yanked: string): Diagnostic[] {
  const hasOther = releasesIn(index).some(
    (version) =>
      own(index.versions, version)?.yanked === undefined && shareCaretRange(version, yanked),
  );
  if (hasOther || prerelease(yanked) !== null) return [];
  return [
    warning(
      "yanked-version",
      `${code(name)} has no other release that is compatible with ${yanked}, so \`update\` cannot move off it`,
      "publish a corrected version with `sufleur publish --bump`",
    ),
  ];
}

export function unlistedYankWarning(name: string, version: string, index: Index): Diagnostic {
  const cause =
    own(index.versions, version)?.yanked === undefined
      ? `has no ${code(`${version}.yanked`)}, but \`index.json\` still calls it yanked, so a URL of this registry withholds it`
      : "was yanked, but `index.json` has lost that, so it can be chosen from a URL of this registry";
  return warning(
    "unlisted-yank",
    `${code(name)} ${version} ${cause}`,
    "run `sufleur publish --reindex`; a merge does this, and so does a `publish` by an earlier sufleur",
  );
}
