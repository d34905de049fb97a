// Which version numbers tell the truth about a source folder, given what is published.

import SemVer from "semver/classes/semver.js";
import compare from "semver/functions/compare.js";
import { compareVersions } from "../compat/compare.js";
import { type Bump, type ContractChange, requiredBump } from "../compat/rules.js";
import { isBumpEnough, lowestVersionFor, neighbours } from "../compat/versioning.js";
import { contentSha } from "../prompt/digests.js";
import { type LoadedPrompt, loadPrompt } from "../prompt/load.js";
import type { PromptVersion } from "../prompt/version.js";
import type { History } from "../registry/folder-writer.js";
import type { Source } from "../source/load.js";
import { getOrCreate } from "../support/collections.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { own } from "../support/json.js";
import { displayPath } from "../support/paths.js";
import { draftAfter, loadDraft } from "./draft.js";
import { bindingReleases } from "./yanked.js";

const FIRST_VERSION = "0.1.0";

function isRelease(version: string): boolean {
  return new SemVer(version).prerelease.length === 0;
}

function listed(findings: readonly ContractChange[]): string {
  return findings.map(({ rule, message }) => `\n  ${rule}: ${message}`).join("");
}

/** The refusal of a step that is too small for its change. */
export function understatement(
  name: string,
  before: LoadedPrompt,
  after: LoadedPrompt,
  remedy: (lowest: string) => string,
): SufleurError | undefined {
  const [from, to] = [before.content.version, after.content.version];
  const findings = compareVersions(before, after, name);
  const bump = requiredBump(findings);
  if (isBumpEnough(from, to, bump)) return undefined;
  const reasons = findings.filter((one) => !isBumpEnough(from, to, one.bump));
  return new SufleurError(
    `${from} → ${to} is too small a step for ${code(name)}, which has a ${bump} change:${listed(reasons)}`,
    `${remedy(lowestVersionFor(from, bump))}, or pass \`--allow-breaking\``,
  );
}

export class VersionChooser {
  private readonly name: string;
  private readonly source: Source;
  private readonly history: History;
  private readonly published: string[];
  private readonly binding: string[];
  private readonly known = new Map<string, LoadedPrompt>();

  constructor(name: string, source: Source, history: History) {
    this.name = name;
    this.source = source;
    this.history = history;
    this.published = Object.keys(history.index.versions).sort(compare);
    this.binding = bindingReleases(history.index);
  }

  isPublished(version: string): boolean {
    return this.published.includes(version);
  }

  /** The published version that this number replaces or follows. */
  baseOf(version: string): string | undefined {
    return this.isPublished(version) ? version : neighbours(version, this.binding).lower;
  }

  /** The latest release, if it is above this number. */
  releaseAbove(version: string): string | undefined {
    return this.published.findLast(
      (one) => isRelease(one) && !this.isYanked(one) && compare(one, version) > 0,
    );
  }

  /** A yanked number is never used again. Above it, a fix also reaches a range that starts there. */
  pastYanked(version: string): string {
    const next = this.published.find((one) => isRelease(one) && compare(one, version) >= 0);
    return next === undefined || this.binding.includes(next)
      ? version
      : this.pastYanked(lowestVersionFor(next, "patch"));
  }

  /** What the folder would be published as, under a number. */
  async draft(version: string): Promise<PromptVersion> {
    const base = this.baseOf(version);
    return draftAfter(
      base === undefined ? undefined : await this.history.read(base),
      this.source,
      version,
    );
  }

  private async loadedDraft(version: string): Promise<LoadedPrompt> {
    return loadDraft(await this.draft(version), this.source);
  }

  private async loaded(version: string): Promise<LoadedPrompt> {
    const stored = await this.history.read(version);
    return getOrCreate(this.known, version, () => loadPrompt(this.name, stored));
  }

  async isUnchanged(version: string): Promise<boolean> {
    const stored = own(this.history.index.versions, version);
    return !!stored && stored.content_sha === contentSha((await this.draft(version)).content);
  }

  async bumpSince(base: string): Promise<Bump> {
    const [before, after] = [await this.loaded(base), await this.loadedDraft(base)];
    return requiredBump(compareVersions(before, after, this.name));
  }

  /** A range that takes one version takes its neighbours too, so a backport is judged both ways. */
  async understatements(version: string): Promise<SufleurError[]> {
    const { lower, higher } = neighbours(version, this.binding);
    const next = await this.loadedDraft(version);
    const faults = [
      lower &&
        understatement(
          this.name,
          await this.loaded(lower),
          next,
          (lowest) => `set \`version: ${this.pastYanked(lowest)}\` in \`prompt.yaml\``,
        ),
      higher &&
        understatement(
          this.name,
          next,
          await this.loaded(higher),
          () => `publish this after ${higher} instead`,
        ),
    ];
    return faults.filter((fault) => fault instanceof SufleurError);
  }

  /** Where the number is honest only because a release is yanked: some may still have that locked. */
  async yankedBreaks(version: string): Promise<Diagnostic[]> {
    const { lower } = neighbours(version, this.published);
    if (lower === undefined || this.binding.includes(lower)) return [];
    if (isBumpEnough(lower, version, "major")) return [];
    const [before, after] = [await this.loaded(lower), await this.loadedDraft(version)];
    const breaks = compareVersions(before, after, this.name).filter(({ bump }) => bump === "major");
    if (breaks.length === 0) return [];
    return [
      warning(
        "yanked-version",
        `${code(this.name)} ${version} is a major change for those who still have the yanked ${lower}:${listed(breaks)}`,
        "`sufleur update` tells them so when it moves them",
      ),
    ];
  }

  /** Where a number follows from a yanked release, and not from the one that `diff` has compared. */
  async yankedBase(version: string, compared: string | undefined): Promise<Diagnostic[]> {
    const base = this.baseOf(version);
    if (base === undefined || [version, compared].includes(base) || !this.isYanked(base)) return [];
    const bump = await this.bumpSince(base);
    return [
      warning(
        "yanked-version",
        `\`publish --bump\` chooses ${version} for ${code(this.name)}, for a ${bump === "none" ? "patch" : bump} change since the yanked ${base}, where every caller of ${code(`^${base}`)} began`,
        `to see that change, run ${code(`sufleur diff ${this.name}@${base} ${displayPath(this.source.files.folder)}`)}`,
      ),
    ];
  }

  /** The written version if it is honest, or else the smallest above it that is. */
  async smallestHonest(written: string | undefined): Promise<string> {
    const releases = this.published.filter(isRelease);
    const start = written ?? releases.at(-1) ?? FIRST_VERSION;
    if (await this.isHonest(start)) return start;
    if (!isRelease(start)) return this.nextPrerelease(start);
    const lowestBase = this.binding.findLast((release) => compare(release, start) <= 0) ?? start;
    const candidates = [...releases];
    for (const base of this.binding.filter((release) => compare(release, lowestBase) >= 0))
      candidates.push(this.pastYanked(lowestVersionFor(base, await this.bumpSince(base))));
    for (const version of candidates.sort(compare))
      if (compare(version, start) > 0 && (await this.isHonest(version))) return version;
    throw new Error("the step after the highest release is always honest");
  }

  private isYanked(version: string): boolean {
    return own(this.history.index.versions, version)?.yanked !== undefined;
  }

  private async isHonest(version: string): Promise<boolean> {
    if (this.isPublished(version)) return this.isUnchanged(version);
    return (await this.understatements(version)).length === 0;
  }

  /** Only its author decides when a prerelease becomes a release. */
  private async nextPrerelease(version: string): Promise<string> {
    const parsed = new SemVer(version);
    const base = this.baseOf(version) ?? version;
    const next =
      base === version
        ? parsed.inc("prerelease").version
        : `${this.pastYanked(lowestVersionFor(base, await this.bumpSince(base)))}-${parsed.prerelease.join(".")}`;
    return (await this.isHonest(next)) ? next : this.nextPrerelease(next);
  }
}
