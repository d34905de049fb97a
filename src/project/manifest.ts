import * as z from "zod/mini";
import { isRange, RANGE_HINT } from "../prompt/range.js";
import { isWorkspace, parseRef, parseRefAtRange, type Ref, REF_HINT } from "../prompt/ref.js";
import { checkData, checkKeys, invalidAt, refuseNewerFormat } from "../support/checked-data.js";
import { code, type SufleurError } from "../support/errors.js";
import { isJsonObject } from "../support/json.js";
import { suggest } from "../support/suggest.js";
import type { NamedText } from "../support/text-file.js";
import { type Located, parseYaml } from "../support/yaml-file.js";

export const MANIFEST_NAME = "sufleur.yaml";

export const SOURCE_PREFIX = "file:";

export const LANGUAGES = ["python", "typescript"] as const;

export type Language = (typeof LANGUAGES)[number];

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
  file: string;
  escapeHtml: boolean;
}

export interface Manifest {
  apiKeys: Map<string, string>;
  registries: Map<string, string>;
  dependencies: Dependency[];
  outputs: Output[];
  warnings: SufleurError[];
}

const TextMap = z.nullish(z.record(z.string(), z.nullable(z.string())));

const OutputEntry = z.object({
  language: z.string(),
  file: z.string(),
  escape: z.nullish(z.string()),
});

const Sections = z.object({ api_keys: TextMap, registries: TextMap, prompts: TextMap });

const TOP_KEYS = ["api_keys", "registries", "prompts", "output", "format_version", "$schema"];

const HINT =
  "a manifest has `prompts`, a range for each name, and `output`, with `language` and `file`";

const SHORT_LANGUAGES = new Map([
  ["py", "python"],
  ["ts", "typescript"],
]);

export function parseLanguage(text: string): Language | undefined {
  const word = text.trim().toLowerCase();
  return LANGUAGES.find((language) => language === (SHORT_LANGUAGES.get(word) ?? word));
}

/** Whether an address under `registries` is a URL, as opposed to a folder. */
export function isRemote(address: string): boolean {
  return /^(?!file:)[a-z][a-z\d+]+:\/\//i.test(address);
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

function readOutputs(data: Located, warnings: SufleurError[]): Output[] {
  const written = isJsonObject(data.value) ? data.value.output : undefined;
  if (written === undefined || written === null) return [];
  const paths = Array.isArray(written)
    ? written.map((_, index) => ["output", index])
    : [["output"]];
  for (const path of paths) warnings.push(...checkKeys(data, path, ["language", "file", "escape"]));
  const entries = Array.isArray(written)
    ? checkData(data, z.object({ output: z.array(OutputEntry) }), HINT).output
    : [checkData(data, z.object({ output: OutputEntry }), HINT).output];
  return entries.map((entry, index) => {
    const fail = (key: string, cause: string, hint: string): SufleurError =>
      invalidAt(data, [...(paths[index] ?? []), key], cause, hint);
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
    const file = entry.file.trim();
    if (!file) throw fail("file", "`file` is empty", "name the file to generate");
    if (entries.slice(0, index).some((other) => other.file === entry.file)) {
      throw fail("file", `two outputs write ${code(file)}`, "give each output a file of its own");
    }
    return { language, file, escapeHtml: escape === "html" };
  });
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
  const warnings = checkKeys(data, [], TOP_KEYS);
  const sections = checkData(data, Sections, HINT);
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
