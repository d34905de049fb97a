// The prompts that a project has, read without any registry.

import type { Dependency, RegistryDependency } from "../project/manifest.js";
import type { Project } from "../project/project.js";
import { loadPrompt } from "../prompt/load.js";
import type { PromptContent } from "../prompt/version.js";
import { type Loaded, loadedFrom, loadSource } from "../source/load.js";
import { DISK } from "../source/storage.js";
import { present } from "../support/collections.js";
import { code, SufleurError } from "../support/errors.js";
import { disagreement, missingLockfile, outOfDate } from "./agreement.js";

export function lockedContent(project: Project, dependency: RegistryDependency): PromptContent {
  if (!project.lockFile) throw missingLockfile();
  const entry = project.lock.get(dependency.key);
  const reason = disagreement(dependency, entry);
  if (reason !== undefined) throw outOfDate(reason);
  const content = project.cache.read(present(entry));
  if (content) return content;
  throw new SufleurError(
    `${code(dependency.key)} is missing from the cache, or does not match the lockfile`,
    "run `sufleur install`",
  );
}

/** `locked` is what `lockedContent` gives, where the caller has that already. */
export function loadDependency(
  project: Project,
  dependency: Dependency,
  storage = DISK,
  locked?: PromptContent,
): Loaded {
  const { key } = dependency;
  if (dependency.kind === "source")
    return loadedFrom(loadSource(project.path(dependency.folder), { key, storage }));
  return {
    prompt: loadPrompt(key, { content: locked ?? lockedContent(project, dependency) }),
    source: undefined,
  };
}
