// Earlier releases drop what they do not know when they rewrite an index, and a merge keeps one side
// of it. So in a folder `<version>.yanked` decides, and the index repeats it for readers of a URL.

import { join } from "node:path";
import { replaceFile } from "../support/atomic-write.js";
import { removeFile } from "../support/busy-files.js";
import { fileError } from "../support/file-errors.js";
import { readTextIfExists, type TextFile, withLf } from "../support/text-file.js";
import type { Index } from "./registry.js";

function reasonIn(file: TextFile | undefined): string | undefined {
  return file && withLf(file.text).trim();
}

/** Those in one prompt's folder, each as it was when it was first read. */
export class YankFiles {
  private readonly folder: string;
  private readonly files = new Map<string, TextFile | undefined>();

  constructor(folder: string) {
    this.folder = folder;
  }

  appliedTo({ versions }: Index): Index {
    const entries = Object.entries(versions).map(
      ([version, entry]) => [version, { ...entry, yanked: reasonIn(this.read(version)) }] as const,
    );
    return { versions: Object.fromEntries(entries) };
  }

  /** Makes the files say what the index does. */
  store({ versions }: Index): void {
    for (const [version, { yanked }] of Object.entries(versions)) {
      const [path, file] = [this.path(version), this.read(version)];
      if (reasonIn(file) === yanked) continue;
      try {
        if (yanked === undefined) removeFile(path);
        else replaceFile(path, `${yanked}\n`, file?.bytes);
      } catch (error) {
        throw fileError("write", path, error);
      }
    }
  }

  private path(version: string): string {
    return join(this.folder, `${version}.yanked`);
  }

  private read(version: string): TextFile | undefined {
    if (!this.files.has(version)) this.files.set(version, readTextIfExists(this.path(version)));
    return this.files.get(version);
  }
}
