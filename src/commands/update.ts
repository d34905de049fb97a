import { notableChanges } from "../compat/compare.js";
import { moduleChangeWarnings } from "../generate/module-changes.js";
import { type Dependency, parseManifest } from "../project/manifest.js";
import { editPrompt } from "../project/manifest-edit.js";
import { entryText } from "../project/manifest-entry.js";
import { findDependency, type Project } from "../project/project.js";
import { DRAFT } from "../prompt/range.js";
import { parseRef } from "../prompt/ref.js";
import type { PromptContent } from "../prompt/version.js";
import { fromRegistries, lockedYanks } from "../resolver/agreement.js";
import { rangeReaching } from "../resolver/latest.js";
import { type Change, type Plan, plan } from "../resolver/plan.js";
import { code, SufleurError } from "../support/errors.js";
import { reportAll, say } from "../terminal/output.js";
import { reportChange, saveLockIfChanged, storeFetched, warnOfYanks } from "./apply-plan.js";
import { findingSpans } from "./bump-colours.js";
import { editProject, fetcher, type GlobalOptions, peekVersions, readProject } from "./common.js";
import { readListings } from "./listings.js";

interface Options extends GlobalOptions {
  dryRun?: boolean;
  latest?: boolean;
}

/** What each changed prompt was: from the cache, or else from its registry if that still has it. */
async function formerContents(
  project: Project,
  changes: readonly Change[],
  options: Options,
): Promise<Map<string, PromptContent>> {
  const contents = new Map<string, PromptContent>();
  const questions = changes.flatMap(({ key, before, after }) => {
    const cached = before && project.cache.read(before);
    if (cached) contents.set(key, cached);
    const ref = parseRef(before?.package ?? key);
    const isFetchable =
      ref && after && before?.status === "PUBLISHED" && before.version !== after.version;
    return !cached && isFetchable
      ? [{ key, ref, range: before.version, orYanked: before.version }]
      : [];
  });
  try {
    const versions = questions.length > 0 ? await fetcher(project, options)(questions) : [];
    versions.forEach(({ content }, index) => contents.set(questions[index]?.key ?? "", content));
  } catch (error) {
    // The update itself does not depend on it, and each prompt's line says that it went uncompared.
    if (!(error instanceof SufleurError)) throw error;
  }
  return contents;
}

function reportUpdate(
  { changes, fetched, stuck }: Plan,
  former: ReadonlyMap<string, PromptContent>,
): void {
  for (const change of changes) {
    reportChange(change);
    const after = fetched.get(change.key);
    if (!after || !change.before) continue;
    const before = former.get(change.key);
    const findings = before && notableChanges(change.key, before, after.content);
    if (!findings) say(["dim", "    its contract could not be compared with the former one"]);
    for (const finding of findings ?? []) say("    ", ...findingSpans(finding));
  }
  if (changes.length === 0)
    say(stuck.length > 0 ? "Nothing was updated" : "Everything is up to date");
}

interface MovedRanges {
  /** The manifest, with the ranges moved. */
  text: string;
  dependencies: Dependency[];
  lines: string[];
}

async function moveRanges(
  project: Project,
  keys: ReadonlySet<string>,
  options: Options,
): Promise<MovedRanges> {
  const wanted = fromRegistries(project.manifest.dependencies).filter(
    ({ key, range }) => keys.has(key) && range !== DRAFT,
  );
  const questions = wanted.map(({ ref }) => ({ ref, range: "*" }));
  const latest = await peekVersions(project, options, questions);
  const yanks = lockedYanks(wanted, project.lock, await readListings(project, wanted, options));
  let { text } = project.manifestFile;
  const lines = wanted.flatMap(({ key, ref, range }, index) => {
    const version = latest[index];
    const moved = version && rangeReaching(range, version, yanks.has(key));
    if (!moved) return [];
    text = editPrompt(text, key, entryText(key, ref, moved));
    return `The range of ${code(key)} moves from ${code(range)} to ${code(moved)}`;
  });
  return {
    text,
    lines,
    dependencies: parseManifest({ ...project.manifestFile, text }).dependencies,
  };
}

async function update(project: Project, keys: readonly string[], options: Options): Promise<void> {
  for (const key of keys) findDependency(project, key);
  const listed = project.manifest.dependencies;
  const refresh = new Set(keys.length > 0 ? keys : listed.map(({ key }) => key));
  const moved = options.latest ? await moveRanges(project, refresh, options) : undefined;
  const dependencies = fromRegistries(moved?.dependencies ?? listed);
  const { lock, cache } = project;
  // Only a prompt that is named may change its content under the same version.
  const result = await plan({
    dependencies,
    lock,
    cache,
    fetch: fetcher(project, options),
    refresh,
    trust: new Set(keys),
  });
  const former = await formerContents(project, result.changes, options);
  if (!options.dryRun) {
    storeFetched(project, result);
    if (moved?.lines.length) project.saveBoth(moved.text, result.lock);
    else saveLockIfChanged(project, result);
  }
  for (const line of moved?.lines ?? []) say(line);
  warnOfYanks(result);
  reportUpdate(result, former);
  if (result.changes.length > 0) {
    const contents = new Map(Array.from(result.fetched, ([key, { content }]) => [key, content]));
    reportAll(
      moduleChangeWarnings(
        project,
        { dependencies: listed, lock, contents: former },
        { dependencies: listed, lock: result.lock, contents },
      ),
    );
  }
  if (options.dryRun) say("Dry run: nothing was written");
}

export async function run(keys: string[], options: Options): Promise<void> {
  if (options.dryRun) await update(await readProject(), keys, options);
  else await editProject((project) => update(project, keys, options));
}
