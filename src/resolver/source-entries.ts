// Source folders → their entries in the manifest.

import { relative, resolve, sep } from "node:path";
import { SOURCE_PREFIX } from "../project/manifest.js";
import { alreadyListed } from "../project/manifest-entry.js";
import type { Project } from "../project/project.js";
import { formatRef } from "../prompt/ref.js";
import { loadWholeSource } from "../source/load.js";
import { code, SufleurError } from "../support/errors.js";

interface EntryOptions {
  alias?: string;
  force?: boolean;
}

export function sourceRange({ root }: Project, folder: string): string {
  const path = relative(root, resolve(folder)).replaceAll(sep, "/");
  return SOURCE_PREFIX + (path.startsWith("../") ? path : `./${path}`);
}

/** What the manifest has under a key: this folder, another prompt, or nothing. */
export function listedFolder(
  project: Project,
  key: string,
  folder: string,
): "same" | "other" | undefined {
  const listed = project.manifest.dependencies.find((dependency) => dependency.key === key);
  if (!listed) return undefined;
  return listed.kind === "source" && project.path(listed.folder) === resolve(folder)
    ? "same"
    : "other";
}

/** Each folder goes under the name in its `prompt.yaml`. `listed` has the names that are there already. */
export function sourceEntries(
  project: Project,
  folders: readonly string[],
  { alias, force }: EntryOptions = {},
): { entries: Map<string, string>; listed: string[] } {
  const byKey = new Map<string, string>();
  for (const folder of folders) {
    const ref = loadWholeSource(folder).files.promptYaml?.ref;
    if (!ref) {
      throw new SufleurError(
        `${code(folder)} has no name of its own`,
        `give it a \`prompt.yaml\` with \`name: '@workspace/name'\`, or run ${code(`sufleur add @workspace/name file:${folder}`)}`,
      );
    }
    const key = formatRef({ ...ref, name: alias ?? ref.name });
    const first = byKey.get(key);
    if (first !== undefined) {
      throw new SufleurError(
        `${code(first)} and ${code(folder)} are both named ${code(key)}`,
        "give each its own `name` in `prompt.yaml`, or add one with `--alias`",
      );
    }
    byKey.set(key, folder);
  }
  const entries = new Map<string, string>();
  const listed: string[] = [];
  for (const [key, folder] of byKey) {
    const present = listedFolder(project, key, folder);
    if (present === "other" && !force) throw alreadyListed(key);
    if (present === "same") listed.push(key);
    else entries.set(key, sourceRange(project, folder));
  }
  return { entries, listed };
}
