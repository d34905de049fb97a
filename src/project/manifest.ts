import { resolve } from "node:path";
import * as z from "zod/mini";
import { type Api, APIS } from "../prompt/apis.js";
import { type Language, LANGUAGES } from "../prompt/language.js";
import { isRange, RANGE_HINT } from "../prompt/range.js";
import { isWorkspace, parseRef, parseRefAtRange, type Ref, REF_HINT } from "../prompt/ref.js";
import { checkData, checkKeys, invalidAt, refuseNewerFormat } from "../support/checked-data.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { code, type SufleurError } from "../support/errors.js";
import { isJsonObject } from "../support/json.js";
import type { Located } from "../support/located.js";
import { suggest } from "../support/suggest.js";
import type { NamedText } from "../support/text-file.js";
import { parseYaml } from "../support/yaml-file.js";
import { registryWarnings, unexpandedWarnings } from "./manifest-warnings.js";

export const MANIFEST_NAME = "sufleur.yaml";

export const SOURCE_PREFIX = "file:";

export interface RegistryDependency {
  kind: "registry";
  key: string;
  /** Differs from the key for an alias. */
  ref: Ref;
  range: string;
}

export interface SourceDependency {
  kind: "source";
  key: string;
  folder: string;
}

export type Dependency = RegistryDependency | SourceDependency;

export interface Output {
  language: Language;
  /** One module, or a package with a file for each prompt. */
  layout: "file" | "dir";
  path: string;
  /** What ends the paths that a TypeScript package's files import. */
  importExtension: string;
  escapeHtml: boolean;
  /** In a fixed order, whatever the manifest's. */
  apis: Api[];
  streaming: boolean;
}

export interface Manifest {
  apiKeys: Map<string, string>;
  registries: Map<string, string>;
  dependencies: Dependency[];
  outputs: Output[];
  warnings: Diagnostic[];
}

const TextMap = z.nullish(z.record(z.string(), z.nullable(z.string())));

const OutputEntry = z.object({
  language: z.string(),
  file: z.nullish(z.string()),
  dir: z.nullish(z.string()),
  import_extension: z.nullish(z.string()),
  escape: z.nullish(z.string()),
  apis: z.nullish(z.union([z.string(), z.array(z.string())], "must be a list of names")),
  streaming: z.nullish(z.string()),
});

const Sections = z.object({ api_keys: TextMap, registries: TextMap, prompts: TextMap });

const TOP_KEYS = ["api_keys", "registries", "prompts", "output", "format_version", "$schema"];

const OUTPUT_KEYS = ["language", "file", "dir", "escape", "import_extension", "apis", "streaming"];

const IMPORT_EXTENSIONS = ["js", "ts", "none"];

const HINT =
  "a manifest has `prompts`, a range for each name, and `output`, with `language` and `file` or `dir`";

const SHORT_LANGUAGES = new Map([
  ["py", "python"],
  ["ts", "typescript"],
]);

export function parseLanguage(text: string): Language | undefined {
  const word = text.trim().toLowerCase();
  return LANGUAGES.find((language) => language === (SHORT_LANGUAGES.get(word) ?? word));
}

export function isModuleName(path: string): boolean {
  return /\.(py|ts)$/.test(path);
}

function readDependency(data: Located, key: string, written: string | null): Dependency {
  const fail = (cause: string, hint: string): SufleurError =>
    invalidAt(data, ["prompts", key], cause, hint);
  const own = parseRef(key);
  if (!own) throw fail(`${code(key)} is not a prompt name`, REF_HINT);
  const value = written?.trim();
  if (!value) throw fail(`${code(key)} has no range`, RANGE_HINT);
  if (value.startsWith(SOURCE_PREFIX))
    return { kind: "source", key, folder: value.slice(SOURCE_PREFIX.length).trim() };
  const target = value.startsWith("@") ? parseRefAtRange(value) : { ref: own, range: value };
  if (!target)
    throw fail(`${code(value)} is not an alias`, "write an alias as `@workspace/name@range`");
  const range = target.range ?? "*";
  if (!isRange(range)) throw fail(`${code(range)} is not a version range`, RANGE_HINT);
  return { kind: "registry", key, ref: target.ref, range };
}

type Fail = (key: string, cause: string, hint: string) => SufleurError;

export function readApis(written: string | string[], fail: Fail): Api[] {
  const names = [written].flat().flatMap((text) => text.toLowerCase().match(/[^\s,]+/g) ?? []);
  const unknown = names.find((name) => !APIS.some((api) => api === name));
  if (unknown === undefined) return APIS.filter((api) => names.includes(api));
  const hint =
    unknown === "openai" ? "write `openai-responses` or `openai-chat`" : suggest(unknown, APIS);
  throw fail("apis", `unknown API ${code(unknown)}`, hint);
}

function readSwitch(key: string, written: string, fail: Fail): boolean {
  if (/^(?:true|yes|on)$/i.test(written.trim())) return true;
  if (/^(?:false|no|off)$/i.test(written.trim())) return false;
  throw fail(key, `${code(key)} cannot be ${code(written)}`, "write `true` or `false`");
}

function readOutput(entry: z.infer<typeof OutputEntry>, fail: Fail): Output {
  const language = parseLanguage(entry.language);
  if (!language)
    throw fail(
      "language",
      `unknown language ${code(entry.language)}`,
      suggest(entry.language, LANGUAGES),
    );
  const escape = (entry.escape ?? "none").toLowerCase();
  if (escape !== "none" && escape !== "html")
    throw fail("escape", `unknown escaping ${code(escape)}`, suggest(escape, ["html", "none"]));
  const [file, dir] = [entry.file?.trim(), entry.dir?.trim()];
  const layouts = "`file` names one module to generate, and `dir` a package's folder";
  if (file && dir) throw fail("dir", "an output has both `file` and `dir`", `keep one: ${layouts}`);
  const layout = dir || (dir === "" && file === undefined) ? "dir" : "file";
  const path = layout === "dir" ? dir : file;
  if (path === undefined) throw fail("", "an output needs `file` or `dir`", layouts);
  if (!path)
    throw fail(
      layout,
      `${code(layout)} is empty`,
      `name the ${layout === "dir" ? "folder" : "file"} to generate`,
    );
  if (layout === "dir" && isModuleName(path))
    throw fail("dir", `${code(path)} is a file's name`, layouts);
  const extension = entry.import_extension?.trim().toLowerCase().replace(/^\./, "");
  if (extension !== undefined && (layout !== "dir" || language !== "typescript"))
    throw fail(
      "import_extension",
      "only a TypeScript package has imports to end",
      "remove `import_extension`",
    );
  if (extension !== undefined && !IMPORT_EXTENSIONS.includes(extension))
    throw fail(
      "import_extension",
      `unknown extension ${code(extension)}`,
      suggest(extension, IMPORT_EXTENSIONS),
    );
  const importExtension = extension === "none" ? "" : `.${extension ?? "js"}`;
  const apis = readApis(entry.apis ?? [], fail);
  const streaming = readSwitch("streaming", entry.streaming ?? "false", fail);
  return {
    language,
    layout,
    path,
    importExtension,
    escapeHtml: escape === "html",
    apis,
    streaming,
  };
}

function readOutputs(data: Located, warnings: Diagnostic[]): Output[] {
  const written = isJsonObject(data.value) ? data.value.output : undefined;
  if (written === undefined || written === null) return [];
  const paths = Array.isArray(written)
    ? written.map((_, index) => ["output", index])
    : [["output"]];
  for (const path of paths) warnings.push(...checkKeys(data, path, OUTPUT_KEYS));
  const entries = Array.isArray(written)
    ? checkData(data, z.object({ output: z.array(OutputEntry) }), HINT).output
    : [checkData(data, z.object({ output: OutputEntry }), HINT).output];
  const outputs: Output[] = [];
  for (const [index, entry] of entries.entries()) {
    const fail: Fail = (key, cause, hint) =>
      invalidAt(data, [...(paths[index] ?? []), ...(key ? [key] : [])], cause, hint);
    const output = readOutput(entry, fail);
    // Packages in two languages have no file in common.
    const isTaken = outputs.some(
      ({ path, layout, language }) =>
        resolve(path) === resolve(output.path) &&
        (layout === "file" || output.layout === "file" || language === output.language),
    );
    if (isTaken)
      throw fail(
        output.layout,
        `two outputs write ${code(output.path)}`,
        `give each output a ${output.layout === "file" ? "file" : "folder"} of its own`,
      );
    warnings.push(
      ...unexpandedWarnings(data, [...(paths[index] ?? []), output.layout], output.path),
    );
    outputs.push(output);
  }
  return outputs;
}

function byWorkspace(
  data: Located,
  section: string,
  entries: z.infer<typeof TextMap>,
): Map<string, string> {
  const values = new Map<string, string>();
  for (const [key, value] of Object.entries(entries ?? {})) {
    const workspace = key.replace(/^@/, "");
    if (!isWorkspace(workspace)) {
      throw invalidAt(
        data,
        [section, key],
        `a key of ${code(section)} is not a workspace`,
        "for `@acme/review`, write `acme`",
      );
    }
    if (value?.trim()) values.set(workspace, value.trim());
  }
  return values;
}

export function parseManifest(file: NamedText): Manifest {
  const data = parseYaml(file, { textExcept: [], secret: true });
  refuseNewerFormat(file.name, data.value);
  const warnings = checkKeys(data, [], TOP_KEYS, (key) =>
    OUTPUT_KEYS.includes(key) ? "move it under `output`" : undefined,
  );
  const sections = checkData(data, Sections, HINT);
  warnings.push(...registryWarnings(data, sections.registries ?? {}));
  return {
    apiKeys: byWorkspace(data, "api_keys", sections.api_keys),
    registries: byWorkspace(data, "registries", sections.registries),
    dependencies: Object.entries(sections.prompts ?? {}).map(([key, value]) =>
      readDependency(data, key, value),
    ),
    outputs: readOutputs(data, warnings),
    warnings,
  };
}
