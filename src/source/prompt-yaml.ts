// `prompt.yaml`: what a source folder says about itself.

import valid from "semver/functions/valid.js";
import * as z from "zod/mini";
import { parseRef, type Ref, REF_HINT } from "../prompt/ref.js";
import type { Tool } from "../prompt/version.js";
import {
  checkData,
  checkKeys,
  invalidAt,
  refuseNewerFormat,
  TEMPLATE_FORMAT_VERSION,
} from "../support/checked-data.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { isJsonObject, type Json } from "../support/json.js";
import type { TextFile } from "../support/text-file.js";
import { parseYaml, type YamlData } from "../support/yaml-file.js";

export const PROMPT_YAML = "prompt.yaml";

const Text = z.nullish(z.string());

const ToolEntry = z.object({
  alias: z.string(),
  ref: Text,
  version: Text,
  description: Text,
  input_schema: z.optional(z.unknown()),
  output_schema: z.optional(z.unknown()),
});

const Layout = z.object({
  name: Text,
  version: Text,
  description: Text,
  entrypoints: z.nullish(z.array(z.string())),
  include: z.nullish(z.union([z.array(z.string()), z.string()], "must be a list of folders")),
  tools: z.nullish(z.array(ToolEntry)),
});

const HINT =
  "`prompt.yaml` has `name`, `version`, `description`, and lists for `entrypoints`, `include` and `tools`";

export interface PromptYaml {
  path: string;
  data: YamlData;
  ref: Ref | undefined;
  version: string | undefined;
  description: string;
  entrypoints: string[] | undefined;
  include: string[];
  tools: Tool[];
  warnings: Diagnostic[];
}

export function parsePromptYaml(file: TextFile, path: string): PromptYaml {
  const data = parseYaml(file, { textExcept: ["input_schema", "output_schema"] });
  refuseNewerFormat(file.name, data.value, TEMPLATE_FORMAT_VERSION);
  const warnings = checkKeys(data, [], [...Object.keys(Layout.shape), "format_version"]);
  const writtenTools =
    isJsonObject(data.value) && Array.isArray(data.value.tools) ? data.value.tools : [];
  for (const index of writtenTools.keys())
    warnings.push(...checkKeys(data, ["tools", index], Object.keys(ToolEntry.shape)));
  const written = checkData(data, Layout, HINT);
  const ref = parseRef(written.name?.trim() ?? "");
  if (written.name && !ref)
    throw invalidAt(data, ["name"], `${code(written.name)} is not a prompt name`, REF_HINT);
  const version = written.version?.trim();
  if (version !== undefined && valid(version) !== version) {
    throw invalidAt(
      data,
      ["version"],
      `${code(version)} is not a version`,
      "write three numbers, as in `1.10.0` or `2.0.0-rc.1`",
    );
  }
  const tools = (written.tools ?? []).map((tool, index, all): Tool => {
    if (all.slice(0, index).some(({ alias }) => alias === tool.alias)) {
      throw invalidAt(
        data,
        ["tools", index],
        `two tools are named ${code(tool.alias)}`,
        "give each its own `alias`",
      );
    }
    return {
      alias: tool.alias,
      ref: tool.ref ?? `@${ref?.workspace ?? "local"}/${tool.alias}`,
      version: tool.version ?? "1.0.0",
      status: "PUBLISHED",
      modelDescription: tool.description ?? "",
      inputSchema: (tool.input_schema ?? null) as Json,
      outputSchema: (tool.output_schema ?? null) as Json,
    };
  });
  const entrypoints = written.entrypoints?.map((name) =>
    name.replace(/^(\.\/)?files\/(?=.*\.mustache$)|\.mustache$/g, "").normalize(),
  );
  return {
    path,
    data,
    ref,
    version,
    description: written.description ?? "",
    entrypoints,
    include: [written.include ?? []].flat().map((folder) => folder.trim()),
    tools,
    warnings,
  };
}
