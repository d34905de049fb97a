// Works out what `generate` would write and say, and redoes only the prompts that have changed.

import { win32 } from "node:path";
import { generateModule, generateSharedFiles } from "../codegen/generated-file.js";
import type { File } from "../codegen/package.js";
import { decisionWarnings, switchWarnings } from "../legacy/go-cli-warnings.js";
import { switchedNameWarnings } from "../legacy/switched-names.js";
import type { Dependency } from "../project/manifest.js";
import type { Project } from "../project/project.js";
import { contentSha } from "../prompt/digests.js";
import { type LoadedPrompt, loadPrompt } from "../prompt/load.js";
import { formatRef } from "../prompt/ref.js";
import type { PromptContent } from "../prompt/version.js";
import { loadDependency, lockedContent } from "../resolver/dependencies.js";
import { getOrCreate, present } from "../support/collections.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { orFailure, SufleurError } from "../support/errors.js";
import type { GenerateCache } from "./cache.js";
import { type Draft, draftOutput } from "./output-files.js";
import type { Prepared } from "./prepare.js";
import { refuseSharedFiles } from "./refusals.js";
import { unreachableWarnings } from "./unreachable-output.js";

export interface ProjectDraft {
  drafts: Draft[];
  promptCount: number;
  diagnostics: Diagnostic[];
  /** Said once, where a module of the Go CLI is replaced. */
  goCliWarnings: Diagnostic[];
}

/** What generated code says of where a prompt comes from. It is the same in every checkout. */
function originOf(dependency: Dependency): string {
  if (dependency.kind === "source")
    return win32.isAbsolute(dependency.folder) ? "a source folder" : `file:${dependency.folder}`;
  const name = formatRef(dependency.ref);
  return name === dependency.key ? "the registry" : `${name} in the registry`;
}

class Drafter {
  private readonly project: Project;
  private readonly cache: GenerateCache;
  private readonly loaded = new Map<string, LoadedPrompt>();

  constructor(project: Project, cache: GenerateCache) {
    this.project = project;
    this.cache = cache;
  }

  async run(): Promise<ProjectDraft> {
    const { project } = this;
    const { dependencies, outputs } = project.manifest;
    const prompts: Prepared[] = [];
    const decisions: string[] = [];
    for (const dependency of dependencies) {
      const locked =
        dependency.kind === "registry" ? lockedContent(project, dependency) : undefined;
      if (locked?.decision) decisions.push(dependency.key);
      else prompts.push(await this.prepared(dependency, locked));
    }
    const drafts: Draft[] = [];
    for (const [index, output] of outputs.entries())
      drafts.push(draftOutput(output, project.path(output.path), await this.print(index, prompts)));
    refuseSharedFiles(drafts);
    return {
      drafts,
      promptCount: prompts.length,
      diagnostics: [
        ...prompts.flatMap(({ diagnostics }) => diagnostics),
        ...decisionWarnings(decisions, outputs),
        ...prompts.flatMap(({ apiWarnings }) => apiWarnings),
        ...switchedSources(project),
        ...unreachableWarnings(drafts),
      ],
      goCliWarnings: drafts.flatMap((draft) => switchWarnings(draft, () => this.load(prompts))),
    };
  }

  private prepared(dependency: Dependency, locked: PromptContent | undefined): Promise<Prepared> {
    const { project } = this;
    const key = JSON.stringify([dependency, locked && contentSha(locked)]);
    return this.cache.prompts.getLater(key, async (storage) => {
      const { prepare } = await import("./prepare.js");
      const loaded = loadDependency(project, dependency, storage, locked);
      this.loaded.set(dependency.key, loaded.prompt);
      return prepare(loaded, originOf(dependency), project.manifest.outputs);
    });
  }

  /** A single module names things across its prompts, so it needs the unchanged ones too. */
  private load(prompts: readonly Prepared[]): LoadedPrompt[] {
    return prompts.map(({ key, content }) =>
      getOrCreate(this.loaded, key, () => loadPrompt(key, { content })),
    );
  }

  private async print(index: number, prompts: readonly Prepared[]): Promise<File[]> {
    const output = present(this.project.manifest.outputs[index]);
    const kept = (ids: string[], work: () => Promise<File[]>): Promise<File[]> =>
      this.cache.outputs.getLater(JSON.stringify([index, ids]), work);
    if (output.layout === "file") {
      const origins = new Map(prompts.map(({ key, origin }) => [key, origin]));
      return kept(
        prompts.map(({ id }) => id),
        async () => [["", await generateModule(this.load(prompts), origins, output)]],
      );
    }
    const printed = prompts.map((one) => present(one.printed[index]));
    const shared = await kept(
      prompts.map(({ shareId }) => shareId),
      () => generateSharedFiles(printed, output),
    );
    // Prompts share their tools' files, and the one that makes a folder a Python package.
    const own = new Map(
      [...printed.flatMap(({ tools }) => tools), ...printed].flatMap(({ files }) => files),
    );
    // A file is written after those that it imports.
    return shared.toSpliced(-1, 0, ...own);
  }
}

/** A `file:` source that is still locked came from a registry until now. */
function switchedSources(project: Project): Diagnostic[] {
  // Sources need no lockfile, so one that is broken does not stop them.
  const lock = orFailure(() => project.lock);
  return project.manifest.dependencies.flatMap(({ kind, key }) => {
    const entry = kind === "source" && !(lock instanceof SufleurError) && lock.get(key);
    const content = entry && project.cache.read(entry);
    return content ? switchedNameWarnings(key, content) : [];
  });
}

export function draftProject(project: Project, cache: GenerateCache): Promise<ProjectDraft> {
  if (project.manifest.outputs.length > 0) return new Drafter(project, cache).run();
  throw new SufleurError(
    "`sufleur.yaml` has no `output`",
    "add one, with `language: python` and `file: ./generated/prompts.py`",
  );
}
