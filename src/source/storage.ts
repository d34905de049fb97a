// Where a prompt's files come from: the disk, or texts that are not saved.

import { readdirSync, realpathSync, statSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { errorCode } from "../support/errors.js";
import { fileError } from "../support/file-errors.js";
import { readBytes } from "../support/text-file.js";

export interface Entry {
  name: string;
  kind: "file" | "folder" | "link";
}

/** Every question that loading and checking a prompt asks of the world. */
export interface Storage {
  /** Undefined where there is no such file. */
  bytes: (path: string) => Buffer | undefined;
  /** Empty where there is no such folder. */
  entries: (folder: string) => Entry[];
  /** What a path leads to, through any links. */
  kind: (path: string) => "file" | "folder" | undefined;
  realPath: (path: string) => string;
}

export const DISK: Storage = {
  bytes: (path) => readBytes(path),
  entries(folder) {
    try {
      return readdirSync(folder, { withFileTypes: true }).map((entry) => ({
        name: entry.name,
        kind: entry.isDirectory() ? "folder" : entry.isSymbolicLink() ? "link" : "file",
      }));
    } catch (error) {
      if (["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) return [];
      throw fileError("read", folder, error);
    }
  },
  kind(path) {
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats && (stats.isDirectory() ? "folder" : "file");
    } catch {
      return undefined;
    }
  },
  realPath(path) {
    try {
      return realpathSync(path);
    } catch (error) {
      throw fileError("read", path, error);
    }
  },
};

/** Texts by their absolute paths, in place of what `below` has there. Without it, they are all there is. */
export function withBuffers(buffers: ReadonlyMap<string, string>, below?: Storage): Storage {
  const entriesIn = (folder: string): Entry[] =>
    Array.from(buffers.keys())
      .filter((path) => path.startsWith(resolve(folder) + sep))
      .map((path) => relative(folder, path).split(sep))
      .map(([name = "", inner]) => ({ name, kind: inner === undefined ? "file" : "folder" }));
  return {
    bytes(path) {
      const text = buffers.get(resolve(path));
      return text === undefined ? below?.bytes(path) : Buffer.from(text);
    },
    entries(folder) {
      const all = [...entriesIn(folder), ...(below?.entries(folder) ?? [])];
      return Array.from(new Map(all.map((entry) => [entry.name, entry])).values());
    },
    kind(path) {
      if (buffers.has(resolve(path))) return "file";
      return entriesIn(path).length > 0 ? "folder" : below?.kind(path);
    },
    realPath: (path) => (below?.kind(path) ? below.realPath(path) : resolve(path)),
  };
}
