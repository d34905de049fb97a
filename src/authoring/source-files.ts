// Reads the files of a source folder.

import { type Dirent, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import type { ModelConfig } from "../prompt/version.js";
import { checkData, checkKeys } from "../support/checked-data.js";
import { code, errorCode, SufleurError } from "../support/errors.js";
import { fileError } from "../support/file-errors.js";
import { isJsonObject, type Json, type JsonObject } from "../support/json.js";
import { parseLocatedJson } from "../support/json-file.js";
import { displayPath } from "../support/paths.js";
import { readText, readTextIfExists, type TextFile, withLf } from "../support/text-file.js";
import { type Located, parseYaml } from "../support/yaml-file.js";
import { parsePromptYaml, type PromptYaml } from "./prompt-yaml.js";

/** Runs one step of reading. `check` notes a failure and goes on; everything else stops at it. */
export type Attempt = <Result>(step: () => Result) => Result | undefined;

export interface SourceFiles {
  folder: string;
  promptYaml: PromptYaml | undefined;
  templates: { name: string; path: string; content: string }[];
  /** `input-schemas/<entrypoint>.json`. */
  inputSchemas: Map<string, Located>;
  /** `input-schema.json`, for each entrypoint without a schema of its own. */
  sharedInputSchema: Located | undefined;
  outputSchema: Located | undefined;
  metadata: JsonObject;
  modelConfig: ModelConfig | null;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith("."));
  } catch (error) {
    if (errorCode(error) === "ENOENT") return [];
    throw fileError("read", folder, error);
  }
}

/** Each file with the extension, at any depth, by its name without it. */
function findFiles(folder: string, extension: string, prefix = ""): [name: string, path: string][] {
  const found = entriesOf(folder).flatMap((entry): [string, string][] => {
    const path = join(folder, entry.name);
    // macOS decomposes accents in file names.
    const name = prefix + entry.name.normalize();
    if (entry.isDirectory()) return findFiles(path, extension, `${name}/`);
    return name.toLowerCase().endsWith(extension) ? [[name.slice(0, -extension.length), path]] : [];
  });
  return found.sort(([a], [b]) => (a < b ? -1 : 1));
}

const Mapping = z.custom<JsonObject>(isJsonObject, "must be a mapping");

function parseMetadata(file: TextFile): JsonObject {
  return checkData(parseYaml(file), Mapping, "write one `key: value` on each line");
}

const ModelConfigFile = z.object({
  provider: z.string(),
  model: z.string(),
  parameters: z.nullish(Mapping),
});

function parseModelConfig(file: TextFile): ModelConfig | null {
  const data = parseYaml(file, { textExcept: ["parameters"] });
  if (Object.keys(data.value ?? {}).length === 0) return null;
  const [stranger] = checkKeys(data, [], Object.keys(ModelConfigFile.shape));
  if (stranger) throw stranger;
  const { provider, model, parameters } = checkData(
    data,
    ModelConfigFile,
    "it has `provider`, `model` and `parameters`",
  );
  return { provider: provider.toUpperCase(), model, parameters: (parameters ?? {}) as Json };
}

function parseSchema(file: TextFile): Located | undefined {
  return file.text.trim() ? parseLocatedJson(file) : undefined;
}

export function readSourceFiles(folder: string, attempt: Attempt): SourceFiles {
  const shown = code(displayPath(folder));
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new SufleurError(
      `${shown} is not a folder`,
      "name a prompt's source folder, or create one with `sufleur new`",
    );
  }
  const found = findFiles(join(folder, "files"), ".mustache");
  if (found.length === 0)
    throw new SufleurError(
      `${shown} has no templates`,
      "put them in its `files` folder, as `files/<name>.mustache`",
    );
  const optional = <Result>(path: string, parse: (file: TextFile) => Result): Result | undefined =>
    attempt(() => {
      const file = readTextIfExists(path);
      return file && parse(file);
    });
  const inputSchemas = findFiles(join(folder, "input-schemas"), ".json").flatMap(([name, path]) => {
    const schema = optional(path, parseSchema);
    return schema ? [[name, schema] as const] : [];
  });
  return {
    folder,
    promptYaml: optional(join(folder, "prompt.yaml"), parsePromptYaml),
    // Line ends are the checkout's, not the author's, and must not change a digest.
    templates: found.map(([name, path]) => ({
      name,
      path: displayPath(path),
      content: attempt(() => withLf(readText(path).text)) ?? "",
    })),
    inputSchemas: new Map(inputSchemas),
    sharedInputSchema: optional(join(folder, "input-schema.json"), parseSchema),
    outputSchema: optional(join(folder, "output-schema.json"), parseSchema),
    metadata: optional(join(folder, "metadata.yaml"), parseMetadata) ?? {},
    modelConfig: optional(join(folder, "model-config.yaml"), parseModelConfig) ?? null,
  };
}
