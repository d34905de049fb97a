// Decides what publishing some source folders would write. It writes nothing itself.

import type { Bump } from "../compat/rules.js";
import { inferenceWarnings } from "../legacy/next-version.js";
import { switchedNameWarnings } from "../legacy/switched-names.js";
import { formatRef, type Ref } from "../prompt/ref.js";
import type { PromptVersion } from "../prompt/version.js";
import {
  isEmpty,
  openRemoteVersions,
  openVersions,
  type StoredVersions,
  UNLISTED_HINT,
} from "../registry/folder-writer.js";
import type { StaticRegistry } from "../registry/static.js";
import { TEMPLATE_EXTENSION } from "../source/files.js";
import { promptOf, type Source } from "../source/load.js";
import { type VersionEdit, withVersion } from "../source/version-edit.js";
import { getOrCreate } from "../support/collections.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { PortableTree } from "../support/portable-paths.js";
import { descriptionWarning } from "./comparison.js";
import { behindWarnings, supersededWarnings } from "./newer-releases.js";
import { acceptNeighbours, unportable } from "./portable-names.js";
import { unlistedWarning } from "./unlisted.js";
import { VersionChooser } from "./version-chooser.js";
import { unlistedYankWarning, yankedFolderWarnings } from "./yanked.js";

export interface Candidate {
  /** As the user named it. */
  folder: string;
  source: Source;
  /** `root` is a folder, unless `remote` is there. Only a dry run has that. */
  registry: { root: string; shown: string; remote?: StaticRegistry };
}

export interface PlanningOptions {
  bump?: boolean;
  allowBreaking?: boolean;
}

export interface Release extends Candidate {
  name: string;
  version: string;
  stored: StoredVersions;
  /** Undefined where the registry has this version already. */
  store: (() => Promise<void>) | undefined;
  /** `prompt.yaml` with the version in it, where it had another. */
  edit: (VersionEdit & { change: { bump: Bump; since: string } | undefined }) | undefined;
  warnings: Diagnostic[];
}

export function lacking(folder: string, what: "name" | "version"): SufleurError {
  return new SufleurError(
    `cannot publish ${code(folder)} without a ${what}`,
    "give it a `prompt.yaml` with `name: '@workspace/name'` and `version: 1.0.0`",
  );
}

export function storedVersionsOf(
  { root, remote }: Candidate["registry"],
  ref: Ref,
): Promise<StoredVersions> {
  return remote ? openRemoteVersions(remote, ref.name) : openVersions(root, ref);
}

/** `check` has grown stricter, and a job that publishes every folder must not fail on an unchanged one. */
export async function isPublishedAsItIs(
  { source, registry }: Candidate,
  problems: readonly Diagnostic[],
): Promise<boolean> {
  const { ref, version } = source.files.promptYaml ?? {};
  // A file that could not be read may be the change.
  const isWhole = !problems.some(
    ({ severity, rule }) => severity === "error" && rule === "invalid-file",
  );
  if (!ref || !version || !isWhole) return false;
  return new VersionChooser(
    formatRef(ref),
    source,
    await storedVersionsOf(registry, ref),
  ).isUnchanged(version);
}

function refuseUnportableFiles(
  name: string,
  next: PromptVersion,
  base: PromptVersion | undefined,
): void {
  const tree = new PortableTree();
  for (const file of base?.content.files ?? [])
    if (next.content.files.some((kept) => kept.name === file.name))
      tree.accept(file.name + TEMPLATE_EXTENSION);
  for (const file of next.content.files) {
    const reason = tree.add(file.name + TEMPLATE_EXTENSION);
    if (reason) throw unportable(`the template ${code(file.name)} of ${code(name)}`, reason);
  }
}

/** Judges the folders of one run, each beside those before it. */
export class ReleasePlanner {
  private readonly options: PlanningOptions;
  private readonly trees = new Map<string, PortableTree>();
  private readonly folders = new Map<string, string>();

  constructor(options: PlanningOptions) {
    this.options = options;
  }

  /** Throws the reason for refusing it. */
  async judge(candidate: Candidate): Promise<Release> {
    const { folder, source, registry } = candidate;
    const { promptYaml } = source.files;
    if (!promptYaml?.ref) throw lacking(folder, "name");
    const { ref, version: written } = promptYaml;
    const name = formatRef(ref);
    this.refuseRepeat(name, folder);
    const stored = await storedVersionsOf(registry, ref);
    const versions = new VersionChooser(name, source, stored);
    const version = this.options.bump ? await versions.smallestHonest(written) : written;
    if (version === undefined) throw lacking(folder, "version");
    const release = { ...candidate, name, version, stored };
    const since = versions.baseOf(version);
    const edit =
      version === written
        ? undefined
        : {
            ...withVersion(promptYaml, version),
            change:
              since === undefined || since === version
                ? undefined
                : { bump: await versions.bumpSince(since), since },
          };
    const notes = stored.unlisted
      .filter((one) => one !== version)
      .map((one) => unlistedWarning(name, one));
    if (await versions.isUnchanged(version)) {
      notes.push(
        ...stored.unlistedYanks.map((one) => unlistedYankWarning(name, one, stored.index)),
      );
      notes.push(...yankedFolderWarnings(name, version, stored.index));
      notes.push(...(await supersededWarnings(name, version, versions)));
      if ((await stored.read(version)).description !== source.description)
        notes.push(descriptionWarning(name));
      return { ...release, edit, store: undefined, warnings: notes };
    }
    if (written !== undefined && written !== version)
      notes.push(...behindWarnings(name, written, version, versions));
    // Whatever is published must generate.
    promptOf(source);
    this.refuseUnportableName(registry, ref, version, !isEmpty(stored));
    if (versions.isPublished(version)) {
      const latest = versions.releaseAbove(version);
      const behind = latest ? `, and the folder may lack the edits of the newer ${latest}` : "";
      throw new SufleurError(
        `${code(name)} ${version} is already published, with different content${behind}`,
        `versions are immutable: set \`version: ${await versions.smallestHonest(version)}\` in \`prompt.yaml\`, or pass \`--bump\``,
      );
    }
    const next = await versions.draft(version);
    const base = since === undefined ? undefined : await stored.read(since);
    refuseUnportableFiles(name, next, base);
    // Someone may have locked a version before the index lost it.
    const beside = new VersionChooser(name, source, await stored.withUnlisted());
    const faults = await beside.understatements(version);
    if (faults[0] && !this.options.allowBreaking)
      throw stored.unlisted.includes(version)
        ? new SufleurError(faults[0].message, UNLISTED_HINT)
        : faults[0];
    const warnings = [
      ...notes,
      ...(base ? inferenceWarnings(base, next) : []),
      ...switchedNameWarnings(name, next.content, source.content),
      ...(await beside.yankedBreaks(version)),
      ...faults.map(({ message }) => warning("understated-change", message, "")),
    ];
    return { ...release, edit, store: await stored.prepare(next), warnings };
  }

  private refuseRepeat(name: string, folder: string): void {
    const first = getOrCreate(this.folders, name, () => folder);
    if (first === folder) return;
    throw new SufleurError(
      `${code(first)} and ${code(folder)} are both named ${code(name)}`,
      "give each its own `name` in `prompt.yaml`, or publish them one at a time",
    );
  }

  private refuseUnportableName(
    { root, remote }: Candidate["registry"],
    ref: Ref,
    version: string,
    isKnown: boolean,
  ): void {
    const tree = getOrCreate(this.trees, root, () => new PortableTree());
    if (!remote) acceptNeighbours(tree, root, ref);
    // A URL cannot be listed, so the prompt's own folder is all that is known of it.
    else if (isKnown) tree.accept(`${ref.workspace}/${ref.name}`);
    const reason = tree.add(`${ref.workspace}/${ref.name}/${version}.json`);
    if (reason) throw unportable(code(formatRef(ref)), reason);
  }
}
