// The prompts that a project has, read without any registry.

import { type CompiledPrompt, compilePrompt } from "../prompt/compile.js";
import type { PromptContent } from "../prompt/version.js";
import type { Dependency, RegistryDependency } from "../project/manifest.js";
import type { Project } from "../project/project.js";
import { present } from "../support/collections.js";
import { code, SufleurError } from "../support/errors.js";
import { disagreement, missingLockfile, outOfDate } from "./agreement.js";

function lockedContent(project: Project, dependency: RegistryDependency): PromptContent {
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

export async function compileInstalled(
  project: Project,
  dependency: Dependency,
  { checksSource = false } = {},
): Promise<CompiledPrompt> {
  if (dependency.kind === "registry")
    return compilePrompt(dependency.key, lockedContent(project, dependency));
  const { readSource } = await import("../authoring/source-folder.js");
  const source = readSource(project.path(dependency.folder));
  const prompt = compilePrompt(dependency.key, source.content, source.pathOf);
  if (!checksSource) return prompt;
  const { sourceDiagnostics } = await import("../authoring/check.js");
  return { ...prompt, diagnostics: await sourceDiagnostics(source, prompt.diagnostics) };
}

/** Every prompt that code is generated for, and the keys of the decision prompts. */
export async function compileProject(
  project: Project,
): Promise<{ prompts: CompiledPrompt[]; decisions: string[] }> {
  const prompts: CompiledPrompt[] = [];
  const decisions: string[] = [];
  for (const dependency of project.manifest.dependencies) {
    const { key } = dependency;
    const locked = dependency.kind === "registry" && lockedContent(project, dependency);
    if (!locked) prompts.push(await compileInstalled(project, dependency, { checksSource: true }));
    else if (locked.decision) decisions.push(key);
    else prompts.push(compilePrompt(key, locked));
  }
  return { prompts, decisions };
}
