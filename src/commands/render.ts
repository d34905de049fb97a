import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { PromptOutput } from "../../runtime/typescript/rendering/chat.js";
import type { MultipartChat } from "../../runtime/typescript/rendering/multipart.js";
import { checkLoaded } from "../check/source.js";
import { findDependency } from "../project/project.js";
import { parseRef } from "../prompt/ref.js";
import {
  chooseEntrypoint,
  type ChosenInputs,
  exampleRendering,
  strayWarnings,
} from "../render/choose.js";
import { checkedRenderer } from "../render/renderer.js";
import { loadDependency } from "../resolver/dependencies.js";
import { type Loaded, loadedFrom, loadSource } from "../source/load.js";
import { ROLE_FILES } from "../source/source-files.js";
import { type Diagnostic, distinctDiagnostics, warning } from "../support/diagnostic.js";
import { printJson, printText, report, reportAll } from "../terminal/output.js";
import { readProject } from "./common.js";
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

async function givenRendering({ prompt }: Target, options: Options): Promise<ChosenInputs> {
  const entrypoint = chooseEntrypoint(prompt, options.entrypoint);
  const { documents, warnings } = await readInputs(options, entrypoint);
  const origin = "`--vars` or `--vars-file`";
  return {
    entrypoint,
    documents: documents.map((values) => ({ values, origin })),
    warnings: [...warnings, ...strayWarnings(entrypoint, documents)],
  };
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
  const { entrypoint, documents, warnings } =
    options.example === undefined
      ? await givenRendering(loaded, options)
      : exampleRendering(loaded, options.example, options.entrypoint);
  reportAll(warnings);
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
