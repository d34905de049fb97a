// Compiled prompts → their interfaces: the names of `naming.ts`, each with what it stands for.

import { contentSha } from "../prompt/digests.js";
import type { LoadedPrompt, LoadedTool, Contract } from "../prompt/load.js";
import type { Language } from "../prompt/language.js";
import type { PromptContent, Tool } from "../prompt/version.js";
import { modelsInOrder, recursiveModels, type Shape } from "../schema/shape.js";
import { getOrCreate, present } from "../support/collections.js";
import { sortedJson } from "../support/json.js";
import { attributesOf } from "./attributes.js";
import { metadataOf } from "./metadata.js";
import {
  nameProject,
  type PromptSummary,
  type ToolNames,
  type TypeNames,
  type TypeSummary,
} from "./naming.js";
import type {
  NamedType,
  ParsedType,
  ProjectInterface,
  PromptInterface,
  ToolInterface,
} from "./prompt-interface.js";

function toolDescription({ modelDescription, outputSchema }: Tool): string {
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

function summarizeType(shape: Shape): TypeSummary {
  const whole = shape.kind === "object" ? shape.model : undefined;
  return modelsInOrder(shape).map((model) => ({ path: model.path, isWhole: model === whole }));
}

export function summarize(prompt: LoadedPrompt): PromptSummary {
  const { key, content, entrypoints, output, tools } = prompt;
  return {
    key,
    entrypoints: entrypoints.map(({ name, input, unit }) => ({
      name,
      input: summarizeType(input),
      result: unit.multipart ? "MultipartChat" : unit.chat ? "ChatOutput" : "PromptOutput",
    })),
    output: output ? summarizeType(output.shape) : null,
    pins: tools.map(({ tool, input, result }) => {
      const { alias, ref, version, inputSchema, outputSchema } = tool;
      const identity = JSON.stringify([ref, version, inputSchema, outputSchema]);
      const types = { input: summarizeType(input.shape), result: summarizeType(result) };
      return { alias, tool: { ref, version, identity, ...types } };
    }),
    cautions: cautionsFor(key, content),
  };
}

function namedType(names: TypeNames, shape: Shape): NamedType {
  const models = modelsInOrder(shape).map(
    (model, index) => [model, present(names.objects[index]).name] as const,
  );
  return { ...names, shape, models: new Map(models) };
}

function parsedType(names: TypeNames, contract: Contract, language: Language): ParsedType {
  const type = namedType(names, contract.shape);
  return {
    ...type,
    contract,
    attributes: language === "python" ? attributesOf(type.models) : new Map(),
    recursive: recursiveModels(Array.from(type.models.keys())),
  };
}

export function describeTool(
  names: ToolNames,
  { tool, input, result }: LoadedTool,
  language: Language,
): ToolInterface {
  return {
    ...names,
    tool,
    input: parsedType(names.input, input, language),
    result: namedType(names.result, result),
  };
}

export function describeProject(
  compiledPrompts: readonly LoadedPrompt[],
  language: Language,
  streaming = false,
): ProjectInterface {
  const project = nameProject(compiledPrompts.map(summarize), language, streaming);
  const byKey = new Map(compiledPrompts.map((one) => [one.key, one]));
  const tools = new Map<ToolNames, ToolInterface>();
  const prompts = project.prompts.map((named): PromptInterface => {
    const { content, program, entrypoints, output, tools: pinned } = present(byKey.get(named.key));
    return {
      ...named,
      identity: { name: named.key, version: content.version, digest: contentSha(content) },
      content,
      program,
      entrypoints: entrypoints.map((entrypoint, index) => {
        const names = present(named.entrypoints[index]);
        return { ...entrypoint, ...names, input: namedType(names.input, entrypoint.input) };
      }),
      output: output && parsedType(present(named.output), output, language),
      partial: named.partial && namedType(named.partial, present(output).shape),
      pins: pinned.map((compiled, index) => {
        const { alias, tool: names } = present(named.pins[index]);
        const tool = getOrCreate(tools, names, () => describeTool(names, compiled, language));
        return { alias, description: toolDescription(compiled.tool), tool };
      }),
      ...metadataOf(content, language),
    };
  });
  return { prompts, tools: Array.from(tools.values()), names: project.names };
}

/** A prompt as it is in a project that has no other. */
export function describeAlone(compiled: LoadedPrompt, language: Language): PromptInterface {
  return present(describeProject([compiled], language).prompts[0]);
}
