import { apiWarnings } from "../check/apis.js";
import { checkLoaded } from "../check/source.js";
import { isGenerated } from "../codegen/generated-file.js";
import { decisionWarnings, switchWarnings } from "../legacy/go-cli-warnings.js";
import type { Dependency } from "../project/manifest.js";
import type { Project } from "../project/project.js";
import { APIS } from "../prompt/apis.js";
import type { LoadedPrompt } from "../prompt/load.js";
import { loadDependency, lockedContent } from "../resolver/dependencies.js";
import { type Diagnostic, tally } from "../support/diagnostic.js";
import { code, count, SufleurError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { reportAll, say } from "../terminal/output.js";
import { readProject } from "./common.js";
import { changedFiles, type Draft, draftOutput, writeDraft } from "./output-files.js";
import { unreachableWarnings } from "./unreachable-output.js";

interface Options {
  check?: boolean;
  force?: boolean;
  strict?: boolean;
  watch?: boolean;
}

const MOST_FILES_NAMED = 5;

function shown(path: string): string {
  return code(displayPath(path));
}

interface Drafted {
  prompts: LoadedPrompt[];
  drafts: Draft[];
  /** What was reported of the prompts, other than notices. */
  faults: Diagnostic[];
}

async function draftAll(project: Project): Promise<Drafted> {
  const { outputs, dependencies } = project.manifest;
  if (outputs.length === 0)
    throw new SufleurError(
      "`sufleur.yaml` has no `output`",
      "add one, with `language: python` and `file: ./generated/prompts.py`",
    );
  const isDecision = (one: Dependency): boolean =>
    one.kind === "registry" && !!lockedContent(project, one).decision;
  const loaded = dependencies
    .filter((one) => !isDecision(one))
    .map((one) => loadDependency(project, one));
  const prompts = loaded.map(({ prompt }) => prompt);
  const apis = APIS.filter((api) => outputs.some((output) => output.apis.includes(api)));
  const found = [
    ...(await Promise.all(loaded.map(checkLoaded))).flat(),
    ...decisionWarnings(
      dependencies.filter(isDecision).map(({ key }) => key),
      outputs,
    ),
    ...prompts.flatMap((prompt) => apiWarnings(prompt, apis)),
  ];
  reportAll(found);
  const faults = found.filter(({ rule }) => rule !== "notice");
  const drafts: Draft[] = [];
  for (const output of outputs)
    drafts.push(await draftOutput(output, project.path(output.path), prompts));
  return { prompts, drafts, faults };
}

function refuseFaults(faults: readonly Diagnostic[]): void {
  if (faults.length === 0) return;
  throw new SufleurError(
    `\`--strict\` found ${tally(faults)}`,
    "correct what is reported above; nothing was written",
  );
}

function refuseSharedFiles(drafts: readonly Draft[]): void {
  const paths = new Set<string>();
  for (const { path } of drafts.flatMap(({ files }) => files)) {
    if (paths.has(path))
      throw new SufleurError(
        `${shown(path)} would be written twice`,
        "give each output a place of its own in `sufleur.yaml`",
      );
    paths.add(path);
  }
}

function stalePaths(draft: Draft): string[] {
  return [...changedFiles(draft).map(({ path }) => path), ...draft.leftovers];
}

function refuseStale(drafts: readonly Draft[]): void {
  const stale = drafts.flatMap(stalePaths);
  if (stale.length === 0) return;
  const names = stale.slice(0, MOST_FILES_NAMED).map(shown);
  if (stale.length > names.length) names.push(count(stale.length - names.length, "other file"));
  const list = [names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(" and ");
  throw new SufleurError(
    `${list} ${stale.length === 1 ? "is" : "are"} out of date`,
    "run `sufleur generate` and commit the result",
  );
}

function refuseForeign(draft: Draft): void {
  const foreign = changedFiles(draft).find(
    ({ current }) => current?.trim() && !isGenerated(current),
  );
  if (!foreign) return;
  throw new SufleurError(
    `refusing to overwrite ${shown(foreign.path)}, which sufleur did not generate`,
    `choose another \`output.${draft.output.layout}\` in \`sufleur.yaml\`, or pass \`--force\``,
  );
}

/** Two packages may share a folder. */
function describe({ path, output }: Draft, drafts: readonly Draft[]): string {
  const isShared = drafts.filter((other) => other.path === path).length > 1;
  return isShared ? `${shown(path)} (${output.language})` : shown(path);
}

async function generate({ check, force, strict }: Options): Promise<void> {
  const project = await readProject();
  const { prompts, drafts, faults } = await draftAll(project);
  refuseSharedFiles(drafts);
  const unreachable = unreachableWarnings(drafts);
  reportAll(unreachable);
  if (strict) refuseFaults([...faults, ...project.manifest.warnings, ...unreachable]);
  if (check) refuseStale(drafts);
  if (!force) drafts.forEach(refuseForeign);
  for (const draft of drafts) {
    reportAll(switchWarnings(draft, prompts));
    if (!check) writeDraft(draft);
    say(
      stalePaths(draft).length > 0
        ? `Generated ${describe(draft, drafts)} with ${count(prompts.length, "prompt")}`
        : `${describe(draft, drafts)} is up to date`,
    );
  }
}

export async function run(options: Options): Promise<void> {
  if (!options.watch) return generate(options);
  const { watchProject } = await import("./watch.js");
  return watchProject(() => generate(options));
}
