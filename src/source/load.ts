// A source folder → the version that it would publish, loaded.

import { basename, resolve } from "node:path";
import { withReleasedNames } from "../legacy/type-names.js";
import { canonical } from "../prompt/canonical.js";
import { type LoadedPrompt, loadPrompt } from "../prompt/load.js";
import { formatRef } from "../prompt/ref.js";
import {
  compileFiles,
  declaredIn,
  includesOf,
  parseFiles,
  type Templates,
} from "../prompt/templates.js";
import type { PromptContent, PromptVersion } from "../prompt/version.js";
import { getOrCreate, present } from "../support/collections.js";
import { code, orFailure, shownPath, SufleurError } from "../support/errors.js";
import { compareText } from "../support/json.js";
import { LIMITS } from "../support/limits.js";
import type { Located } from "../support/located.js";
import { startOf } from "../support/location.js";
import { displayPath } from "../support/paths.js";
import { suggest } from "../support/suggest.js";
import { infer, type Inference } from "../template/infer.js";
import { pathIn } from "../template/names.js";
import type { Program, Unit } from "../template/program.js";
import { traverseNames } from "../template/traverse.js";
import { type Example, type Examples, readExamples } from "./examples.js";
import { Files } from "./files.js";
import { Reading } from "./reading.js";
import { readSourceFiles, type SourceFiles } from "./source-files.js";
import { DISK, type Storage } from "./storage.js";

/** A folder that has faults is loaded as far as it can be, for `check`. */
export interface Source extends Readonly<PromptVersion> {
  /** What messages call it: its name in the manifest, or its own, or else its path. */
  readonly key: string;
  readonly reading: Reading;
  readonly files: SourceFiles;
  readonly templates: Templates;
  readonly program: Program | undefined;
  /** For each entrypoint that has no supplied schema. */
  readonly inferences: ReadonlyMap<string, Inference>;
  /** The prompt, or the first reason why there is none. */
  readonly loaded: LoadedPrompt | SufleurError;
  readonly examples: Examples;
}

/** For a folder whose `prompt.yaml` gives no version. */
const UNVERSIONED = "0.0.0";

function chooseEntrypoints(
  { promptYaml, folder, templates: written }: SourceFiles,
  templates: Templates,
  reading: Reading,
): string[] {
  const names = Array.from(templates.keys());
  if (promptYaml?.entrypoints?.length) {
    return promptYaml.entrypoints.filter((name, index) =>
      reading.attempt(() => {
        if (templates.has(name)) return true;
        const location = promptYaml.data.locationOf(["entrypoints", index]);
        throw new SufleurError(
          `the entrypoint ${code(name)} has no file ${code(`files/${name}.mustache`)}`,
          suggest(name, names),
          location,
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
    `${shownPath(folder)} has no entrypoint, since another file includes each`,
    "list `entrypoints` in `prompt.yaml`",
  );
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

/** A walk that keeps only names finds the limit at once, where inference would fill the heap first. */
function inferWithinLimits(name: string, unit: Unit, templates: Templates): Inference {
  const names = new Map<string, number>();
  const isWhole = traverseNames(unit, 0, (step, section) => {
    const path = names.size > LIMITS.inferredNames ? undefined : pathIn(step.name);
    if (!path) return section;
    return getOrCreate(names, [section, path.first, ...path.rest].join("."), () => names.size + 1);
  });
  if (isWhole && names.size <= LIMITS.inferredNames) return infer(unit);
  const [cause, remedy] = isWhole
    ? [`it passes the limit of ${LIMITS.inferredNames} different names`, "use fewer"]
    : [
        `following its partials passes the limit of ${LIMITS.templateSteps} steps or ${LIMITS.partialDepth} levels`,
        "include its partials fewer times",
      ];
  throw new SufleurError(
    `the inputs of ${code(name)} cannot be inferred, since ${cause}`,
    `${remedy}, or list its inputs in ${code(`input-schemas/${name}.json`)}`,
    startOf(present(templates.get(name)).file.name),
  );
}

function contentOf(
  files: SourceFiles,
  entrypoints: readonly string[],
  inferences: Source["inferences"],
): PromptContent {
  const { promptYaml } = files;
  const content = canonical({
    name: promptYaml?.ref?.name ?? basename(resolve(files.folder)),
    version: promptYaml?.version ?? UNVERSIONED,
    status: "PUBLISHED",
    files: files.templates.map(({ name, content: text }) => {
      const isEntrypoint = entrypoints.includes(name);
      const supplied = isEntrypoint ? suppliedSchema(files, name) : undefined;
      const inputSchema = supplied?.value ?? inferences.get(name)?.schema ?? null;
      return { name, content: text, isEntrypoint, inputSchema };
    }),
    tools: promptYaml?.tools ?? [],
    outputSchema: files.outputSchema?.value ?? null,
    metadata: files.metadata?.entries ?? {},
    modelConfig: files.modelConfig?.config ?? null,
  });
  return withReleasedNames(content, (name) => inferences.has(name));
}

interface LoadOptions {
  storage?: Storage;
  /** Its name in the manifest. */
  key?: string | undefined;
  /** A folder that the Go CLI dumped does not say which files are entrypoints, so any may be one. */
  wantedEntrypoint?: string | undefined;
}

/** Throws only where there is no prompt at all. */
export function loadSource(folder: string, options: LoadOptions = {}): Source {
  const { storage = DISK, wantedEntrypoint = "" } = options;
  const reading = new Reading(new Files(storage), resolve(folder));
  const files = readSourceFiles(reading);
  const { promptYaml, outputSchema } = files;
  const key =
    options.key ?? (promptYaml?.ref ? formatRef(promptYaml.ref) : displayPath(files.folder));
  const [isDeclared, oddNames] = [declaredBy(files), new Set<string>()];
  const isPlainName = (name: string): boolean => {
    oddNames.add(name);
    return isDeclared(name);
  };
  const templates = parseFiles(files.templates, isPlainName, files.offeredNames);
  const entrypoints =
    !promptYaml && templates.has(wantedEntrypoint)
      ? [wantedEntrypoint]
      : (reading.attempt(() => chooseEntrypoints(files, templates, reading)) ?? []);
  const program = reading.attempt(() =>
    compileFiles(templates, entrypoints.toSorted(compareText), outputSchema?.value ?? null),
  );
  const inferences = new Map<string, Inference>();
  for (const [name, unit] of program?.entrypoints ?? []) {
    if (suppliedSchema(files, name)) continue;
    reading.attempt(() => inferences.set(name, inferWithinLimits(name, unit, templates)));
  }
  const content = contentOf(files, entrypoints, inferences);
  const version = { content, description: promptYaml?.description ?? "" };
  // The version's own schemas decide what is a plain name, and may in rare cases say otherwise.
  const isStored = declaredIn(content.files.map(({ inputSchema }) => inputSchema));
  const isReadAlike = Array.from(oddNames).every((name) => isStored(name) === isDeclared(name));
  const compiled = program && isReadAlike ? { templates, program } : undefined;
  const loaded = reading.faults[0] ?? orFailure(() => loadPrompt(key, version, compiled));
  const examples =
    loaded instanceof SufleurError
      ? { entries: undefined, faults: [] }
      : readExamples(reading, loaded);
  return { ...version, key, reading, files, templates, program, inferences, loaded, examples };
}

/** For a command that needs every file of the folder, but not that its templates compile. */
export function loadWholeSource(folder: string, options?: LoadOptions): Source {
  const source = loadSource(folder, options);
  if (source.reading.faults[0]) throw source.reading.faults[0];
  return source;
}

export function promptOf({ loaded }: Source): LoadedPrompt {
  if (loaded instanceof SufleurError) throw loaded;
  return loaded;
}

/** Undefined where the folder has no such file. */
export function examplesOf({ examples }: Source): Example[] | undefined {
  if (examples.faults[0]) throw examples.faults[0];
  return examples.entries;
}

/** `source` is undefined for a version from a registry. */
export interface Loaded {
  prompt: LoadedPrompt;
  source: Source | undefined;
}

export function loadedFrom(source: Source): Loaded {
  return { prompt: promptOf(source), source };
}
