// Where `diff`, `info` and `preview` look for published versions. None needs a project.

import { existsSync } from "node:fs";
import { findRoot, openProject, type Project } from "../project/project.js";
import { folderOf, isRemote } from "../project/registry-address.js";
import { isRange, RANGE_HINT } from "../prompt/range.js";
import { formatRef, type Ref } from "../prompt/ref.js";
import type { PromptVersion } from "../prompt/version.js";
import { latestPublished } from "../registry/latest-published.js";
import type { StaticRegistry } from "../registry/static.js";
import { present } from "../support/collections.js";
import { code, SufleurError, UsageError } from "../support/errors.js";
import { reportAll } from "../terminal/output.js";
import { fetcher, type GlobalOptions, type RegistrySetting, useRegistries } from "./common.js";

export interface RegistryOptions extends GlobalOptions {
  registry?: string;
}

/** The project around the current folder, or else around the given one. */
export async function nearbyProject(folder = "."): Promise<Project | undefined> {
  const root = findRoot() ?? findRoot(folder);
  if (root === undefined) return undefined;
  const project = await openProject(root);
  reportAll(project.manifest.warnings);
  return project;
}

export function registrySetting(
  project: Project | undefined,
  workspace: string,
  { registry }: RegistryOptions,
): RegistrySetting {
  const isAsListed =
    registry === undefined ||
    (registry === project?.manifest.registries.get(workspace) && isRemote(registry));
  if (project && isAsListed) return project;
  // Otherwise a slip in the path would pass for a registry with nothing published.
  if (registry !== undefined && !isRemote(registry) && !existsSync(folderOf(".", registry)))
    throw new SufleurError(
      `the registry ${code(registry)} does not exist`,
      "check the path after `--registry`",
    );
  // No key: the workspace's belongs to the registry that the manifest names.
  const registries = new Map(registry === undefined ? [] : [[workspace, registry]]);
  return { root: process.cwd(), manifest: { apiKeys: new Map(), registries } };
}

export async function fetchVersion(
  project: Project | undefined,
  { ref, range = "*" }: { ref: Ref; range: string | undefined },
  options: RegistryOptions,
): Promise<PromptVersion> {
  if (!isRange(range))
    throw new UsageError(`${code(range)} is not a version or a range`, RANGE_HINT);
  const setting = registrySetting(project, ref.workspace, options);
  // A yanked version can still be looked at, by its exact number.
  const [version] = await fetcher(setting, options)([{ ref, range, orYanked: range }]);
  return present(version);
}

/** Undefined where nothing is published. */
export function fetchLatest(
  project: Project | undefined,
  ref: Ref,
  options: RegistryOptions,
): Promise<PromptVersion | undefined> {
  const setting = registrySetting(project, ref.workspace, options);
  return useRegistries(setting, options, `Fetching ${formatRef(ref)}`, (open) =>
    latestPublished(open(ref.workspace), ref.name),
  );
}

/** A workspace's folder or URL registry. Undefined where it has the hosted one. */
export async function openStatic(
  setting: RegistrySetting,
  workspace: string,
  options: GlobalOptions,
): Promise<StaticRegistry | undefined> {
  const { StaticRegistry } = await import("../registry/static.js");
  const registry = await useRegistries(setting, options, "Opening the registry", (open) =>
    Promise.resolve(open(workspace)),
  );
  return registry instanceof StaticRegistry ? registry : undefined;
}
