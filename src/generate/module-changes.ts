// Warns of what a change to one prompt does to the module as a whole, which no version can promise.

import { lostNames } from "../compat/shared-names.js";
import type { Lockfile } from "../project/lockfile.js";
import type { Dependency } from "../project/manifest.js";
import type { Project } from "../project/project.js";
import { type Language, LANGUAGES } from "../prompt/language.js";
import { type LoadedPrompt, loadPrompt } from "../prompt/load.js";
import type { PromptContent } from "../prompt/version.js";
import { loadDependency } from "../resolver/dependencies.js";
import { groupBy, unique } from "../support/collections.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code, orFailure, SufleurError } from "../support/errors.js";

/** A project's prompts at one moment. */
interface Holdings {
  dependencies: readonly Dependency[];
  lock: Lockfile;
  /** What the cache may lack, by key. */
  contents?: ReadonlyMap<string, PromptContent>;
}

function loadedPrompts(
  project: Project,
  { dependencies, lock, contents }: Holdings,
  known: Map<string, LoadedPrompt | undefined>,
): LoadedPrompt[] {
  function load(dependency: Dependency): LoadedPrompt | undefined {
    const { key } = dependency;
    const entry = lock.get(key);
    const prompt = orFailure(() => {
      if (dependency.kind === "source") return loadDependency(project, dependency).prompt;
      const content = entry && (contents?.get(key) ?? project.cache.read(entry));
      return content && loadPrompt(key, { content });
    });
    // What does not compile has no names, and `generate` says why.
    return prompt instanceof SufleurError ? undefined : prompt;
  }

  const prompts = [];
  for (const dependency of dependencies) {
    const entry = lock.get(dependency.key);
    const origin =
      dependency.kind === "source"
        ? dependency.folder
        : (entry?.content_sha ?? entry?.integrity_sha);
    const identity = JSON.stringify([dependency.key, origin]);
    if (!known.get(identity)) known.set(identity, load(dependency));
    prompts.push(known.get(identity));
  }
  return prompts.filter((prompt) => prompt !== undefined);
}

type Prompts = readonly LoadedPrompt[];

function nameWarnings(old: Prompts, next: Prompts, languages: readonly Language[]): Diagnostic[] {
  const lost = languages.flatMap((language) => lostNames(old, next, language));
  return Array.from(
    groupBy(lost, ({ key }) => key),
    ([key, names]) => {
      const lines = unique(
        names.map(({ name, successor }) => `\n  ${code(name)} → ${code(successor)}`),
      );
      return warning(
        "name-changed",
        `generated names of ${code(key)} change, because they depend on other prompts:${lines.join("")}`,
        "use the new names wherever your code has the old ones",
      );
    },
  );
}

const LIBRARIES = { python: "Pydantic", typescript: "zod" };

/** Whoever adds a prompt that parses expects that. An update can bring it unasked. */
function libraryWarnings(
  old: Prompts,
  next: Prompts,
  languages: readonly Language[],
): Diagnostic[] {
  const parses = ({ output, tools }: LoadedPrompt): boolean => !!output || tools.length > 0;
  const first = next.find((prompt) => parses(prompt) && old.some(({ key }) => key === prompt.key));
  if (!first || old.some(parses)) return [];
  const libraries = languages.map((language) => LIBRARIES[language]).join(" and ");
  return [
    warning(
      "new-library",
      `generated code now imports ${libraries}, for the schemas of ${code(first.key)}`,
      `add ${libraries} to your program's dependencies`,
    ),
  ];
}

export function moduleChangeWarnings(
  project: Project,
  before: Holdings,
  after: Holdings,
): Diagnostic[] {
  const known = new Map<string, LoadedPrompt | undefined>();
  // A prompt that is unchanged may have been fetched just now, so these come first.
  const next = loadedPrompts(project, after, known);
  const old = loadedPrompts(project, before, known);
  const wanted = unique(project.manifest.outputs.map(({ language }) => language));
  const languages = wanted.length > 0 ? wanted : LANGUAGES;
  return [...nameWarnings(old, next, languages), ...libraryWarnings(old, next, languages)];
}
