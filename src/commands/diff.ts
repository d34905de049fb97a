import { existsSync } from "node:fs";
import compare from "semver/functions/compare-loose.js";
import { requiredBump } from "../compat/rules.js";
import type { Project } from "../project/project.js";
import { folderOf, isRemote } from "../project/registry-address.js";
import { formatRef, parseRefAtRange, type Ref } from "../prompt/ref.js";
import { type History, openHistory, openVersions } from "../registry/folder-writer.js";
import { yanksIn } from "../registry/yanks.js";
import { compareSides, type Comparison, isSource, type Side } from "../release/comparison.js";
import { emptyFolderWarnings, emptyUrlWarning } from "../release/empty-registry.js";
import { unlistedWarning } from "../release/unlisted.js";
import { VersionChooser } from "../release/version-chooser.js";
import { unlistedYankWarning, yankedFolderWarnings } from "../release/yanked.js";
import { loadWholeSource } from "../source/load.js";
import { type Diagnostic, diagnosticOf } from "../support/diagnostic.js";
import { code, SufleurError, UsageError } from "../support/errors.js";
import { annotate, formatOf, type FormatOptions } from "../terminal/github.js";
import { printJson, report, reportAll, say } from "../terminal/output.js";
import { chooseSources } from "./common.js";
import { type Compared, printComparison, printMany, reportOnGithub } from "./diff-report.js";
import {
  fetchLatest,
  fetchVersion,
  nearbyProject,
  openStatic,
  type RegistryOptions,
  registrySetting,
} from "./registry-choice.js";

type Options = RegistryOptions & FormatOptions;

async function load(target: string, options: Options): Promise<Side> {
  const published = existsSync(target) ? undefined : parseRefAtRange(target);
  return published
    ? fetchVersion(await nearbyProject(), published, options)
    : loadWholeSource(target);
}

function promptNameOf(target: string, side: Side): string | undefined {
  const ref = isSource(side) ? side.files.promptYaml?.ref : parseRefAtRange(target)?.ref;
  return ref && formatRef(ref);
}

async function compareTwo(first: string, second: string, options: Options): Promise<Compared> {
  const [one, other] = [await load(first, options), await load(second, options)];
  const name = promptNameOf(second, other) ?? promptNameOf(first, one);
  return {
    name: name ?? second,
    target: second,
    source: isSource(other) ? other : undefined,
    published: isSource(one) ? undefined : one.content.version,
    comparison: await compareSides(one, other, name),
  };
}

/** Undefined for the hosted registry. */
async function historyOf(
  project: Project | undefined,
  ref: Ref,
  options: Options,
): Promise<History | undefined> {
  const setting = registrySetting(project, ref.workspace, options);
  const registry = await openStatic(setting, ref.workspace, options);
  return registry && openHistory(registry, ref.name);
}

/** The number that `publish --bump` would choose. */
async function bumpedVersion(
  versions: VersionChooser,
  written: string | undefined,
): Promise<string | undefined> {
  try {
    return await versions.smallestHonest(written);
  } catch (error) {
    // The comparison does not depend on the older versions.
    if (!(error instanceof SufleurError)) throw error;
    report(diagnosticOf("unreadable-registry", error, "warning"));
    return undefined;
  }
}

function warnOnGithubToo(warnings: Diagnostic[], title: string, options: Options): void {
  reportAll(warnings);
  if (formatOf(options) === "github")
    for (const { message } of warnings) annotate("warning", title, message, undefined);
}

async function warnOfEmptyRegistry(
  project: Project | undefined,
  workspace: string,
  options: Options,
): Promise<void> {
  const setting = registrySetting(project, workspace, options);
  const address = setting.manifest.registries.get(workspace);
  if (address === undefined) return;
  const remote = isRemote(address) ? await openStatic(setting, workspace, options) : undefined;
  const warnings = remote
    ? [emptyUrlWarning(remote, workspace)]
    : emptyFolderWarnings(folderOf(setting.root, address), workspace);
  warnOnGithubToo(warnings, "empty registry", options);
}

async function warnOfUnlisted(
  project: Project | undefined,
  ref: Ref,
  options: Options,
): Promise<void> {
  const setting = registrySetting(project, ref.workspace, options);
  const address = setting.manifest.registries.get(ref.workspace);
  if (address === undefined || isRemote(address)) return;
  const { index, unlisted, unlistedYanks } = await openVersions(
    folderOf(setting.root, address),
    ref,
  );
  const warnings = unlisted.map((version) => unlistedWarning(formatRef(ref), version));
  warnOnGithubToo(warnings, "unlisted version", options);
  const lost = unlistedYanks.map((version) => unlistedYankWarning(formatRef(ref), version, index));
  warnOnGithubToo(lost, "unlisted yank", options);
}

async function compareWithLatest(
  folders: readonly string[],
  options: Options,
): Promise<Compared[]> {
  const project = await nearbyProject(folders[0]);
  const results: Compared[] = [];
  const hasReleases = new Map<string, boolean>();
  for (const folder of folders) {
    const source = loadWholeSource(folder);
    const ref = source.files.promptYaml?.ref;
    if (!ref) {
      throw new SufleurError(
        `${code(folder)} has no name to find its published versions by`,
        `give it a \`prompt.yaml\` with a \`name\`, or run ${code(`sufleur diff @workspace/name ${folder}`)}`,
      );
    }
    const name = formatRef(ref);
    const latest = await fetchLatest(project, ref, options);
    await warnOfUnlisted(project, ref, options);
    const comparison = latest && (await compareSides(latest, source, name));
    const [written, published] = [source.files.promptYaml?.version, latest?.content.version];
    const history = latest && (await historyOf(project, ref, options));
    const versions = history && new VersionChooser(name, source, history);
    const isBehind = written && published && compare(written, published) < 0;
    const hasYanks = history && yanksIn(history.index.versions).length > 0;
    const isNeeded = hasYanks || (isBehind && formatOf(options) === "github");
    const chosen = versions && isNeeded ? await bumpedVersion(versions, written) : undefined;
    const warnings = history && written ? yankedFolderWarnings(name, written, history.index) : [];
    if (versions && chosen) warnings.push(...(await versions.yankedBase(chosen, published)));
    warnOnGithubToo(warnings, "yanked version", options);
    const bumped = isBehind ? chosen : undefined;
    results.push({ name, target: folder, source, published, comparison, bumped, versions });
    if (!hasReleases.get(ref.workspace)) hasReleases.set(ref.workspace, latest !== undefined);
  }
  for (const [workspace, isFound] of hasReleases)
    if (!isFound) await warnOfEmptyRegistry(project, workspace, options);
  return results;
}

function asJson(comparison: Comparison | undefined): object {
  if (!comparison) return { bump: "none", changes: [], diff: "", unpublished: true };
  const { bump, changes, diff, examples } = comparison;
  return { bump, changes, diff, examples };
}

function showMany(results: readonly Compared[], options: Options): void {
  const bump = requiredBump(results.flatMap(({ comparison }) => comparison?.changes ?? []));
  if (formatOf(options) === "text") {
    printMany(results);
    return;
  }
  const prompts = results.map(({ name, target, published, comparison }) => ({
    name,
    folder: target,
    published: published ?? null,
    ...asJson(comparison),
  }));
  printJson({ bump, prompts });
}

function showOne({ name, comparison }: Compared, options: Options): void {
  if (formatOf(options) === "json") printJson(asJson(comparison));
  else if (comparison) printComparison(comparison);
  else say(`${code(name)} has no published version to compare with`);
}

export async function run(
  first: string | undefined,
  second: string | undefined,
  options: Options,
): Promise<void> {
  const isPair = first !== undefined && second !== undefined;
  if (!isPair && first?.startsWith("@") && !existsSync(first)) {
    throw new UsageError(
      `there is nothing to compare ${code(first)} with`,
      "name a second version or a folder, or a source folder by itself",
    );
  }
  const sources = isPair ? undefined : await chooseSources(first === undefined ? [] : [first]);
  const results = isPair
    ? [await compareTwo(first, second, options)]
    : await compareWithLatest(sources?.folders ?? [], options);
  reportAll(results.flatMap(({ comparison }) => comparison?.warnings ?? []));
  if (formatOf(options) === "github") reportOnGithub(results);
  else if (sources?.isSingle === false) showMany(results, options);
  else {
    for (const result of results) {
      if (sources && result.published && formatOf(options) === "text")
        say(`Comparing ${code(result.name)} ${result.published} with ${code(result.target)}`);
      showOne(result, options);
    }
  }
}
