import { existsSync } from "node:fs";
import { CACHE_FOLDER } from "../project/cache.js";
import { addToIgnoreFile, ignoreInFormatters } from "../project/ignore-lists.js";
import { isModuleName, MANIFEST_NAME, parseLanguage, readApis } from "../project/manifest.js";
import {
  type Choices,
  defaultOutput,
  detectLanguage,
  newManifest,
} from "../project/new-project.js";
import { hasManifest } from "../project/project.js";
import { folderOf, isRemote } from "../project/registry-address.js";
import { LANGUAGES } from "../prompt/language.js";
import { extensionFault, languageOfFile } from "../prompt/module-extensions.js";
import { defaultKeyVariable, isWorkspace } from "../prompt/ref.js";
import { replaceFile } from "../support/atomic-write.js";
import { warning } from "../support/diagnostic.js";
import { code, SufleurError, UsageError } from "../support/errors.js";
import { suggest } from "../support/suggest.js";
import { report, say } from "../terminal/output.js";
import { canAsk } from "../terminal/questions.js";
import { ask, isVariable, VARIABLE_HINT, WORKSPACE_HINT } from "./init-questions.js";

interface Options {
  workspace?: string;
  apiKeyEnv?: string;
  registry?: string;
  language?: string;
  output?: string;
  outputDir?: string;
  apis?: string[];
  streaming?: boolean;
  yes?: boolean;
}

function fromFlags({ apiKeyEnv, registry, output, outputDir, ...options }: Options): Choices {
  if (output !== undefined && outputDir !== undefined)
    throw new UsageError(
      "`--output` and `--output-dir` exclude each other",
      "pass `--output` for one file, or `--output-dir` for a package",
    );
  if (outputDir !== undefined && isModuleName(outputDir.trim()))
    throw new UsageError(
      `${code(outputDir)} is a file's name`,
      "name a folder, or pass `--output`",
    );
  const layout = outputDir === undefined ? "file" : "dir";
  const workspace = options.workspace?.replace(/^@/, "") || undefined;
  if (workspace !== undefined && !isWorkspace(workspace))
    throw new UsageError(`${code(workspace)} is not a workspace`, WORKSPACE_HINT);
  if (workspace === undefined && (apiKeyEnv ?? registry) !== undefined) {
    throw new UsageError(
      "`--api-key-env` and `--registry` belong to a workspace",
      "pass `--workspace` too",
    );
  }
  if (apiKeyEnv !== undefined && !isVariable(apiKeyEnv))
    throw new UsageError("`--api-key-env` is not a variable's name", VARIABLE_HINT);
  const file = output?.trim() ?? "";
  const written = options.language ?? languageOfFile(file) ?? detectLanguage();
  const language = parseLanguage(written);
  if (!language)
    throw new UsageError(`unknown language ${code(written)}`, suggest(written, LANGUAGES));
  const fault = file && extensionFault(file, language);
  // A name that promises no language may be meant for a build step.
  if (fault && languageOfFile(file)) throw new UsageError(fault.message, fault.hint);
  if (fault) report(warning("unreachable-output", fault.message, fault.hint));
  const keyVariable =
    apiKeyEnv ??
    (workspace !== undefined && registry === undefined ? defaultKeyVariable(workspace) : undefined);
  return {
    workspace,
    keyVariable,
    registry,
    language,
    layout,
    path: (output ?? outputDir)?.trim() || defaultOutput(language, layout),
    streaming: options.streaming,
    apis: readApis(options.apis ?? [], (_key, cause, hint) => new UsageError(cause, hint)),
  };
}

/** A folder registry that does not exist yet has nothing to add. */
function nextCommand({ workspace = "workspace", registry }: Choices): string {
  const isEmpty =
    registry !== undefined && !isRemote(registry) && !existsSync(folderOf(".", registry));
  return isEmpty ? `sufleur new @${workspace}/name --add` : `sufleur add @${workspace}/name`;
}

export async function run(options: Options): Promise<void> {
  if (hasManifest("."))
    throw new SufleurError(
      `\`${MANIFEST_NAME}\` already exists`,
      "edit it, or add a prompt with `sufleur add`",
    );
  const { streaming } = options;
  const hasAnswers = Object.keys(options).some((key) => key !== "verbose" && key !== "streaming");
  const choices = !hasAnswers && canAsk() ? { ...(await ask()), streaming } : fromFlags(options);
  const ignored = addToIgnoreFile(".gitignore", [
    `${CACHE_FOLDER}/`,
    ...(choices.keyVariable ? [".env"] : []),
  ]);
  const lists =
    choices.language === "typescript" ? await ignoreInFormatters(choices.path, report) : [];
  replaceFile(MANIFEST_NAME, newManifest(choices), undefined);
  say(`Created \`${MANIFEST_NAME}\`, which generates ${code(choices.path)}`);
  if (ignored.length > 0) say(`Added ${ignored.map(code).join(" and ")} to \`.gitignore\``);
  for (const list of lists) say(`Added ${code(choices.path)} to ${code(list)}`);
  say(`Next: ${code(nextCommand(choices))}, then \`sufleur generate\``);
}
