import { checkSource } from "../check/source.js";
import { isRemote } from "../project/registry-address.js";
import { formatRef } from "../prompt/ref.js";
import { isEmpty, openVersions, withRegistryLocks } from "../registry/folder-writer.js";
import { emptyFolderWarnings, emptyUrlWarning } from "../release/empty-registry.js";
import {
  type Candidate,
  isPublishedAsItIs,
  lacking,
  type PlanningOptions,
  type Release,
  ReleasePlanner,
} from "../release/planner.js";
import { listingWarnings } from "../release/unlisted.js";
import type { Sources } from "../resolver/choose-sources.js";
import { loadSource, loadWholeSource } from "../source/load.js";
import { confirmUnchanged, replaceFile } from "../support/atomic-write.js";
import { groupBy, present } from "../support/collections.js";
import { type Diagnostic, distinctDiagnostics, isError } from "../support/diagnostic.js";
import { code, count, shownPath, SufleurError, UsageError } from "../support/errors.js";
import { report, reportAll, reportFailure, say } from "../terminal/output.js";
import { reportProblems } from "./check.js";
import { chooseSources } from "./common.js";
import type { RegistryOptions } from "./registry-choice.js";
import { registryToChange, urlRefusal } from "./registry-target.js";

interface Options extends PlanningOptions, RegistryOptions {
  dryRun?: boolean;
  reindex?: boolean;
}

function readsUrls({ dryRun, reindex }: Options): boolean {
  return !!dryRun && !reindex;
}

function registryOf(
  workspace: string,
  folder: string,
  options: Options,
): Promise<Candidate["registry"]> {
  return registryToChange("publish", workspace, folder, options, { readsUrls: readsUrls(options) });
}

/** Runs a step for each item, and keeps each refusal for later. */
async function eachOf<Item, Result>(
  items: readonly Item[],
  refusals: SufleurError[],
  step: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    try {
      results.push(await step(item));
    } catch (error) {
      if (!(error instanceof SufleurError) || error instanceof UsageError) throw error;
      refusals.push(error);
    }
  }
  return results;
}

async function checkAll(
  { folders }: Sources,
  refusals: SufleurError[],
  options: Options,
): Promise<Candidate[]> {
  const found: Diagnostic[] = [];
  const candidates = await eachOf(folders, refusals, async (folder) => {
    const source = loadSource(folder);
    const problems = await checkSource(source);
    const ref = source.files.promptYaml?.ref;
    const candidate = ref && {
      folder,
      source,
      registry: await registryOf(ref.workspace, folder, options),
    };
    const errors = problems.filter(isError).length;
    const isExcused = errors > 0 && candidate && (await isPublishedAsItIs(candidate, problems));
    found.push(
      ...problems.map((one): Diagnostic => (isExcused ? { ...one, severity: "warning" } : one)),
    );
    if (errors > 0 && !isExcused)
      throw new SufleurError(
        `cannot publish ${code(folder)}, which has ${count(errors, "error")}`,
        "correct what is listed above",
      );
    if (!candidate) throw lacking(folder, "name");
    return candidate;
  });
  reportProblems(distinctDiagnostics(found));
  return candidates;
}

async function judgeAll(
  candidates: readonly Candidate[],
  refusals: SufleurError[],
  { folders, isSingle }: Sources,
  options: Options,
): Promise<Release[]> {
  const judge = new ReleasePlanner(options);
  const releases = await eachOf(candidates, refusals, (candidate) => judge.judge(candidate));
  const [first] = refusals;
  if (!first) return releases;
  if (isSingle) throw first;
  for (const refusal of refusals) {
    reportFailure(refusal);
    say();
  }
  throw new SufleurError(
    `nothing was published, because ${refusals.length} of ${count(folders.length, "prompt")} cannot be`,
    options.bump
      ? "correct what is listed above"
      : "correct what is listed above; where that is a version, `--bump` sets it for you",
  );
}

function emptyRegistryWarnings(releases: readonly Release[]): Diagnostic[] {
  const byWorkspace = groupBy(
    releases,
    ({ source }) => present(source.files.promptYaml?.ref).workspace,
  );
  return Array.from(byWorkspace).flatMap(([workspace, group]) => {
    if (!group.every(({ stored }) => isEmpty(stored))) return [];
    const { root, remote } = present(group[0]).registry;
    return remote ? [emptyUrlWarning(remote, workspace)] : emptyFolderWarnings(root, workspace);
  });
}

async function carryOut(releases: readonly Release[], { dryRun }: Options): Promise<void> {
  const [set, published] = dryRun ? ["Would set", "Would publish"] : ["Set", "Published"];
  for (const { edit } of releases) if (edit) confirmUnchanged(edit.path, edit.before);
  // The folders go first: after an interruption, a second run then publishes the same numbers.
  for (const { edit, version } of releases) {
    if (!edit) continue;
    if (!dryRun) replaceFile(edit.path, edit.after, edit.before);
    const { bump, since } = edit.change ?? {};
    const reason = since ? `, for a ${bump === "none" ? "patch" : bump} change since ${since}` : "";
    say(`${set} \`version: ${version}\` in ${shownPath(edit.path)}${reason}`);
  }
  for (const { name, version, registry, store, warnings } of releases) {
    reportAll(warnings);
    if (!dryRun) await store?.();
    say(
      store
        ? `${published} ${code(name)} ${version} to ${code(registry.shown)}`
        : `${code(name)} ${version} is already published, with the same content`,
    );
  }
  if (dryRun) say("Dry run: nothing was written");
}

/** Lists the version files and the yanks that each prompt's index lacks, and publishes nothing new. */
async function reindex({ folders }: Sources, options: Options): Promise<void> {
  for (const folder of folders) {
    const ref = loadWholeSource(folder).files.promptYaml?.ref;
    if (!ref) throw lacking(folder, "name");
    const name = formatRef(ref);
    const { root, shown } = await registryOf(ref.workspace, folder, options);
    const stored = await openVersions(root, ref);
    if (stored.unlisted.length + stored.unlistedYanks.length === 0) {
      reportAll(emptyFolderWarnings(root, ref.workspace));
      say(`${code(name)} has no unlisted version in ${code(shown)}`);
      continue;
    }
    const history = await stored.withUnlisted();
    const write = stored.listing(history);
    reportAll(await listingWarnings(name, history, stored.unlisted));
    if (!options.dryRun) await withRegistryLocks([root], write, report);
    const listed = options.dryRun ? "Would list" : "Listed";
    const versions = [...stored.unlisted, ...stored.unlistedYanks].map((version) => {
      if (history.index.versions[version]?.yanked !== undefined) return `${version} (yanked)`;
      return stored.unlisted.includes(version) ? version : `${version} (no longer yanked)`;
    });
    say(`${listed} ${code(name)} ${versions.join(", ")} in ${code(shown)}`);
  }
}

export async function run(paths: string[], options: Options): Promise<void> {
  if (options.registry !== undefined && isRemote(options.registry) && !readsUrls(options))
    throw urlRefusal("publish");
  const sources = await chooseSources(paths);
  if (options.reindex) return reindex(sources, options);
  const refusals: SufleurError[] = [];
  const candidates = await checkAll(sources, refusals, options);
  const releases = await judgeAll(candidates, refusals, sources, options);
  if (options.dryRun) reportAll(emptyRegistryWarnings(releases));
  const roots = releases.flatMap(({ store, registry }) =>
    store && !options.dryRun ? registry.root : [],
  );
  const write = async (): Promise<void> => {
    const changes = await Promise.all(releases.map(({ stored }) => stored.hasChanged()));
    const current = changes.includes(true)
      ? await judgeAll(candidates, [], sources, options)
      : releases;
    await carryOut(current, options);
  };
  await withRegistryLocks(roots, write, report);
}
