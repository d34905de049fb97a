// A prompt as `info` describes it.

import type { LoadedPrompt } from "../prompt/load.js";
import { inputSchemaOf, type ModelConfig } from "../prompt/version.js";
import { code, SufleurError } from "../support/errors.js";
import type { Json, JsonObject } from "../support/json.js";
import { suggest } from "../support/suggest.js";
import { type ListedTag, listTags } from "../template/tag-list.js";
import { type ListedField, listFields, typeText } from "./field-list.js";

interface ToolInfo {
  alias: string;
  ref: string;
  version: string;
  description: string;
  arguments: ListedField[];
  inputSchema: Json;
  outputSchema: Json;
}

/** The fields of `info --json`. */
export interface Info {
  name: string;
  version: string;
  description: string | null;
  /** Null where no registry was asked, or none answered. */
  versions: string[] | null;
  /** Those of `versions` that are yanked, if any is. */
  yanked?: { version: string; reason: string }[];
  entrypoints: { name: string; messages: boolean; inputs: ListedField[]; inputSchema: Json }[];
  output: { type: string; fields: ListedField[]; schema: Json } | null;
  tools: ToolInfo[];
  model: ModelConfig | null;
  metadata: JsonObject;
  tree?: { name: string; tags: ListedTag[] }[];
}

export function infoOf(
  prompt: LoadedPrompt,
  description: string | null,
  published: Pick<Info, "versions" | "yanked">,
): Info {
  const { key, content, entrypoints, output, tools } = prompt;
  return {
    name: key,
    version: content.version,
    description,
    ...published,
    entrypoints: entrypoints.map(({ name, unit, input }) => ({
      name,
      messages: unit.chat,
      inputs: listFields(input),
      inputSchema: inputSchemaOf(content, name),
    })),
    output: output
      ? { type: typeText(output.shape), fields: listFields(output.shape), schema: output.original }
      : null,
    tools: tools.map(({ tool, input }) => ({
      alias: tool.alias,
      ref: tool.ref,
      version: tool.version,
      description: tool.modelDescription,
      arguments: listFields(input.shape),
      inputSchema: tool.inputSchema,
      outputSchema: tool.outputSchema,
    })),
    model: content.modelConfig,
    metadata: content.metadata,
  };
}

export function treesOf(
  { key, content, templates }: LoadedPrompt,
  wanted: string | undefined,
): NonNullable<Info["tree"]> {
  const files = content.files.filter(
    ({ name }) => wanted === undefined || name === wanted.replace(/\.mustache$/, ""),
  );
  if (wanted !== undefined && files.length === 0)
    throw new SufleurError(
      `${code(key)} has no template ${code(wanted)}`,
      suggest(wanted, Array.from(templates.keys())),
    );
  return files.map(({ name }) => ({ name, tags: listTags(templates.get(name)?.nodes ?? []) }));
}
