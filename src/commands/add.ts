import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { moduleChangeWarnings } from "../generate/module-changes.js";
import { parseManifest, SOURCE_PREFIX } from "../project/manifest.js";
import { editPrompt } from "../project/manifest-edit.js";
import { alreadyListed, entryText } from "../project/manifest-entry.js";
import type { Project } from "../project/project.js";
import { isRange, RANGE_HINT } from "../prompt/range.js";
import {
  formatRef,
  isPromptName,
  parseRef,
  parseRefAtRange,
  type Ref,
  REF_HINT,
} from "../prompt/ref.js";
import { fromRegistries } from "../resolver/agreement.js";
import { plan } from "../resolver/plan.js";
import { code, SufleurError, UsageError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { reportAll, say } from "../terminal/output.js";
import { reportChange, storeFetched, warnOfYanks } from "./apply-plan.js";
import {
  editProject,
  reportSkipped,
  fetcher,
  type GlobalOptions,
  useRegistries,
} from "./common.js";

interface Options extends GlobalOptions {
  alias?: string;
  force?: boolean;
}

/** The manifest's new entries: a value for each key. */
type Entries = Map<string, string>;

function isListed({ manifest }: Project, key: string): boolean {
  return manifest.dependencies.some((dependency) => dependency.key === key);
}

function reportListed(key: string): void {
  say(["dim", `  ${key} is already in sufleur.yaml`]);
}

async function collectionEntries(
  project: Project,
  { workspace, name }: Ref,
  options: Options,
): Promise<Entries> {
  const subject = `@${workspace}/+${name}`;
  const members = await useRegistries(project, options, `Reading ${subject}`, (open) =>
    open(workspace).collection(name),
  );
  const entries: Entries = new Map();
  for (const member of members) {
    if (!isPromptName(member))
      throw new SufleurError(
        `${code(subject)} lists ${code(member)}, which is not a prompt name`,
        REF_HINT,
      );
    const key = formatRef({ workspace, name: member });
    if (options.force || !isListed(project, key)) entries.set(key, "*");
    else reportListed(key);
  }
  if (members.length === 0) say(`${code(subject)} has no prompts`);
  return entries;
}

async function promptEntry(
  project: Project,
  ref: Ref,
  range: string,
  { alias, force }: Options,
): Promise<Entries> {
  const key = formatRef({ ...ref, name: alias ?? ref.name });
  if (!force && isListed(project, key)) throw alreadyListed(key);
  if (!range.startsWith(SOURCE_PREFIX)) return new Map([[key, entryText(key, ref, range)]]);
  const folder = resolve(range.slice(SOURCE_PREFIX.length));
  const { loadWholeSource } = await import("../source/load.js");
  const { sourceRange } = await import("../resolver/source-entries.js");
  loadWholeSource(folder);
  return new Map([[key, sourceRange(project, folder)]]);
}

async function addEntries(project: Project, entries: Entries, options: Options): Promise<void> {
  if (entries.size === 0) return;
  let { text } = project.manifestFile;
  for (const [key, value] of entries) text = editPrompt(text, key, value);
  const { dependencies } = parseManifest({ ...project.manifestFile, text });
  const added = new Set(entries.keys());
  const { lock, cache } = project;
  const result = await plan({
    dependencies: fromRegistries(dependencies),
    lock,
    cache,
    fetch: fetcher(project, options),
    refresh: added,
  });
  storeFetched(project, result);
  project.saveBoth(text, result.lock);
  warnOfYanks(result);
  result.changes.forEach(reportChange);
  for (const [key, value] of entries) {
    const locked = result.lock.get(key);
    if (!locked) say(["green", "+ "], `${key} ${value}`);
    else if (!result.changes.some((change) => change.key === key))
      say(`  ${key} stays at ${locked.version}`);
  }
  reportAll(
    moduleChangeWarnings(
      project,
      { dependencies: project.manifest.dependencies, lock },
      { dependencies, lock: result.lock },
    ),
  );
}

/** Adds source folders under their own names, all or none. */
export async function addFolders(folders: readonly string[], options: Options): Promise<void> {
  const { sourceEntries } = await import("../resolver/source-entries.js");
  await editProject((project) => {
    const { entries, listed } = sourceEntries(project, folders, options);
    listed.forEach(reportListed);
    return addEntries(project, entries, options);
  });
}

async function addPaths(paths: readonly string[], options: Options): Promise<void> {
  const { findSources } = await import("../source/find-sources.js");
  const { skippedNote } = await import("../resolver/choose-sources.js");
  const { folders, skipped } = findSources(paths.map((path) => path.replace(/^file:/, "")));
  if (options.alias !== undefined && folders.length > 1)
    throw new UsageError("`--alias` names one prompt", "add that folder by itself");
  reportSkipped(skipped.map(skippedNote));
  await addFolders(folders, options);
}

/** A prompt that no registry has may be one that was only just written. */
function withLocalHint(error: unknown, { root }: Project, ref: Ref): unknown {
  const folder = [resolve("prompts", ref.name), join(root, "prompts", ref.name)].find(existsSync);
  if (!(error instanceof SufleurError) || folder === undefined) return error;
  const shown = displayPath(folder);
  const command = code(`sufleur add ${shown.startsWith(".") ? shown : `./${shown}`}`);
  const hint = `${code(shown)} exists, so to use that folder as it is, run ${command}; otherwise ${error.hint}`;
  return new SufleurError(error.message, hint, error.location);
}

async function addNamed(
  target: string,
  givenRange: string | undefined,
  options: Options,
): Promise<void> {
  const collection = target.includes("/+") ? parseRef(target.replace("/+", "/")) : undefined;
  if (collection) {
    if (givenRange !== undefined || options.alias !== undefined) {
      throw new UsageError(
        "a collection takes no range or alias",
        "add the collection, then `sufleur add --force` a member with its range",
      );
    }
    await editProject(async (project) =>
      addEntries(project, await collectionEntries(project, collection, options), options),
    );
    return;
  }
  const parsed = parseRefAtRange(target);
  if (!parsed) {
    const orFolder = target.startsWith("@") ? "" : ", nor a folder";
    throw new UsageError(`${code(target)} is not a prompt name${orFolder}`, REF_HINT);
  }
  if (parsed.range !== undefined && givenRange !== undefined)
    throw new UsageError("two ranges were given", "give one, after the name");
  const range = (givenRange ?? parsed.range ?? "*").trim();
  if (!range.startsWith(SOURCE_PREFIX) && !isRange(range))
    throw new UsageError(`${code(range)} is not a version range`, RANGE_HINT);
  await editProject(async (project) => {
    const entries = await promptEntry(project, parsed.ref, range, options);
    await addEntries(project, entries, options).catch((error: unknown) => {
      throw range.startsWith(SOURCE_PREFIX) ? error : withLocalHint(error, project, parsed.ref);
    });
  });
}

function isPath(word: string): boolean {
  return !word.startsWith("@") && (/^(\.|file:|[\\/])|\*/.test(word) || existsSync(word));
}

export async function run(target: string, rest: string[], options: Options): Promise<void> {
  if (options.alias !== undefined && !isPromptName(options.alias)) {
    throw new UsageError(
      `${code(options.alias)} is not a valid alias`,
      "give a bare name, such as `review-old`",
    );
  }
  if (isPath(target)) return addPaths([target, ...rest], options);
  if (rest.length > 1) {
    throw new UsageError(
      "too many arguments: a prompt's name takes one range",
      "put the range in quotes, as in `'*'`, and add each prompt by itself",
    );
  }
  return addNamed(target, rest[0], options);
}
