// An output's files, beside what the disk holds now.

import { type Dirent, readdirSync, rmdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isGenerated, isPackageFile } from "../codegen/generated-file.js";
import type { File } from "../codegen/package.js";
import type { Output } from "../project/manifest.js";
import { EXTENSIONS } from "../prompt/language.js";
import { sweepFolder, writeAtomically } from "../support/atomic-write.js";
import { removeFile } from "../support/busy-files.js";
import { errorCode } from "../support/errors.js";
import { changedMeanwhile, fileError } from "../support/file-errors.js";
import { readBytes, withLf } from "../support/text-file.js";

export interface DraftFile {
  path: string;
  text: string;
  /** What the file holds now, whatever line ends a checkout gave it. */
  current: string | undefined;
}

export interface Draft {
  output: Output;
  /** The module, or the package's folder. */
  path: string;
  /** In the order to write them. */
  files: DraftFile[];
  /** The files that an earlier run wrote, and that the package no longer has. */
  leftovers: string[];
}

const LARGEST_MODULE = 256 * 1024 * 1024;

function readCurrent(path: string): string | undefined {
  const text = readBytes(path, LARGEST_MODULE)?.toString();
  return text && withLf(text.replace(/^\ufeff/, ""));
}

/** What cannot be read was not written by sufleur, and is left alone. */
function unlessUnreadable<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function entriesOf(folder: string): Dirent[] {
  return unlessUnreadable(() => readdirSync(folder, { withFileTypes: true })) ?? [];
}

/** A package is one folder deep, and a link leads out of it. */
function foldersOf(root: string): string[] {
  return entriesOf(root)
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);
}

function leftoversOf(root: string, extension: string, wanted: ReadonlySet<string>): string[] {
  return foldersOf(root).flatMap((folder) =>
    entriesOf(join(root, folder)).flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      if (!entry.isFile() || !path.endsWith(extension) || wanted.has(path)) return [];
      const text = unlessUnreadable(() => readCurrent(join(root, path)));
      return isPackageFile(text ?? "", path) ? join(root, path) : [];
    }),
  );
}

/** A single module is the one file, which has no path of its own. */
export function draftOutput(output: Output, root: string, printed: readonly File[]): Draft {
  const files = printed.map(([name, text]) => {
    const path = join(root, name);
    return { path, text, current: readCurrent(path) };
  });
  const wanted = new Set(printed.map(([name]) => name));
  const leftovers =
    output.layout === "dir" ? leftoversOf(root, EXTENSIONS[output.language], wanted) : [];
  return { output, path: root, files, leftovers };
}

export function changedFiles({ files }: Draft): DraftFile[] {
  return files.filter(({ text, current }) => text !== current);
}

/** What the other layout left under the same name, which an import may find instead. */
export function twinOf({ output, path }: Draft): string | undefined {
  const extension = EXTENSIONS[output.language];
  const index = output.language === "python" ? "__init__.py" : "index.ts";
  if (output.layout === "file" && !path.endsWith(extension)) return undefined;
  const twin =
    output.layout === "dir" ? resolve(path) + extension : path.slice(0, -extension.length);
  const head = output.layout === "dir" ? twin : join(twin, index);
  const text = unlessUnreadable(() =>
    statSync(head, { throwIfNoEntry: false }) ? readCurrent(head) : "",
  );
  return isGenerated(text ?? "") ? twin : undefined;
}

function remove(path: string): void {
  try {
    removeFile(path);
    rmdirSync(dirname(path));
  } catch (error) {
    if (!["ENOTEMPTY", "EEXIST", "ENOENT"].includes(errorCode(error) ?? ""))
      throw fileError("write", path, error);
  }
}

/**
 * Each file is replaced in one step, and nothing else records what a package holds. So whenever a
 * run is killed, the next one finds what is still to do.
 */
export function writeDraft(draft: Draft): void {
  const isPackage = draft.output.layout === "dir";
  for (const { path, text, current } of changedFiles(draft)) {
    // Another `generate`, such as one that watches, may have come first.
    const confirm = (): void => {
      const now = readCurrent(path);
      if (now && now !== current && !isGenerated(now)) throw changedMeanwhile(path);
    };
    writeAtomically(path, text, { durable: !isPackage, confirm });
  }
  if (!isPackage) return;
  // A killed run may have been writing to a folder that the package no longer has.
  for (const folder of ["", ...foldersOf(draft.path)]) {
    unlessUnreadable(() => {
      sweepFolder(join(draft.path, folder));
    });
  }
  draft.leftovers.forEach(remove);
}
