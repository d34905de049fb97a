// The one loaded prompt: a version with its program, its typed schemas and the uses of its inputs.
// Every command works from this, and nothing changes it.

import type { Defaults } from "../../runtime/typescript/rendering/defaults.js";
import type { RequiredInputs } from "../../runtime/typescript/rendering/render.js";
import { inputDefaults } from "../inputs/defaults.js";
import { requiredInputs } from "../inputs/required.js";
import { applyTags } from "../inputs/tag-types.js";
import { InputUses } from "../inputs/uses.js";
import type { Schema, SchemaWarning } from "../schema/keywords.js";
import { normalizeSchema } from "../schema/normalize.js";
import { ANY, type Shape } from "../schema/shape.js";
import { buildShape } from "../schema/shape-builder.js";
import { code, SufleurError } from "../support/errors.js";
import { isJsonObject, type Json } from "../support/json.js";
import type { Program, Unit } from "../template/program.js";
import { decisionRefusal } from "./decision.js";
import { compileFiles, parseFiles, type Templates } from "./templates.js";
import {
  entrypointsOf,
  inputSchemaOf,
  type PromptContent,
  type PromptVersion,
  type Tool,
} from "./version.js";

/** A schema that values are checked against at run time. */
export interface Contract {
  original: Json;
  schema: Schema;
  /** Whether normalising changed nothing, so that one constant serves for both. */
  isAsWritten: boolean;
  shape: Shape;
  /** False where the shape gave up on a part of the schema. */
  complete: boolean;
  /** What normalising found in it. */
  warnings: SchemaWarning[];
}

export interface Entrypoint {
  name: string;
  unit: Unit;
  /** The input schema, normalised. */
  schema: Schema;
  input: Shape;
  /** Whether `input` is only what the schema says, with nothing that tags add. */
  isAsStated: boolean;
  uses: InputUses;
  required: RequiredInputs | undefined;
  defaults: Defaults[] | undefined;
}

export interface LoadedTool {
  tool: Tool;
  input: Contract;
  result: Shape;
}

export interface LoadedPrompt extends Readonly<PromptVersion> {
  /** Its name in the manifest, or else its own. */
  readonly key: string;
  readonly templates: Templates;
  readonly program: Program;
  readonly entrypoints: readonly Entrypoint[];
  readonly output: Contract | undefined;
  readonly tools: readonly LoadedTool[];
}

/** What a model is told about a tool that declares no arguments. */
const NO_ARGUMENTS = { type: "object", properties: {} };

export function inputShape(schema: Json): Shape {
  return schema === null ? ANY : buildShape(normalizeSchema(schema).schema, "input").shape;
}

function contractOf(original: Json): Contract {
  const { schema, warnings } = normalizeSchema(original);
  const isAsWritten = JSON.stringify(schema) === JSON.stringify(original);
  return { original, schema, isAsWritten, warnings, ...buildShape(schema, "output") };
}

function loadTool(tool: Tool): LoadedTool {
  const input = contractOf(isJsonObject(tool.inputSchema) ? tool.inputSchema : NO_ARGUMENTS);
  return { tool, input, result: inputShape(tool.outputSchema) };
}

function loadEntrypoints(
  content: PromptContent,
  templates: Templates,
  program: Program,
): Entrypoint[] {
  const inputs = Array.from(program.entrypoints, ([name, unit]) => {
    const { schema } = normalizeSchema(inputSchemaOf(content, name) ?? true);
    const { shape } = buildShape(schema, "input");
    const input: Shape = shape.kind === "any" ? { kind: "map", value: ANY } : shape;
    return { name, unit, schema, input };
  });
  const isAsStated = !applyTags(
    inputs.map(({ unit, input }) => new InputUses(unit, input)),
    Array.from(templates.values()).some(({ format }) => format > 1),
  );
  return inputs.map((entrypoint) => {
    const uses = new InputUses(entrypoint.unit, entrypoint.input);
    return {
      ...entrypoint,
      isAsStated,
      uses,
      required: requiredInputs(uses),
      defaults: inputDefaults(uses),
    };
  });
}

/** A source folder has parsed and compiled its templates already, to infer its inputs. */
export function loadPrompt(
  key: string,
  { content, description = "" }: Pick<PromptVersion, "content"> & Partial<PromptVersion>,
  compiled?: Pick<LoadedPrompt, "templates" | "program">,
): LoadedPrompt {
  if (content.decision) throw decisionRefusal(key);
  try {
    const { files, outputSchema } = content;
    const templates =
      compiled?.templates ??
      parseFiles(files.map((file) => ({ ...file, path: `${key}/${file.name}` })));
    for (const { diagnostics } of templates.values()) {
      const fault = diagnostics.find(({ rule }) => rule === "syntax");
      if (fault) throw new SufleurError(fault.message, fault.hint, fault.location);
    }
    const program =
      compiled?.program ?? compileFiles(templates, entrypointsOf(content), outputSchema);
    return {
      key,
      content,
      description,
      templates,
      program,
      entrypoints: loadEntrypoints(content, templates, program),
      output: outputSchema === null ? undefined : contractOf(outputSchema),
      tools: content.tools.map(loadTool),
    };
  } catch (error) {
    if (!(error instanceof SufleurError)) throw error;
    throw new SufleurError(
      `cannot compile ${code(key)}: ${error.message}`,
      error.hint,
      error.location,
    );
  }
}
