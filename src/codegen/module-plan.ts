// What a module holds, and the names that its users import. Both languages start from this.

import type { CompiledPrompt, CompiledTool, Entrypoint } from "../prompt/compile.js";
import type { PromptContent, Tool } from "../prompt/version.js";
import { type Model, modelsInOrder, type Shape } from "../schema/shape.js";
import { getOrCreate, groupBy } from "../support/collections.js";
import { type Json, sortedBy, sortedJson } from "../support/json.js";
import { NameTable, pascalCase } from "./names.js";

export interface PlannedTool extends CompiledTool {
  /** The type of an implementation. */
  name: string;
  inputName: string;
  resultName: string;
}

export interface PlannedEntrypoint extends Entrypoint {
  inputName: string;
  /** The name without the workspace, as the first Go CLI spelt it. */
  shortName: string | undefined;
}

export interface Pin {
  alias: string;
  /** What the model is told. */
  description: string;
  tool: PlannedTool;
}

export interface PlannedPrompt extends Omit<CompiledPrompt, "entrypoints" | "tools" | "warnings"> {
  /** What each of its names starts with. */
  base: string;
  entrypoints: PlannedEntrypoint[];
  outputName: string;
  pins: Pin[];
  /** What getting it warns about. */
  cautions: string[];
}

export interface ModulePlan {
  prompts: PlannedPrompt[];
  tools: PlannedTool[];
}

function baseName(text: string): string {
  const name = pascalCase(text);
  return /^\d|^$/.test(name) ? `Prompt${name}` : name;
}

function describeTool({ modelDescription, outputSchema }: Tool): string {
  if (outputSchema === null) return modelDescription;
  return [modelDescription, `Returns JSON matching: ${sortedJson(outputSchema)}`]
    .filter(Boolean)
    .join("\n\n");
}

function cautionsFor(key: string, { status, tools }: PromptContent): string[] {
  const drafts = tools.filter((tool) => tool.status === "DRAFT").map(({ alias }) => alias);
  return [
    ...(status === "DRAFT" ? ["is a draft version"] : []),
    ...(drafts.length > 0 ? [`pins draft tool version(s): ${drafts.join(", ")}`] : []),
  ].map((text) => `[sufleur] Warning: prompt "${key}" ${text}`);
}

export function planModule(compiled: readonly CompiledPrompt[], names: NameTable): ModulePlan {
  const sorted = sortedBy(compiled, ({ key }) => key);
  const bases = new NameTable([]);
  const pinsByRef = groupBy(
    sorted.flatMap(({ tools }) => tools),
    ({ tool }) => tool.ref,
  );
  const tools = new Map<string, PlannedTool>();

  function planTool(one: CompiledTool): PlannedTool {
    const { ref, version, inputSchema, outputSchema } = one.tool;
    return getOrCreate(tools, JSON.stringify([ref, version, inputSchema, outputSchema]), () => {
      const hasSeveral = pinsByRef.get(ref)?.some(({ tool }) => tool.version !== version);
      const suffix = hasSeveral ? `V${version.replace(/[^A-Za-z\d]+/g, "_")}` : "";
      const name = names.claim(`${baseName(ref)}Tool${suffix}`);
      return {
        ...one,
        name,
        inputName: names.claim(`${name}Input`),
        resultName: names.claim(`${name}Output`),
      };
    });
  }

  const prompts = sorted.map((prompt): PlannedPrompt => {
    const base = bases.claim(baseName(prompt.key));
    return {
      ...prompt,
      base,
      entrypoints: prompt.entrypoints.map((entrypoint) => ({
        ...entrypoint,
        inputName: names.claim(`${base}_${pascalCase(entrypoint.name)}Input`),
        shortName: `${baseName(prompt.key.slice(prompt.key.indexOf("/")))}_${pascalCase(entrypoint.name)}Input`,
      })),
      outputName: prompt.output ? names.claim(`${base}Output`) : "",
      pins: prompt.tools.map((one) => ({
        alias: one.tool.alias,
        description: describeTool(one.tool),
        tool: planTool(one),
      })),
      cautions: cautionsFor(prompt.key, prompt.content),
    };
  });
  for (const [short = "", sharers] of groupBy(
    prompts.flatMap(({ entrypoints }) => entrypoints),
    ({ shortName }) => shortName,
  )) {
    const name = sharers.length === 1 && !names.has(short) ? names.claim(short) : undefined;
    for (const entrypoint of sharers) entrypoint.shortName = name;
  }
  return { prompts, tools: Array.from(tools.values()) };
}

/** A name for each model under a shape, in the order to declare them. The root's own is `rootName`. */
export function nameModels(shape: Shape, rootName: string, names: NameTable): Map<Model, string> {
  const nameOf = (model: Model): string =>
    shape.kind === "object" && shape.model === model
      ? rootName
      : names.claim(rootName + (pascalCase(model.path.join(" ")) || "Object"));
  return new Map(modelsInOrder(shape).map((model) => [model, nameOf(model)]));
}

/** The flat `metadata`, less the output schema, which is printed as a constant. */
export function metadataOf({
  metadata,
  version,
  modelConfig,
  outputSchema,
}: PromptContent): Map<string, Json> {
  const entries = new Map(Object.entries(metadata)).set("version", version);
  if (modelConfig) entries.set("modelConfig", { ...modelConfig });
  if (outputSchema !== null) entries.delete("outputSchema");
  return entries;
}

export const HEADER =
  "Generated by sufleur. Do not edit: change sufleur.yaml and run `sufleur generate`.";

export interface ModuleSection {
  title: string;
  code: string;
}

/** What a module's prompts can do, and so which helpers for SDKs it gets. */
export function featuresOf({ prompts, tools }: ModulePlan): ("chat" | "output" | "tools")[] {
  return [
    ...(prompts.some(({ entrypoints }) => entrypoints.some(({ unit }) => unit.chat))
      ? (["chat"] as const)
      : []),
    ...(prompts.some(({ output }) => output) ? (["output"] as const) : []),
    ...(tools.length > 0 ? (["tools"] as const) : []),
  ];
}
