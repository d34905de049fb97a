// The prompts that a page lists: those of a project, or the source folders below a folder.

import { basename, dirname, resolve } from "node:path";
import { checkWithProvider } from "../check/apis.js";
import { checkInstalled } from "../check/installed.js";
import type { RegistryDependency } from "../project/manifest.js";
import { findRoot, hasManifest, Project } from "../project/project.js";
import type { LoadedPrompt } from "../prompt/load.js";
import { formatRef } from "../prompt/ref.js";
import { loadDependency } from "../resolver/dependencies.js";
import { findSources, isSourceFolder } from "../source/find-sources.js";
import { loadSource, type Source } from "../source/load.js";
import { sharedPathsOf } from "../source/source-files.js";
import type { Storage } from "../source/storage.js";
import type { WorkCache } from "../source/work-cache.js";
import { unique } from "../support/collections.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { orFailure, SufleurError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { faultOf } from "./notices.js";
import type { Listed } from "./protocol.js";

export interface Subject {
  /** The project's root, which is around the folder if there are both. */
  root: string | undefined;
  /** Undefined where the subject is the project itself. */
  folder: string | undefined;
}

/** One prompt as it was at the last change to its files. */
export class Entry {
  readonly listed: Listed;
  /** Undefined for a version from a registry. */
  readonly folder: string | undefined;
  /** A folder that cannot be read is listed all the same, so that its page can say why. */
  readonly loaded: Source | LoadedPrompt | SufleurError;
  private knownProblems: Promise<Diagnostic[]> | undefined;

  constructor(listed: Listed, folder: string | undefined, loaded: Entry["loaded"]) {
    this.listed = listed;
    this.folder = folder;
    this.loaded = loaded;
  }

  get source(): Source | undefined {
    return "files" in this.loaded ? this.loaded : undefined;
  }

  get prompt(): LoadedPrompt | SufleurError {
    return "files" in this.loaded ? this.loaded.loaded : this.loaded;
  }

  problems(): Promise<Diagnostic[]> {
    const { loaded } = this;
    if (loaded instanceof SufleurError) return Promise.resolve([faultOf(loaded)]);
    return (this.knownProblems ??=
      "files" in loaded ? checkWithProvider(loaded) : checkInstalled(loaded));
  }
}

export interface Catalog {
  project: Project | undefined;
  entries: Entry[];
}

export function subjectOf(given: string | undefined): Subject {
  const path = resolve(given ?? ".");
  const root = findRoot(path) ?? findRoot();
  const isProject =
    given === undefined ? root !== undefined : hasManifest(path) && !isSourceFolder(path);
  return { root, folder: isProject ? undefined : (given ?? ".") };
}

function folderEntry(folder: string, key: string | undefined, storage: Storage): Entry {
  const source = orFailure(() => loadSource(folder, { key, storage }));
  const {
    ref,
    version = "",
    description = "",
  } = ("files" in source ? source.files.promptYaml : undefined) ?? {};
  const name = key ?? (ref ? formatRef(ref) : `@workspace/${basename(folder)}`);
  const shown = displayPath(folder);
  return new Entry({ id: key ?? shown, name, version, description, folder: shown }, folder, source);
}

function installedEntry(project: Project, dependency: RegistryDependency): Entry {
  const { key } = dependency;
  const version = project.lock.get(key)?.version ?? "";
  // An installed version has no description, since that can be edited after publishing.
  const listed = { id: key, name: key, version, description: "", folder: undefined };
  return new Entry(
    listed,
    undefined,
    orFailure(() => loadDependency(project, dependency).prompt),
  );
}

/** `known` spares each folder that has not changed from being loaded and checked again. */
export function readCatalog({ root, folder }: Subject, known: WorkCache<Entry>): Catalog {
  // `openProject` would finish an interrupted write, and a preview writes nothing.
  const project = root === undefined ? undefined : new Project(root);
  const entryFor = (path: string, key: string | undefined): Entry =>
    known.get(JSON.stringify([path, key]), (storage) => folderEntry(path, key, storage));
  if (project && folder === undefined) {
    const entries = project.manifest.dependencies.map((one) =>
      one.kind === "source"
        ? entryFor(project.path(one.folder), one.key)
        : installedEntry(project, one),
    );
    return { project, entries };
  }
  const keyOf = (path: string): string | undefined =>
    project?.manifest.dependencies.find(
      (one) => one.kind === "source" && project.path(one.folder) === path,
    )?.key;
  const paths = findSources([folder ?? "."]).folders.map((one) => resolve(one));
  return { project, entries: paths.map((path) => entryFor(path, keyOf(path))) };
}

/** The folder whose manifest and lockfile are watched, or else one that holds the subject. */
export function watchedRoot({ root, folder = "." }: Subject): string {
  return root ?? dirname(resolve(folder));
}

export function watchedPaths({ folder }: Subject, { entries }: Catalog): string[] {
  const sources = entries.flatMap((entry) => entry.folder ?? []);
  // A folder that does not load may be waiting for a shared one.
  const shared = entries.flatMap(({ source, folder: own }) =>
    source ? Array.from(source.reading.sharedPaths) : own === undefined ? [] : sharedPathsOf(own),
  );
  return unique([...(folder === undefined ? [] : [resolve(folder)]), ...sources, ...shared]);
}
