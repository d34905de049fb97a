import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { confirmUnchanged, writeAtomically } from "../support/atomic-write.js";
import type { Warn } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { withFolderLock } from "../support/folder-lock.js";
import { soleFile, yamlSpellings } from "../support/sole-file.js";
import { suggest } from "../support/suggest.js";
import { lineEnding, readText, readTextIfExists, type TextFile } from "../support/text-file.js";
import { Cache } from "./cache.js";
import { formatLockfile, type Lockfile, LOCKFILE_NAME, parseLockfile } from "./lockfile.js";
import { type Dependency, type Manifest, MANIFEST_NAME, parseManifest } from "./manifest.js";
import { type FilePair, finishWrite, hasUnfinishedWrite, writePair } from "./paired-write.js";

function filesIn(root: string): FilePair {
  const pathOf = (name: string): string => soleFile(root, yamlSpellings(name)) ?? join(root, name);
  return { manifest: pathOf(MANIFEST_NAME), lockfile: pathOf(LOCKFILE_NAME) };
}

/** A folder with a manifest, as it was when it was opened. */
export class Project {
  readonly root: string;
  readonly files: FilePair;
  readonly manifestFile: TextFile;
  readonly manifest: Manifest;
  readonly lockFile: TextFile | undefined;
  readonly cache: Cache;
  private parsedLock: Lockfile | undefined;

  constructor(root: string) {
    this.root = root;
    this.files = filesIn(root);
    this.manifestFile = readText(this.files.manifest);
    this.manifest = parseManifest(this.manifestFile);
    this.lockFile = readTextIfExists(this.files.lockfile);
    this.cache = new Cache(root);
  }

  /** Empty when there is no lockfile. */
  get lock(): Lockfile {
    return (this.parsedLock ??= this.lockFile ? parseLockfile(this.lockFile) : new Map());
  }

  /** A path from the manifest, which may have been written on Windows. */
  path(written: string): string {
    return resolve(this.root, written.replaceAll("\\", "/"));
  }

  /** The folder of each `file:` source. */
  get sourceFolders(): string[] {
    return this.manifest.dependencies.flatMap((dependency) =>
      dependency.kind === "source" ? this.path(dependency.folder) : [],
    );
  }

  saveLock(lock: Lockfile): void {
    writeAtomically(this.files.lockfile, this.encodeLock(lock), { confirm: this.confirmUnchanged });
  }

  saveBoth(manifestText: string, lock: Lockfile): void {
    writePair(
      this.files,
      this.manifestFile.encode(manifestText),
      this.encodeLock(lock),
      this.confirmUnchanged,
    );
  }

  /** Each file is worked out from both, and a registry may have kept the command waiting. */
  private readonly confirmUnchanged = (): void => {
    for (const [path, file] of [
      [this.files.manifest, this.manifestFile],
      [this.files.lockfile, this.lockFile],
    ] as const)
      confirmUnchanged(path, file?.bytes);
  };

  private encodeLock(lock: Lockfile): Buffer {
    const text = formatLockfile(lock).replaceAll("\n", lineEnding(this.lockFile?.text ?? ""));
    return this.lockFile?.encode(text) ?? Buffer.from(text);
  }
}

export function findDependency({ manifest: { dependencies } }: Project, key: string): Dependency {
  const found = dependencies.find((dependency) => dependency.key === key);
  if (found) return found;
  const keys = dependencies.map((dependency) => dependency.key);
  throw new SufleurError(
    `${code(key)} is not in \`sufleur.yaml\``,
    keys.length > 0 ? suggest(key, keys) : "add a prompt with `sufleur add`",
  );
}

export function hasManifest(folder: string): boolean {
  return yamlSpellings(MANIFEST_NAME).some((name) => existsSync(join(folder, name)));
}

/** The nearest folder with a manifest, from `start` upwards. */
export function findRoot(start = "."): string | undefined {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    if (hasManifest(folder)) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}

export function requireRoot(): string {
  const root = findRoot();
  if (root !== undefined) return root;
  throw new SufleurError(
    `there is no \`${MANIFEST_NAME}\` in this folder or above it`,
    "run `sufleur init` to create one",
  );
}

/** Opens the project and keeps other writers out until `work` ends. */
export function changeProject<Result>(
  root: string,
  work: (project: Project) => Result | Promise<Result>,
  warn?: Warn,
): Promise<Result> {
  const openAndWork = (): Result | Promise<Result> => {
    if (hasUnfinishedWrite(filesIn(root))) finishWrite(filesIn(root));
    return work(new Project(root));
  };
  return withFolderLock(root, openAndWork, warn);
}

export async function openProject(root: string): Promise<Project> {
  return hasUnfinishedWrite(filesIn(root))
    ? changeProject(root, (project) => project)
    : new Project(root);
}
