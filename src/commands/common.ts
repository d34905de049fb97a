// What the commands that use a project or a registry share.

import type { Manifest } from "../project/manifest.js";
import { changeProject, openProject, type Project, requireRoot } from "../project/project.js";
import type { OpenRegistry } from "../registry/open.js";
import type { Served } from "../registry/registry.js";
import type { Question } from "../resolver/ask.js";
import type { Sources } from "../resolver/choose-sources.js";
import { count } from "../support/errors.js";
import { report, reportAll, say } from "../terminal/output.js";
import { withProgress } from "../terminal/progress.js";

export interface GlobalOptions {
  verbose?: boolean;
}

export async function readProject(): Promise<Project> {
  const project = await openProject(requireRoot());
  reportAll(project.manifest.warnings);
  return project;
}

export function editProject(work: (project: Project) => void | Promise<void>): Promise<void> {
  const warnAndWork = (project: Project): void | Promise<void> => {
    reportAll(project.manifest.warnings);
    return work(project);
  };
  return changeProject(requireRoot(), warnAndWork, report);
}

export function reportSkipped(notes: readonly string[]): void {
  for (const note of notes) say(["dim", note]);
}

export async function chooseSources(paths: readonly string[]): Promise<Sources> {
  const { sourcesAt } = await import("../resolver/choose-sources.js");
  const sources = await sourcesAt(paths);
  reportSkipped(sources.notes);
  return sources;
}

export interface RegistrySetting {
  root: string;
  manifest: Pick<Manifest, "apiKeys" | "registries">;
}

/** Loads the registries' code only now, since most runs ask them nothing. */
export async function useRegistries<Result>(
  { root, manifest }: RegistrySetting,
  { verbose }: GlobalOptions,
  activity: string,
  work: (open: OpenRegistry) => Promise<Result>,
): Promise<Result> {
  const { registriesOf } = await import("../registry/open.js");
  const log = (line: string): void => {
    say(["dim", line]);
  };
  const pending = work(registriesOf(root, manifest, verbose ? log : undefined, report));
  return verbose ? pending : withProgress(activity, pending);
}

export function fetcher(
  setting: RegistrySetting,
  options: GlobalOptions,
): (questions: Question[]) => Promise<Served[]> {
  return async (questions) => {
    const { askRegistries } = await import("../resolver/ask.js");
    return useRegistries(
      setting,
      options,
      `Fetching ${count(questions.length, "prompt")}`,
      (open) => askRegistries(open, questions, (registry, wanted) => registry.fetch(wanted)),
    );
  };
}

/** The number of the highest version in each range that is not yanked. */
export async function peekVersions(
  setting: RegistrySetting,
  options: GlobalOptions,
  questions: readonly Question[],
): Promise<(string | undefined)[]> {
  const { askRegistries } = await import("../resolver/ask.js");
  return useRegistries(setting, options, "Looking for newer versions", (open) =>
    askRegistries(open, questions, (registry, wanted) => registry.peek(wanted)),
  );
}
