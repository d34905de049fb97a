import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { PromptOutput } from "../../templates/typescript/chat.js";
import type { MultipartChat } from "../../templates/typescript/multipart.js";
import { sourceDiagnostics } from "../authoring/check.js";
import { readExamples } from "../authoring/examples.js";
import { type Inputs, previewer, strayWarning } from "../authoring/previewer.js";
import { ROLE_FILES } from "../authoring/source-files.js";
import { readSource } from "../authoring/source-folder.js";
import { type CompiledPrompt, compilePrompt, type Entrypoint } from "../prompt/compile.js";
import { formatRef, parseRef } from "../prompt/ref.js";
import { strayInputFinder } from "../inputs/strays.js";
import { compileInstalled } from "../resolver/installed.js";
import { unique } from "../support/collections.js";
import { code, SufleurError, UsageError } from "../support/errors.js";
import type { JsonObject } from "../support/json.js";
import { chooseFrom, suggest } from "../support/suggest.js";
import { printJson, printText, reportAll, warn, warnAll } from "../terminal/output.js";
import { findDependency } from "./find-dependency.js";
import { type InputOptions, readInputs } from "./render-inputs.js";
import { readProject } from "./common.js";

interface Options extends InputOptions {
  entrypoint?: string;
  example?: string;
  escape?: "html" | "none";
  json?: boolean;
}

interface Target {
  prompt: CompiledPrompt;
  /** Undefined for a version from a registry. */
  folder: string | undefined;
  escapeHtml: boolean;
}

async function loadTarget(target: string, wantedEntrypoint: string | undefined): Promise<Target> {
  if (parseRef(target) && !existsSync(target)) {
    const project = await readProject();
    const dependency = findDependency(project, target);
    return {
      prompt: await compileInstalled(project, dependency, { checksSource: true }),
      folder: dependency.kind === "source" ? project.path(dependency.folder) : undefined,
      escapeHtml: project.manifest.outputs[0]?.escapeHtml ?? false,
    };
  }
  const source = readSource(resolve(target), { wantedEntrypoint });
  const ref = source.files.promptYaml?.ref;
  const prompt = compilePrompt(ref ? formatRef(ref) : target, source.content, source.pathOf);
  return {
    prompt: { ...prompt, diagnostics: await sourceDiagnostics(source, prompt.diagnostics) },
    folder: source.files.folder,
    escapeHtml: false,
  };
}

function chooseEntrypoint(
  { key, entrypoints }: CompiledPrompt,
  wanted: string | undefined,
): Entrypoint {
  const names = entrypoints.map(({ name }) => name);
  if (wanted === undefined) {
    const [only, other] = entrypoints;
    if (only && !other) return only;
    throw new UsageError(`${code(key)} needs \`--entrypoint\``, chooseFrom(names));
  }
  const chosen = entrypoints.find(({ name }) => wanted === name || wanted === `${name}.mustache`);
  if (chosen) return chosen;
  throw new SufleurError(`${code(key)} has no entrypoint ${code(wanted)}`, suggest(wanted, names));
}

function strayWarnings(entrypoint: Entrypoint, documents: readonly JsonObject[]): SufleurError[] {
  const strays = new Map(
    documents.flatMap(strayInputFinder(entrypoint.uses)).map((one) => [one.path, one]),
  );
  return Array.from(strays.values(), (stray) => strayWarning(entrypoint.name, stray));
}

interface Rendering {
  entrypoint: Entrypoint;
  documents: Inputs[];
}

function exampleRendering(
  { prompt, folder }: Target,
  name: string,
  wanted: string | undefined,
): Rendering {
  const all = folder === undefined ? [] : readExamples(folder, prompt);
  if (all.length === 0) {
    throw new SufleurError(
      `${code(prompt.key)} has no examples`,
      folder === undefined
        ? "they are in a source folder's `examples.yaml`, which is never published"
        : "write one in its `examples.yaml`, as `<name>:` with its values under `inputs:`",
    );
  }
  const uses = all.filter((example) => example.name === name);
  if (uses.length === 0)
    throw new SufleurError(
      `there is no example ${code(name)}`,
      suggest(name, unique(all.map((one) => one.name))),
    );
  const entrypoints = wanted === undefined ? uses.map((use) => use.entrypoint) : prompt.entrypoints;
  const entrypoint = chooseEntrypoint({ ...prompt, entrypoints }, wanted);
  const chosen = uses.find((use) => use.entrypoint === entrypoint);
  if (chosen) {
    // One that several entrypoints share may hold what only another takes.
    const strays = uses.length === 1 ? strayWarnings(entrypoint, [chosen.inputs.values]) : [];
    warnAll([...chosen.warnings, ...strays]);
    return { entrypoint, documents: [chosen.inputs] };
  }
  throw new SufleurError(
    `the example ${code(name)} is not for the entrypoint ${code(entrypoint.name)}`,
    chooseFrom(uses.map((use) => use.entrypoint.name)),
  );
}

async function givenRendering({ prompt }: Target, options: Options): Promise<Rendering> {
  const entrypoint = chooseEntrypoint(prompt, options.entrypoint);
  const { documents, warnings } = await readInputs(options, entrypoint);
  warnAll([...warnings, ...strayWarnings(entrypoint, documents)]);
  const origin = "`--vars` or `--vars-file`";
  return { entrypoint, documents: documents.map((values) => ({ values, origin })) };
}

function hasMedia(output: PromptOutput): boolean {
  const { messages = [] } = output as Partial<MultipartChat>;
  return messages.some(
    ({ content }) => Array.isArray(content) && content.some(({ type }) => type === "media"),
  );
}

export async function run(target: string, options: Options): Promise<void> {
  const loaded = await loadTarget(target, options.entrypoint);
  const { prompt, escapeHtml } = loaded;
  // Examples that are not rendered here are left to `check`.
  reportAll(
    prompt.diagnostics.filter(
      ({ position }) => position && !ROLE_FILES.examples.includes(basename(position.file)),
    ),
  );
  const { entrypoint, documents } =
    options.example === undefined
      ? await givenRendering(loaded, options)
      : exampleRendering(loaded, options.example, options.entrypoint);
  const escapes = options.escape ? options.escape === "html" : escapeHtml;
  const preview = previewer(prompt, entrypoint, escapes);
  // Several documents may leave the same tag blank.
  const blanks = new Map<string, SufleurError>();
  const outputs = documents.map((inputs) =>
    preview(inputs, (blank) => blanks.set(JSON.stringify([blank.message, blank.position]), blank)),
  );
  warnAll(Array.from(blanks.values()));
  if (!options.json && outputs.some(hasMedia))
    warn(new SufleurError("the text leaves out the media", "pass `--json` to see each part"));
  if (options.json)
    for (const { prompt: rendered, ...rest } of outputs) printJson({ rendered, ...rest }, 0);
  else
    printText(
      outputs
        .map(({ prompt: text }, index) =>
          index === outputs.length - 1 ? text : `${text.replace(/\n?$/, "\n")}---\n`,
        )
        .join(""),
    );
}
