// A source folder → the prompt version that it would publish.

import { basename, resolve } from "node:path";
import { withReleasedNames } from "../legacy/type-names.js";
import { canonical } from "../prompt/canonical.js";
import { formatRef } from "../prompt/ref.js";
import {
  compileFiles,
  declaredIn,
  includesOf,
  parseFiles,
  type Templates,
} from "../prompt/templates.js";
import type { PromptVersion } from "../prompt/version.js";
import { code, SufleurError } from "../support/errors.js";
import { LIMITS } from "../support/limits.js";
import { displayPath } from "../support/paths.js";
import { suggest } from "../support/suggest.js";
import type { Located } from "../support/yaml-file.js";
import { infer, type Inference } from "../template/infer.js";
import type { Program, Unit } from "../template/program.js";
import { traverseNames } from "../template/traverse.js";
import { type Attempt, startOf } from "./problem.js";
import { readSourceFiles, type SourceFiles } from "./source-files.js";

export interface Source extends PromptVersion {
  files: SourceFiles;
  templates: Templates;
  program: Program | undefined;
  /** For each entrypoint that has no supplied schema. */
  inferences: ReadonlyMap<string, Inference>;
  pathOf: (template: string) => string;
}

/** For a folder whose `prompt.yaml` gives no version. */
const UNVERSIONED = "0.0.0";

function chooseEntrypoints(
  { promptYaml, folder, templates: written }: SourceFiles,
  templates: Templates,
  attempt: Attempt,
): string[] {
  const names = Array.from(templates.keys());
  if (promptYaml?.entrypoints?.length) {
    return promptYaml.entrypoints.filter((name, index) =>
      attempt(() => {
        if (templates.has(name)) return true;
        const position = promptYaml.data.positionOf(["entrypoints", index]);
        throw new SufleurError(
          `the entrypoint ${code(name)} has no file ${code(`files/${name}.mustache`)}`,
          suggest(name, names),
          position,
        );
      }),
    );
  }
  const included = new Set(
    Array.from(templates).flatMap(([name, template]) =>
      includesOf(template)
        .map(({ target }) => target)
        .filter((target) => target !== name),
    ),
  );
  const roots = written.filter(({ name, isShared }) => !isShared && !included.has(name));
  if (roots.length > 0) return roots.map(({ name }) => name);
  throw new SufleurError(
    `${code(displayPath(folder))} has no entrypoint, since another file includes each`,
    "list `entrypoints` in `prompt.yaml`",
  );
}

/** What messages call it. */
export function nameOf({ files }: Source): string {
  const ref = files.promptYaml?.ref;
  return ref ? formatRef(ref) : displayPath(files.folder);
}

export function suppliedSchema(files: SourceFiles, entrypoint: string): Located | undefined {
  return files.inputSchemas.get(entrypoint) ?? files.sharedInputSchema;
}

/** Whether a supplied schema declares a name. */
export function declaredBy({
  inputSchemas,
  sharedInputSchema,
}: SourceFiles): (name: string) => boolean {
  return declaredIn([sharedInputSchema, ...inputSchemas.values()].map((file) => file?.value));
}

/** A walk that keeps nothing finds the limit at once, where inference would fill the heap first. */
function inferWithinLimits(name: string, unit: Unit, path: string): Inference {
  if (traverseNames(unit, undefined, () => undefined)) return infer(unit);
  throw new SufleurError(
    `the inputs of ${code(name)} cannot be inferred, since following its partials passes the limit of ${LIMITS.templateSteps} steps or ${LIMITS.partialDepth} levels`,
    `include its partials fewer times, or list its inputs in ${code(`input-schemas/${name}.json`)}`,
    startOf(path),
  );
}

interface ReadOptions {
  attempt?: Attempt;
  /** A folder that the Go CLI dumped does not say which files are entrypoints, so any may be one. */
  wantedEntrypoint?: string | undefined;
}

export function readSource(
  folder: string,
  { attempt = (step) => step(), wantedEntrypoint = "" }: ReadOptions = {},
): Source {
  const files = readSourceFiles(folder, attempt);
  const { promptYaml } = files;
  const templates = parseFiles(files.templates, declaredBy(files), files.offeredNames);
  const isWanted = !promptYaml && templates.has(wantedEntrypoint);
  const entrypoints = isWanted
    ? [wantedEntrypoint]
    : (attempt(() => chooseEntrypoints(files, templates, attempt)) ?? []);
  const outputSchema = files.outputSchema?.value ?? null;
  const program = attempt(() => compileFiles(templates, entrypoints, outputSchema));
  const paths = new Map(files.templates.map(({ name, path }) => [name, path]));
  const pathOf = (name: string): string => paths.get(name) ?? name;
  const inferences = new Map<string, Inference>();
  for (const [name, unit] of program?.entrypoints ?? [])
    if (!suppliedSchema(files, name))
      attempt(() => inferences.set(name, inferWithinLimits(name, unit, pathOf(name))));
  const content = canonical({
    name: promptYaml?.ref?.name ?? basename(resolve(folder)),
    version: promptYaml?.version ?? UNVERSIONED,
    status: "PUBLISHED",
    files: files.templates.map(({ name, content: text }) => {
      const supplied = program?.entrypoints.has(name) ? suppliedSchema(files, name) : undefined;
      const inputSchema = supplied?.value ?? inferences.get(name)?.schema ?? null;
      return { name, content: text, isEntrypoint: entrypoints.includes(name), inputSchema };
    }),
    tools: promptYaml?.tools ?? [],
    outputSchema,
    metadata: files.metadata?.entries ?? {},
    modelConfig: files.modelConfig?.config ?? null,
  });
  return {
    content: withReleasedNames(content, (name) => inferences.has(name)),
    description: promptYaml?.description ?? "",
    files,
    templates,
    program,
    inferences,
    pathOf,
  };
}
