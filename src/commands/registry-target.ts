// Where `publish` and `yank` write.

import { findRoot, openProject } from "../project/project.js";
import { folderOf, isRemote } from "../project/registry-address.js";
import type { Candidate } from "../release/planner.js";
import { present } from "../support/collections.js";
import { code, UsageError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { openStatic, type RegistryOptions, registrySetting } from "./registry-choice.js";

type Command = "publish" | "yank";

const ACTIONS = { publish: "publish to", yank: "yank in" };

function copyHint(command: Command): string {
  return `${ACTIONS[command]} a folder, then copy that folder to your host`;
}

export function urlRefusal(command: Command): UsageError {
  return new UsageError(`${code(command)} writes only to a folder`, copyHint(command));
}

/** The project is the one around the current folder, or else around `folder`. */
export async function registryToChange(
  command: Command,
  workspace: string,
  folder: string,
  options: RegistryOptions,
  { readsUrls = false } = {},
): Promise<Candidate["registry"]> {
  const { registry } = options;
  if (registry !== undefined && !isRemote(registry))
    return { root: folderOf(".", registry), shown: registry };
  const root = findRoot() ?? findRoot(folder);
  const project = root === undefined ? undefined : await openProject(root);
  const address = registry ?? project?.manifest.registries.get(workspace);
  if (address !== undefined && isRemote(address) && readsUrls) {
    const setting = registrySetting(project, workspace, options);
    const remote = present(await openStatic(setting, workspace, options));
    return { root: address, shown: remote.location, remote };
  }
  if (root === undefined || address === undefined) {
    throw new UsageError(
      command === "publish"
        ? `there is no registry to publish the workspace ${code(workspace)} to`
        : `the workspace ${code(workspace)} has no folder registry to yank in`,
      `pass \`--registry <folder>\`, or put ${code(`${workspace}: ./registry`)} under \`registries\` in \`sufleur.yaml\``,
    );
  }
  if (isRemote(address)) {
    throw new UsageError(
      `${code(command)} writes only to a folder, and \`sufleur.yaml\` has a URL for ${code(workspace)}`,
      `${copyHint(command)}: pass \`--registry <folder>\``,
    );
  }
  const path = folderOf(root, address);
  return { root: path, shown: root === process.cwd() ? address : displayPath(path) };
}
