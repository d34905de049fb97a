// Puts a source folder in its place.

import { existsSync, readlinkSync } from "node:fs";
import { join, sep } from "node:path";
import { extensionAmong, ON_DISK, TEMPLATE_EXTENSION } from "../source/files.js";
import { ROLE_FILES } from "../source/source-files.js";
import { shownPath, SufleurError } from "../support/errors.js";
import {
  type FolderState,
  readFolderState,
  replaceFolder,
  undoKilledSwaps,
} from "../support/folder-swap.js";
import { displayPath } from "../support/paths.js";
import type { FolderFiles } from "./folder-files.js";

/** Whether a file is part of the prompt that `files` replace. Any other is its owner's, and stays. */
function isReplaced(path: string, files: FolderFiles): boolean {
  if (ROLE_FILES.examples.includes(path)) return files.has("examples.yaml");
  if (path.split("/").some((name) => name.startsWith("."))) return false;
  if (path.startsWith("files/")) return extensionAmong(path, [TEMPLATE_EXTENSION]) !== undefined;
  return path.startsWith("input-schemas/") || Object.values(ROLE_FILES).flat().includes(path);
}

/** Whether a link stands for a folder of the former prompt, or of the new one. */
function isInTheWay(link: string, files: FolderFiles): boolean {
  return (
    link === "input-schemas" || Array.from(files.keys()).some((path) => path.startsWith(`${link}/`))
  );
}

/** Returns the folder as it is now. `originals` are the files that are being imported. */
export function checkDestination(
  folder: string,
  force: boolean,
  originals: readonly string[],
): FolderState {
  undoKilledSwaps(folder);
  const shown = shownPath(folder);
  if (existsSync(folder) && !ON_DISK.isFolder(folder))
    throw new SufleurError(`${shown} is a file`, "move it, or choose another place with `--into`");
  const state = readFolderState(folder);
  if (!existsSync(folder)) return state;
  const inside = ON_DISK.realPath(folder) + sep;
  const holds = (path: string): boolean =>
    existsSync(path) && (ON_DISK.realPath(path) + sep).startsWith(inside);
  if (originals.some(holds))
    throw new SufleurError(
      `${shown} holds files that are being imported`,
      "choose another place with `--into`",
    );
  if (!force && state.size > 0)
    throw new SufleurError(
      `${shown} already exists`,
      "pass `--force` to replace the prompt in it, or choose another place with `--into`",
    );
  return state;
}

/** Returns what it removed of the former prompt. Of a link, only the link is removed. */
export function writeFolder(folder: string, files: FolderFiles, state: FolderState): string[] {
  const dropped = new Map(
    Array.from(state).filter(
      ([path, stats]) =>
        (!stats.isDirectory() && isReplaced(path, files)) ||
        (stats.isSymbolicLink() && isInTheWay(path, files)),
    ),
  );
  const removed = Array.from(dropped).flatMap(([name, stats]) => {
    const path = displayPath(join(folder, name));
    if (stats.isSymbolicLink()) return `${path} -> ${readlinkSync(path)}`;
    return files.has(name) ? [] : path;
  });
  replaceFolder(folder, files, state, (path) => !dropped.has(path));
  return removed;
}
