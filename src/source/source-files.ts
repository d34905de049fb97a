// Reads the files of a source folder, and what they take from outside it.

import { join } from "node:path";
import * as z from "zod/mini";
import { decisionRefusal } from "../prompt/decision.js";
import type { ModelConfig } from "../prompt/version.js";
import { checkData, checkKeys } from "../support/checked-data.js";
import { warning } from "../support/diagnostic.js";
import { code, shownPath, SufleurError } from "../support/errors.js";
import {
  isJsonObject,
  type Json,
  type JsonObject,
  nullIfEmpty,
  sortedBy,
} from "../support/json.js";
import { type Located, partOf, valueAt } from "../support/located.js";
import { startOf } from "../support/location.js";
import { displayPath } from "../support/paths.js";
import { rivalFiles, yamlSpellings } from "../support/sole-file.js";
import { withLf } from "../support/text-file.js";
import { parseYaml, type YamlOptions } from "../support/yaml-file.js";
import { cutWarnings } from "./cut-values.js";
import { Files, type NamedPath, TEMPLATE_EXTENSION } from "./files.js";
import { parsePromptYaml, PROMPT_YAML, type PromptYaml } from "./prompt-yaml.js";
import { Reading } from "./reading.js";
import { bundleSchema } from "./schema-bundle.js";
import { readSchemaFile, settledSchema, unwrapped } from "./schema-file.js";
import { SCHEMA_EXTENSIONS } from "./schema-values.js";
import { offeredTemplates, type TemplateFile, usedTemplates } from "./shared-templates.js";
import { DISK } from "./storage.js";
import { type Expectation, keepTypedText, type Settled } from "./typed-text.js";

export interface SourceFiles {
  folder: string;
  promptYaml: PromptYaml | undefined;
  templates: TemplateFile[];
  /** The names of all that `include` offers, used or not. */
  offeredNames: string[];
  /** `input-schemas/<entrypoint>.json`. */
  inputSchemas: Map<string, Located>;
  /** `input-schema.json`, for each entrypoint without a schema of its own. */
  sharedInputSchema: Located | undefined;
  outputSchema: Located | undefined;
  toolSchemas: Located[];
  metadata: { entries: JsonObject; data: Located } | undefined;
  modelConfig: { config: ModelConfig; data: Located } | undefined;
}

const schemaSpellings = (stem: string): string[] => SCHEMA_EXTENSIONS.map((end) => stem + end);

/** The names that the file of each role may have, the usual one first. */
export const ROLE_FILES = {
  prompt: yamlSpellings(PROMPT_YAML),
  inputSchema: schemaSpellings("input-schema"),
  outputSchema: schemaSpellings("output-schema"),
  metadata: yamlSpellings("metadata.yaml"),
  modelConfig: yamlSpellings("model-config.yaml"),
  examples: yamlSpellings("examples.yaml"),
};

const Mapping = z.custom<JsonObject>(isJsonObject, "must be a mapping");

const ModelConfigFile = z.object({
  provider: z.string(),
  model: z.string(),
  parameters: z.nullish(Mapping),
});

export function notAFolder(path: string): SufleurError {
  return new SufleurError(
    `${code(path)} is not a folder`,
    "name a prompt's source folder, or create one with `sufleur new`",
  );
}

class FolderReader {
  private readonly toolSchemas: Located[] = [];
  private readonly reading: Reading;

  constructor(reading: Reading) {
    this.reading = reading;
  }

  read(): SourceFiles {
    const { reading, toolSchemas } = this;
    const { folder, files } = reading;
    const shown = shownPath(folder);
    if (!files.isFolder(folder)) throw notAFolder(displayPath(folder));
    if (files.sole(folder, yamlSpellings("decision.yaml")))
      throw decisionRefusal(displayPath(folder));
    const own = this.named("files", [TEMPLATE_EXTENSION]).map(this.template);
    const promptYaml = this.role(ROLE_FILES.prompt, this.promptYaml);
    const offered = promptYaml ? offeredTemplates(promptYaml, reading) : [];
    const shared = usedTemplates(
      own,
      promptYaml?.entrypoints ?? [],
      offered,
      this.template,
      reading,
    );
    if (own.length + shared.length === 0)
      throw (
        reading.faults[0] ??
        new SufleurError(
          `${shown} has no templates`,
          "put them in its `files` folder, as `files/<name>.mustache`",
        )
      );
    const inputSchemas = this.named("input-schemas", SCHEMA_EXTENSIONS).flatMap(
      ({ name, path }) => {
        const schema = reading.attempt(() => this.schema(path));
        return schema ? [[name, schema] as const] : [];
      },
    );
    return {
      folder,
      promptYaml,
      templates: sortedBy([...own, ...shared], ({ name }) => name),
      offeredNames: offered.map(({ name }) => name),
      inputSchemas: new Map(inputSchemas),
      sharedInputSchema: this.role(ROLE_FILES.inputSchema, this.schema),
      outputSchema: this.role(ROLE_FILES.outputSchema, this.schema),
      toolSchemas,
      metadata: this.role(ROLE_FILES.metadata, this.metadata),
      modelConfig: this.role(ROLE_FILES.modelConfig, this.modelConfig),
    };
  }

  private role<Result>(names: string[], read: (path: string) => Result): Result | undefined {
    return this.reading.attempt(() => {
      const path = this.reading.files.sole(this.reading.folder, names);
      return path === undefined ? undefined : read(path);
    });
  }

  private named(subfolder: string, extensions: readonly string[]): NamedPath[] {
    return this.reading.files
      .find(join(this.reading.folder, subfolder), extensions)
      .filter(({ name, path }, index, all) =>
        this.reading.attempt(() => {
          const previous = all[index - 1];
          if (previous?.name === name) throw rivalFiles(previous.path, path);
          return true;
        }),
      );
  }

  private noted({ data, warnings }: Settled): Located {
    this.reading.diagnostics.push(...warnings);
    return data;
  }

  private yaml(path: string, options: YamlOptions, expected: Expectation): Located {
    const file = this.reading.files.text(path);
    const data = parseYaml(file, options);
    this.reading.diagnostics.push(...cutWarnings(file));
    return this.noted(keepTypedText(data, data.asTyped(), expected));
  }

  private readonly template = ({ name, path }: NamedPath): TemplateFile => ({
    name,
    path: displayPath(path),
    // Line ends are the checkout's, not the author's, and must not change a digest.
    content: this.reading.attempt(() => withLf(this.reading.files.text(path).text)) ?? "",
    isShared: false,
  });

  private readonly schema = (path: string): Located | undefined => {
    const data = this.noted(readSchemaFile(this.reading.files, path));
    if (nullIfEmpty(data.value) === null) {
      const message = `${code(data.name)} is empty, so it checks nothing`;
      const hint = "write the schema, or remove the file";
      this.reading.diagnostics.push(warning("empty-file", message, hint, startOf(path)));
    }
    return data.value === null ? undefined : bundleSchema(path, data, this.reading);
  };

  private readonly promptYaml = (path: string): PromptYaml => {
    const file = this.reading.files.text(path);
    const parsed = parsePromptYaml(file, path);
    this.reading.diagnostics.push(...cutWarnings(file));
    this.reading.diagnostics.push(...parsed.warnings);
    if (parsed.tools.length === 0) return parsed;
    const typed = parsed.data.asTyped();
    const schemaAt = (...place: (string | number)[]): Json => {
      const written = partOf(parsed.data, place);
      if (written.value === null) return null;
      const data = unwrapped(
        this.noted(settledSchema(this.reading.files, path, written, valueAt(typed, place) ?? null)),
      );
      const schema = this.reading.attempt(() => bundleSchema(path, data, this.reading));
      if (schema) this.toolSchemas.push(schema);
      return schema?.value ?? null;
    };
    const tools = parsed.tools.map((tool, index) => ({
      ...tool,
      inputSchema: schemaAt("tools", index, "input_schema"),
      outputSchema: schemaAt("tools", index, "output_schema"),
    }));
    return { ...parsed, tools };
  };

  private readonly metadata = (path: string): SourceFiles["metadata"] => {
    const data = this.yaml(path, {}, () => undefined);
    return { entries: checkData(data, Mapping, "write one `key: value` on each line"), data };
  };

  private readonly modelConfig = (path: string): SourceFiles["modelConfig"] => {
    const data = this.yaml(path, { textExcept: ["parameters"] }, () => "number");
    if (Object.keys(data.value ?? {}).length === 0) return undefined;
    const [stranger] = checkKeys(data, [], Object.keys(ModelConfigFile.shape));
    if (stranger) throw new SufleurError(stranger.message, stranger.hint, stranger.location);
    const { provider, model, parameters } = checkData(
      data,
      ModelConfigFile,
      "it has `provider`, `model` and `parameters`",
    );
    const config = { provider: provider.toUpperCase(), model, parameters: parameters ?? {} };
    return { config, data };
  };
}

export function readSourceFiles(reading: Reading): SourceFiles {
  return new FolderReader(reading).read();
}

/** What a folder takes from outside itself, as far as it can be read. */
export function sharedPathsOf(folder: string, storage = DISK): string[] {
  const reading = new Reading(new Files(storage), folder);
  reading.attempt(() => readSourceFiles(reading));
  return Array.from(reading.sharedPaths);
}
