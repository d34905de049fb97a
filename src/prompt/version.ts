// One version of a prompt, as every layer sees it.

import type { Json, JsonObject } from "../support/json.js";

type Status = "PUBLISHED" | "DRAFT";

export interface PromptFile {
  name: string;
  content: string;
  isEntrypoint: boolean;
  inputSchema: Json;
  /** Only in a decision prompt, and only where it is not text. */
  format?: "YAML";
  /** Only in a decision prompt. */
  optionInputSchema?: Json;
}

export interface Tool {
  alias: string;
  ref: string;
  version: string;
  status: string;
  modelDescription: string;
  inputSchema: Json;
  outputSchema: Json;
}

export interface ModelConfig {
  provider: string;
  model: string;
  parameters: Json;
}

/** Everything that reaches generated code. A schema that is absent is null. */
export interface PromptContent {
  /** Without the workspace. */
  name: string;
  version: string;
  status: Status;
  files: PromptFile[];
  tools: Tool[];
  outputSchema: Json;
  metadata: JsonObject;
  modelConfig: ModelConfig | null;
  /** Marks a decision prompt, which is locked but not compiled. `spec` is JSON, as it was spelt. */
  decision?: { spec: string | null };
}

export interface PromptVersion {
  content: PromptContent;
  /** Kept apart, because it can be edited after publishing. */
  description: string;
}

export function inputSchemaOf({ files }: PromptContent, entrypoint: string): Json {
  return files.find(({ name }) => name === entrypoint)?.inputSchema ?? null;
}

export function entrypointsOf({ files }: PromptContent): string[] {
  return files.filter(({ isEntrypoint }) => isEntrypoint).map(({ name }) => name);
}
