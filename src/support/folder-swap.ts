// Replaces a folder as a whole. Its successor is built in a hidden work folder beside it, as
// `next`. The folder then moves into `former`, and `next` takes its place, which commits.

import {
  chmodSync,
  cpSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  rmSync,
  type Stats,
  symlinkSync,
} from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { realTarget, writeAtomically } from "./atomic-write.js";
import { moveFile, removeFile } from "./busy-files.js";
import { changedMeanwhile, fileError } from "./file-errors.js";
import { isAbandoned, ownedName } from "./owned-files.js";

const WORK_PREFIX = ".sufleur-swap";
const WORK_LIFETIME_MS = 3_600_000;

/** No source folder loads while its `prompt.yaml` holds this. */
const [GUARD, UNFINISHED] = ["prompt.yaml", "This folder is half written. Import it again.\n"];

/** All that a folder holds, by path inside it, with parents first. No link is followed. */
export type FolderState = ReadonlyMap<string, Stats>;

function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).sort() : [];
}

function entriesUnder(folder: string, prefix = ""): [string, Stats][] {
  return namesIn(folder).flatMap((name) => {
    const stats = lstatSync(join(folder, name));
    const below = stats.isDirectory() ? entriesUnder(join(folder, name), `${prefix}${name}/`) : [];
    return [[prefix + name, stats], ...below];
  });
}

function fingerprint(entries: Iterable<[string, Stats]>): string {
  return JSON.stringify(
    Array.from(entries, ([path, { ino, size, mtimeMs }]) => [path, ino, size, mtimeMs]),
  );
}

/** Takes back a swap that was not committed, and removes its work folder. */
function clearAway(work: string): void {
  const displaced = existsSync(join(work, "next")) ? namesIn(join(work, "former")) : [];
  for (const name of displaced) {
    const place = join(dirname(work), name);
    // Someone has made a new one, and this may hold the only copy of a file.
    if (existsSync(place)) return;
    moveFile(join(work, "former", name), place);
  }
  rmSync(work, { recursive: true, force: true, maxRetries: 5 });
}

/** Puts back what a killed run had moved away, at this folder or beside it. */
export function undoKilledSwaps(folder: string): void {
  try {
    const parent = dirname(realTarget(resolve(folder)));
    for (const name of namesIn(parent).filter((one) => one.startsWith(WORK_PREFIX)))
      if (isAbandoned(join(parent, name), WORK_LIFETIME_MS)) clearAway(join(parent, name));
  } catch (error) {
    throw fileError("write", folder, error);
  }
}

/** Empty where there is no such folder. */
export function readFolderState(folder: string): FolderState {
  try {
    return new Map(entriesUnder(folder));
  } catch (error) {
    throw fileError("read", folder, error);
  }
}

function carryOver(from: string, to: string, stats: Stats): void {
  if (stats.isDirectory()) {
    mkdirSync(to, { recursive: true });
    chmodSync(to, stats.mode);
  } else if (stats.isSymbolicLink()) symlinkSync(readlinkSync(from), to);
  else {
    try {
      // It stays the same file, for a program that has it open.
      linkSync(from, to);
    } catch {
      cpSync(from, to, { force: false, errorOnExist: true, preserveTimestamps: true });
    }
  }
}

/** For the folder that the user's shell is in, which a swap would leave in a deleted one. */
function moveInto(target: string, next: string, added: string[], dropped: string[]): void {
  const marker = join(dirname(next), GUARD);
  writeAtomically(marker, UNFINISHED);
  moveFile(marker, join(target, GUARD));
  for (const path of dropped) if (path !== GUARD) removeFile(join(target, path));
  for (const path of [...added.filter((one) => one !== GUARD), GUARD]) {
    mkdirSync(dirname(join(target, path)), { recursive: true });
    moveFile(join(next, path), join(target, path));
  }
}

/**
 * Gives a source folder `files`, and what `keeps` chooses of what it has. Fails unless it is still as it
 * was `read`. No mix of old and new loads, and nothing is written through a link inside it.
 */
export function replaceFolder(
  folder: string,
  files: ReadonlyMap<string, string>,
  read: FolderState,
  keeps: (path: string) => boolean = () => true,
): void {
  const confirm = (): void => {
    if (fingerprint(entriesUnder(folder)) !== fingerprint(read)) throw changedMeanwhile(folder);
  };
  try {
    const target = realTarget(resolve(folder));
    const work = join(dirname(target), ownedName(WORK_PREFIX));
    const next = join(work, "next");
    try {
      confirm();
      mkdirSync(join(work, "former"), { recursive: true });
      for (const [path, text] of files)
        writeAtomically(join(next, path), text, { modeOf: join(folder, path) });
      if ((process.cwd() + sep).startsWith(target + sep)) {
        confirm();
        const dropped = Array.from(read.keys()).filter((path) => !keeps(path));
        moveInto(target, next, Array.from(files.keys()), dropped);
        return;
      }
      for (const [path, stats] of read)
        if (keeps(path)) carryOver(join(target, path), join(next, path), stats);
      if (existsSync(target)) {
        chmodSync(next, lstatSync(target).mode);
        moveFile(target, join(work, "former", basename(target)), confirm);
      }
      moveFile(next, target);
    } finally {
      clearAway(work);
    }
  } catch (error) {
    throw fileError("write", folder, error);
  }
}
