// All that a caller can see of a prompt. The printers print this, and `diff` compares two of them.

import type { LoadedPrompt, Contract, Entrypoint } from "../prompt/load.js";
import type { Tool } from "../prompt/version.js";
import type { Field, Model, Shape } from "../schema/shape.js";
import type { Json } from "../support/json.js";
import type { EntrypointNames, ProjectNames, PromptNames, ToolNames, TypeNames } from "./naming.js";

/** An exported type. */
export interface NamedType extends TypeNames {
  shape: Shape;
  /** The name of each object inside it, in the order to declare them. */
  models: ReadonlyMap<Model, string>;
}

/** The type of what a language model writes: a reply, or a tool's arguments. */
export interface ParsedType extends NamedType {
  contract: Contract;
  /** In Python, the attribute that holds each field. A field that must be absent has none. */
  attributes: ReadonlyMap<Field, string>;
  /** The objects that hold themselves. Their zod schemas have no `shape`. */
  recursive: ReadonlySet<Model>;
}

export interface EntrypointInterface extends EntrypointNames, Omit<Entrypoint, "input"> {
  input: NamedType;
}

/** One version of a tool, which several prompts may pin. */
export interface ToolInterface extends ToolNames {
  tool: Tool;
  input: ParsedType;
  result: NamedType;
}

interface Pin {
  alias: string;
  /** What the model is told. */
  description: string;
  tool: ToolInterface;
}

export interface PromptInterface extends PromptNames, Pick<LoadedPrompt, "content" | "program"> {
  identity: Record<"name" | "version" | "digest", string>;
  entrypoints: EntrypointInterface[];
  output: ParsedType | undefined;
  partial: NamedType | undefined;
  pins: Pin[];
  /** The entries of `metadata`, less the output schema. */
  metadata: ReadonlyMap<string, Json>;
  /** The keys of `metadata` that hold the output schema. */
  schemaKeys: string[];
}

export interface ProjectInterface extends ProjectNames {
  prompts: PromptInterface[];
  tools: ToolInterface[];
}
