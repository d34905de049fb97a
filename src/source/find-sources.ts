// Paths from a command line → the source folders that they stand for.

import { basename, dirname, join, resolve, sep } from "node:path";
import { unique } from "../support/collections.js";
import { code, SufleurError } from "../support/errors.js";
import { sortedBy } from "../support/json.js";
import { yamlSpellings } from "../support/sole-file.js";
import { extensionAmong, ON_DISK, TEMPLATE_EXTENSION } from "./files.js";
import { PROMPT_YAML } from "./prompt-yaml.js";
import { notAFolder, sharedPathsOf } from "./source-files.js";

interface FoundSources {
  folders: string[];
  /** What may have been meant as a prompt, but is none, and is shared with none. */
  skipped: string[];
}

const PACKAGE_FOLDERS = new Set(["node_modules", "site-packages", "__pycache__"]);

function hasPromptYaml(folder: string): boolean {
  return yamlSpellings(PROMPT_YAML).some((name) => ON_DISK.exists(join(folder, name)));
}

export function isSourceFolder(folder: string): boolean {
  return (
    hasPromptYaml(folder) || ON_DISK.find(join(folder, "files"), [TEMPLATE_EXTENSION]).length > 0
  );
}

/** Shells on Windows leave a `*` to the program. */
function expand(path: string): string[] {
  const [first = "", ...parts] = basename(path).split("*");
  if (parts.length !== 1 || ON_DISK.exists(path)) return [path];
  const names = ON_DISK.entries(dirname(path))
    .map(({ name }) => name)
    .filter((name) => name.startsWith(first) && name.slice(first.length).endsWith(parts.join("")));
  return names.length > 0 ? names.sort().map((name) => join(dirname(path), name)) : [path];
}

function search(folder: string, found: FoundSources): void {
  if (isSourceFolder(folder)) {
    found.folders.push(folder);
    return;
  }
  const entries = sortedBy(ON_DISK.entries(folder), ({ name }) => name);
  if (
    entries.some(
      ({ name }) =>
        /^(files|prompt\.ya?ml)$/i.test(name) || extensionAmong(name, [TEMPLATE_EXTENSION]),
    )
  )
    found.skipped.push(folder);
  for (const entry of entries) {
    const path = join(folder, entry.name).replaceAll(sep, "/");
    // A link may lead in a circle, so it counts only where it is a prompt itself.
    const isSearched = entry.kind === "link" ? isSourceFolder(path) : entry.kind === "folder";
    if (isSearched && !PACKAGE_FOLDERS.has(entry.name)) search(path, found);
  }
}

function distinct(paths: readonly string[]): string[] {
  const reals = paths.map((path) => ON_DISK.realPath(path));
  return paths.filter((_, index) => reals.indexOf(reals[index] ?? "") === index);
}

/** A folder of partials or schemas may lie among the prompts that use it. */
function withoutShared({ folders, skipped }: FoundSources): FoundSources {
  if (skipped.length === 0 && folders.every(hasPromptYaml)) return { folders, skipped };
  const shared = folders.flatMap((folder) => sharedPathsOf(folder)).map((path) => path + sep);
  const real = (path: string): string => ON_DISK.realPath(path) + sep;
  const isIncluded = (path: string): boolean => shared.some((one) => real(path).startsWith(one));
  const holdsShared = (path: string): boolean => shared.some((one) => one.startsWith(real(path)));
  return {
    folders: folders.filter((folder) => hasPromptYaml(folder) || !shared.includes(real(folder))),
    skipped: skipped.filter((path) => !isIncluded(path) && !holdsShared(path)),
  };
}

/** The prompts that lie beside the given ones, and are not among them. */
export function otherSourcesBeside(folders: readonly string[]): string[] {
  const given = new Set(folders.map((folder) => resolve(folder)));
  return unique(Array.from(given, (folder) => dirname(folder)))
    .flatMap((parent) => ON_DISK.entries(parent).map(({ name }) => join(parent, name)))
    .filter((path) => !given.has(path) && hasPromptYaml(path))
    .sort();
}

/** Each path is a source folder, or has some below it. `ifNone` may know better why there is none. */
export function findSources(paths: readonly string[], ifNone?: SufleurError): FoundSources {
  const found: FoundSources = { folders: [], skipped: [] };
  const expanded = paths.flatMap(expand);
  for (const path of expanded) {
    if (!ON_DISK.exists(path) || (expanded.length === 1 && !ON_DISK.isFolder(path)))
      throw notAFolder(path);
    const before = found.folders.length;
    search(path, found);
    if (found.folders.length === before) found.skipped.push(path);
  }
  if (found.folders.length === 0) {
    throw (
      ifNone ??
      new SufleurError(
        expanded.length === 1
          ? `${code(expanded.join())} has no templates`
          : "none of these paths holds a source folder",
        "a source folder has its templates in `files/<name>.mustache`; create one with `sufleur new`",
      )
    );
  }
  return withoutShared({ folders: distinct(found.folders), skipped: distinct(found.skipped) });
}
