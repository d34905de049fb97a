// The source folders that `check`, `diff` and `publish` work on.

import { resolve } from "node:path";
import { hasManifest, openProject } from "../project/project.js";
import { findSources, isSourceFolder, otherSourcesBeside } from "../source/find-sources.js";
import { code, shownPath, SufleurError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";

export interface Sources {
  folders: string[];
  /** Whether the user named one source folder itself. */
  isSingle: boolean;
  /** A sentence for each folder that was passed over. */
  notes: string[];
}

export function skippedNote(path: string): string {
  return `Skipped ${code(path)}, which is no source folder, and which no prompt includes`;
}

function onlyPublished(): SufleurError {
  return new SufleurError(
    "this project has no source folders: every prompt in `sufleur.yaml` comes from a registry",
    "this command works on prompts that you write; for installed ones, `sufleur outdated` lists newer versions, and `sufleur diff @workspace/name@1.0.0 @workspace/name@2.0.0` compares two",
  );
}

/** A project's root stands for its `file:` sources, if it has any. */
export async function sourcesAt(given: readonly string[]): Promise<Sources> {
  const paths = given.length > 0 ? given : ["."];
  if (paths.length === 1 && paths.every(isSourceFolder))
    return { folders: [...paths], isSingle: true, notes: [] };
  const listed: string[] = [];
  const others: string[] = [];
  let ifNone: SufleurError | undefined;
  for (const path of paths) {
    const isRoot = hasManifest(path) && !isSourceFolder(path);
    const project = isRoot ? await openProject(resolve(path)) : undefined;
    const sources = project?.sourceFolders ?? [];
    if (paths.length === 1 && project?.manifest.dependencies.length) ifNone = onlyPublished();
    if (sources.length > 0) listed.push(...sources.map(displayPath));
    else others.push(path);
  }
  const { folders = [], skipped = [] } = others.length > 0 ? findSources(others, ifNone) : {};
  const distinct = new Map([...listed, ...folders].map((folder) => [resolve(folder), folder]));
  const unlisted = otherSourcesBeside(listed)
    .filter((path) => !distinct.has(path))
    .map((path) => `Skipped ${shownPath(path)}, which is no \`file:\` source in \`sufleur.yaml\``);
  return {
    folders: Array.from(distinct.values()),
    isSingle: false,
    notes: [...skipped.map(skippedNote), ...unlisted],
  };
}
