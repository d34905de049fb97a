import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { Cache } from "../project/cache.js";
import { LOCKFILE_NAME } from "../project/lockfile.js";
import { MANIFEST_NAME } from "../project/manifest.js";
import { Project, requireRoot } from "../project/project.js";
import { sharedPathsOf } from "../source/source-files.js";
import { WorkCache } from "../source/work-cache.js";
import { unique } from "../support/collections.js";
import { warning } from "../support/diagnostic.js";
import { errorMessage, orFailure, SufleurError } from "../support/errors.js";
import { yamlSpellings } from "../support/sole-file.js";
import { report, reportFailure, say } from "../terminal/output.js";

/** Editors save in several steps. */
const SETTLE_MS = 80;

/** How often to look for a watched folder that was replaced, or a link that leads elsewhere now. */
const POLL_MS = 1000;

/** Folders of other tools, which are large and hold no prompts. */
const FOREIGN_FOLDERS = new Set([".git", ".venv", "node_modules", "site-packages"]);

function existingParent(path: string): string {
  const parent = dirname(path);
  return existsSync(parent) || parent === path ? parent : existingParent(parent);
}

/** The system watches what a path led to, and says nothing when the path comes to mean another. */
function identityOf(paths: readonly string[]): string {
  const inodeOf = (path: string): number | undefined => {
    try {
      return statSync(path).ino;
    } catch {
      return undefined;
    }
  };
  return JSON.stringify(paths.map((path) => [path, inodeOf(path)]));
}

async function startWatching(
  root: string,
  paths: readonly string[],
  onChange: () => void,
): Promise<{ close(): Promise<void> }> {
  const { watch } = await import("chokidar");
  const wanted = [
    ...[MANIFEST_NAME, LOCKFILE_NAME].flatMap(yamlSpellings).map((name) => join(root, name)),
    new Cache(root).folder,
    ...paths,
  ];
  const contains = (outer: string, inner: string): boolean => (inner + sep).startsWith(outer + sep);
  // The parents are watched too, so that a file or folder may be replaced, or come later.
  const ignored = (path: string): boolean =>
    basename(path).endsWith(".tmp") ||
    !wanted.some(
      (one) => contains(path, one) || (contains(one, path) && !FOREIGN_FOLDERS.has(basename(path))),
    );
  const tops = unique([root, ...paths.filter((path) => !contains(root, path)).map(existingParent)]);
  const watcher = watch(tops, { ignored, ignoreInitial: true });
  watcher.on("all", onChange).on("error", (error) => {
    report(warning("unwatched-file", `cannot watch every file: ${errorMessage(error)}`, ""));
  });
  await new Promise<void>((resolve) => watcher.once("ready", resolve));
  return watcher;
}

/** Runs `work` now and after each change, until the process is stopped. */
export async function watchPaths(
  root: string,
  findPaths: () => string[],
  work: () => void | Promise<void>,
): Promise<never> {
  let notify = (): void => undefined;
  let paths: string[] = [];
  let watcher: { close(): Promise<void> } | undefined;
  let watched = identityOf(paths);
  setInterval(() => {
    if (identityOf(paths) !== watched) notify();
  }, POLL_MS);
  for (let round = 0; ; round++) {
    const changed = new Promise<void>((resolve) => (notify = resolve));
    const found = orFailure(findPaths);
    // While a file that names the paths is broken, the former ones stay.
    const current = found instanceof SufleurError ? paths : found;
    if (!watcher || identityOf(current) !== watched) {
      [paths, watched] = [current, identityOf(current)];
      await watcher?.close();
      watcher = await startWatching(root, paths, () => {
        notify();
      });
    }
    try {
      await work();
    } catch (error) {
      if (!(error instanceof SufleurError)) throw error;
      reportFailure(error);
    }
    if (round === 0) say("Watching for changes; press Ctrl-C to stop");
    await changed;
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  }
}

export function watchProject(work: () => Promise<void>): Promise<never> {
  const root = requireRoot();
  const known = new WorkCache<string[]>();
  const withShared = (folder: string): string[] => [
    folder,
    ...known.get(folder, (storage) => sharedPathsOf(folder, storage)),
  ];
  return watchPaths(root, () => unique(new Project(root).sourceFolders.flatMap(withShared)), work);
}
