import {
  closeSync,
  fchmodSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { moveFile, removeFile } from "./busy-files.js";
import { changedMeanwhile, fileError } from "./file-errors.js";
import { isAbandoned, ownedName } from "./owned-files.js";
import { readBytes } from "./text-file.js";

const DRAFT_PREFIX = ".sufleur-write";

/** An hour: no write takes that long. */
const DRAFT_LIFETIME_MS = 3_600_000;

const sweptFolders = new Set<string>();

/** Removes what killed runs left behind. */
export function sweepFolder(folder: string): void {
  for (const name of readdirSync(folder).filter((entry) => entry.startsWith(DRAFT_PREFIX))) {
    const path = join(folder, name);
    if (isAbandoned(path, DRAFT_LIFETIME_MS)) removeFile(path);
  }
}

function prepareFolder(folder: string): void {
  if (sweptFolders.has(folder)) return;
  mkdirSync(folder, { recursive: true });
  sweptFolders.add(folder);
  setImmediate(() => sweptFolders.delete(folder)).unref();
  sweepFolder(folder);
}

/** Where a write lands: a symbolic link stays a link. */
export function realTarget(path: string): string {
  return statSync(path, { throwIfNoEntry: false }) ? realpathSync(path) : path;
}

interface WriteOptions {
  /** False for a file that is checked when read and can be made again. */
  durable?: boolean;
  /** The file whose permissions to copy, if not the one that is replaced. */
  modeOf?: string;
  /** Called at the last moment, and may throw to leave the file as it is. */
  confirm?: () => void;
}

/** Replaces a file in one step: whatever happens, it is its old or its new self. */
export function writeAtomically(
  path: string,
  content: string | Buffer,
  { durable = true, modeOf = path, confirm }: WriteOptions = {},
): void {
  let draft: string | undefined;
  try {
    const target = realTarget(path);
    prepareFolder(dirname(target));
    const name = join(dirname(target), ownedName(DRAFT_PREFIX));
    const descriptor = openSync(name, "wx");
    draft = name;
    try {
      const model = statSync(modeOf, { throwIfNoEntry: false });
      if (model) fchmodSync(descriptor, model.mode);
      writeFileSync(descriptor, content);
      if (durable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    moveFile(draft, target, confirm);
  } catch (error) {
    if (draft !== undefined) removeFile(draft);
    throw fileError("write", modeOf, error);
  }
}

/** Editors and git take no lock. `read` is undefined for a file that was not there. */
export function confirmUnchanged(path: string, read: Buffer | undefined): void {
  const current = readBytes(path, Infinity);
  if (read && current ? !read.equals(current) : read !== current) throw changedMeanwhile(path);
}

/** How a file that people keep is written: in one step, and only if it still holds what was read. */
export function replaceFile(
  path: string,
  content: string | Buffer,
  read: Buffer | undefined,
): void {
  writeAtomically(path, content, {
    confirm: () => {
      confirmUnchanged(path, read);
    },
  });
}
