import { existsSync } from "node:fs";
import { type Info, infoOf, treesOf } from "../interface/prompt-info.js";
import type { Project } from "../project/project.js";
import { type LoadedPrompt, loadPrompt } from "../prompt/load.js";
import { formatRef, parseRefAtRange, type Ref } from "../prompt/ref.js";
import { yanksIn } from "../registry/yanks.js";
import { loadDependency } from "../resolver/dependencies.js";
import { loadSource, promptOf } from "../source/load.js";
import { warning } from "../support/diagnostic.js";
import { SufleurError, UsageError } from "../support/errors.js";
import { printJson, report } from "../terminal/output.js";
import { useRegistries } from "./common.js";
import { printInfo, printTrees } from "./info-report.js";
import {
  fetchVersion,
  nearbyProject,
  type RegistryOptions,
  registrySetting,
} from "./registry-choice.js";

interface Options extends RegistryOptions {
  json?: boolean;
  tree?: boolean;
  entrypoint?: string;
}

interface Target {
  prompt: LoadedPrompt;
  /** The cache does not keep it. */
  description: string | null;
  /** Its name in a registry, if it may be in one. */
  ref: Ref | undefined;
}

type Published = Pick<Info, "versions" | "yanked">;

function loadFolder(folder: string, project: Project | undefined, { registry }: Options): Target {
  const source = loadSource(folder);
  const ref = source.files.promptYaml?.ref;
  const { registries, apiKeys } = project?.manifest ?? {};
  // A folder alone is no reason to ask the hosted registry.
  const hasRegistry =
    ref && (registry ?? registries?.get(ref.workspace) ?? apiKeys?.get(ref.workspace));
  return {
    prompt: promptOf(source),
    description: source.description,
    ref: hasRegistry ? ref : undefined,
  };
}

async function load(
  target: string,
  project: Project | undefined,
  options: Options,
): Promise<Target> {
  const named = existsSync(target) ? undefined : parseRefAtRange(target);
  if (!named) return loadFolder(target, project, options);
  const listed = project?.manifest.dependencies.find(({ key }) => key === target);
  if (project && listed && options.registry === undefined) {
    return listed.kind === "source"
      ? loadFolder(project.path(listed.folder), project, options)
      : { prompt: loadDependency(project, listed).prompt, description: null, ref: listed.ref };
  }
  const { content, description } = await fetchVersion(project, named, options);
  return { prompt: loadPrompt(formatRef(named.ref), { content }), description, ref: named.ref };
}

/** All else can be shown offline, so a registry that fails is only a warning. */
async function versionsOf(
  ref: Ref,
  project: Project | undefined,
  options: Options,
): Promise<Published> {
  try {
    const setting = registrySetting(project, ref.workspace, options);
    return await useRegistries(setting, options, "Listing versions", async (open) => {
      const registry = open(ref.workspace);
      const versions = await registry.versions(ref.name);
      const [listing = {}] = await registry.listings([ref.name]);
      const yanked = yanksIn(listing);
      return { versions, ...(yanked.length > 0 && { yanked }) };
    });
  } catch (error) {
    if (!(error instanceof SufleurError)) throw error;
    report(
      warning(
        "unreadable-registry",
        `cannot list the published versions: ${error.message}`,
        error.hint,
      ),
    );
    return { versions: null };
  }
}

export async function run(name: string, options: Options): Promise<void> {
  if (options.entrypoint !== undefined && !options.tree)
    throw new UsageError("`--entrypoint` chooses the template for `--tree`", "pass `--tree` too");
  const project = await nearbyProject(name);
  const target = await load(name, project, options);
  const tree = options.tree ? treesOf(target.prompt, options.entrypoint) : undefined;
  if (tree && !options.json) {
    printTrees(tree);
    return;
  }
  const info = infoOf(
    target.prompt,
    target.description,
    target.ref ? await versionsOf(target.ref, project, options) : { versions: null },
  );
  if (options.json) printJson({ ...info, tree });
  else printInfo(info);
}
