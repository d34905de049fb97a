import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { PromptOutput } from "../../runtime/typescript/rendering/chat.js";
import type { MultipartChat } from "../../runtime/typescript/rendering/multipart.js";
import { checkLoaded } from "../check/source.js";
import { strayInputFinder } from "../inputs/strays.js";
import type { GivenInputs } from "../inputs/validate.js";
import type { Entrypoint, LoadedPrompt } from "../prompt/load.js";
import { parseRef } from "../prompt/ref.js";
import { checkedRenderer, strayWarning } from "../render/renderer.js";
import { loadDependency } from "../resolver/dependencies.js";
import { examplesOf, type Loaded, loadedFrom, loadSource } from "../source/load.js";
import { ROLE_FILES } from "../source/source-files.js";
import { unique } from "../support/collections.js";
import { type Diagnostic, distinctDiagnostics, warning } from "../support/diagnostic.js";
import { code, SufleurError, UsageError } from "../support/errors.js";
import type { JsonObject } from "../support/json.js";
import { chooseFrom, suggest } from "../support/suggest.js";
import { printJson, printText, report, reportAll } from "../terminal/output.js";
import { readProject } from "./common.js";
import { findDependency } from "./find-dependency.js";
import { type InputOptions, readInputs } from "./render-inputs.js";

interface Options extends InputOptions {
  entrypoint?: string;
  example?: string;
  escape?: "html" | "none";
  json?: boolean;
}

interface Target extends Loaded {
  escapeHtml: boolean;
}

async function loadTarget(target: string, wantedEntrypoint: string | undefined): Promise<Target> {
  if (!parseRef(target) || existsSync(target))
    return { ...loadedFrom(loadSource(target, { wantedEntrypoint })), escapeHtml: false };
  const project = await readProject();
  const escapeHtml = project.manifest.outputs[0]?.escapeHtml ?? false;
  return { ...loadDependency(project, findDependency(project, target)), escapeHtml };
}

function chooseEntrypoint(
  { key, entrypoints }: LoadedPrompt,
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

function strayWarnings(entrypoint: Entrypoint, documents: readonly JsonObject[]): Diagnostic[] {
  const strays = new Map(
    documents.flatMap(strayInputFinder(entrypoint.uses)).map((one) => [one.path, one]),
  );
  return Array.from(strays.values(), (stray) => strayWarning(entrypoint.name, stray));
}

interface Rendering {
  entrypoint: Entrypoint;
  documents: GivenInputs[];
}

function exampleRendering(
  { prompt, source }: Target,
  name: string,
  wanted: string | undefined,
): Rendering {
  const all = (source && examplesOf(source)) ?? [];
  if (all.length === 0) {
    throw new SufleurError(
      `${code(prompt.key)} has no examples`,
      source === undefined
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
    reportAll([...chosen.warnings, ...strays]);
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
  reportAll([...warnings, ...strayWarnings(entrypoint, documents)]);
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
    (await checkLoaded(loaded)).filter(
      ({ location }) => location && !ROLE_FILES.examples.includes(basename(location.file)),
    ),
  );
  const { entrypoint, documents } =
    options.example === undefined
      ? await givenRendering(loaded, options)
      : exampleRendering(loaded, options.example, options.entrypoint);
  const escapes = options.escape ? options.escape === "html" : escapeHtml;
  const render = checkedRenderer(prompt, entrypoint, escapes);
  // Several documents may leave the same tag blank.
  const blanks: Diagnostic[] = [];
  const outputs = documents.map((inputs) => render(inputs, (blank) => blanks.push(blank)));
  reportAll(distinctDiagnostics(blanks));
  if (!options.json && outputs.some(hasMedia))
    report(
      warning("hidden-media", "the text leaves out the media", "pass `--json` to see each part"),
    );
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
