// Finds and reads the files of prompts, whichever storage has them.

import { join } from "node:path";
import { missingFile } from "../support/file-errors.js";
import { sortedBy } from "../support/json.js";
import { displayPath } from "../support/paths.js";
import { soleFile } from "../support/sole-file.js";
import { decodeText, type TextFile } from "../support/text-file.js";
import { DISK, type Entry, type Storage } from "./storage.js";

export const TEMPLATE_EXTENSION = ".mustache";

export interface NamedPath {
  name: string;
  path: string;
}

export function extensionAmong(name: string, extensions: readonly string[]): string | undefined {
  return extensions.find((extension) => name.toLowerCase().endsWith(extension));
}

export class Files {
  private readonly storage: Storage;

  constructor(storage: Storage) {
    this.storage = storage;
  }

  exists(path: string): boolean {
    return this.storage.kind(path) !== undefined;
  }

  isFolder(path: string): boolean {
    return this.storage.kind(path) === "folder";
  }

  realPath(path: string): string {
    return this.storage.realPath(path);
  }

  text(path: string): TextFile {
    const bytes = this.storage.bytes(path);
    if (!bytes) throw missingFile(path);
    return decodeText(displayPath(path), bytes);
  }

  /** Without hidden ones. Empty where there is no such folder. */
  entries(folder: string): Entry[] {
    return this.storage.entries(folder).filter(({ name }) => !name.startsWith("."));
  }

  /** Each file at any depth, named by its path inside the folder. */
  under(folder: string, prefix = ""): NamedPath[] {
    return this.entries(folder).flatMap((entry) => {
      const path = join(folder, entry.name);
      // macOS decomposes accents in file names.
      const name = prefix + entry.name.normalize();
      return entry.kind === "folder" ? this.under(path, `${name}/`) : { name, path };
    });
  }

  /** Each file with one of the extensions, by its name without it. */
  find(folder: string, extensions: readonly string[]): NamedPath[] {
    const found = this.under(folder).flatMap(({ name, path }) => {
      const extension = extensionAmong(name, extensions);
      return extension ? { name: name.slice(0, -extension.length), path } : [];
    });
    return sortedBy(found, ({ name }) => name);
  }

  /** The path of the name that exists, if one does. */
  sole(folder: string, names: readonly string[]): string | undefined {
    return soleFile(folder, names, (path) => this.exists(path));
  }
}

export const ON_DISK = new Files(DISK);
