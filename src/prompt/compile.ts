// A prompt's content → its program and its typed schemas.

import type { Defaults } from "../../templates/typescript/defaults.js";
import type { RequiredInputs } from "../../templates/typescript/render.js";
import { inputDefaults } from "../inputs/defaults.js";
import { requiredInputs } from "../inputs/required.js";
import { applyTags } from "../inputs/tag-types.js";
import { InputUses } from "../inputs/uses.js";
import type { Schema, SchemaWarning } from "../schema/keywords.js";
import { normalizeSchema } from "../schema/normalize.js";
import { ANY, type Shape } from "../schema/shape.js";
import { buildShape } from "../schema/shape-builder.js";
import { present } from "../support/collections.js";
import { asWarning, code, type Diagnostic, positionAt, SufleurError } from "../support/errors.js";
import { isJsonObject, type Json } from "../support/json.js";
import type { Program, Unit } from "../template/program.js";
import { decisionRefusal } from "./decision.js";
import { typedParameters } from "./parameter-types.js";
import { compileFiles, parseFiles } from "./templates.js";
import type { PromptContent, Tool } from "./version.js";

/** A schema that values are checked against at run time. */
export interface Contract {
  original: Json;
  schema: Schema;
  /** Whether normalising changed nothing, so that one constant serves for both. */
  isAsWritten: boolean;
  shape: Shape;
  /** False where the shape gave up on a part of the schema. */
  complete: boolean;
}

export interface Entrypoint {
  name: string;
  unit: Unit;
  /** The input schema, normalised. */
  schema: Schema;
  input: Shape;
  uses: InputUses;
  required: RequiredInputs | undefined;
  defaults: Defaults[] | undefined;
}

export interface CompiledTool {
  tool: Tool;
  input: Contract;
  result: Shape;
}

export interface CompiledPrompt {
  key: string;
  content: PromptContent;
  program: Program;
  entrypoints: Entrypoint[];
  output: Contract | undefined;
  tools: CompiledTool[];
  diagnostics: Diagnostic[];
  /** The name to show for a template file. */
  pathOf: (file: string) => string;
}

/** What a model is told about a tool that declares no arguments. */
const NO_ARGUMENTS = { type: "object", properties: {} };

export function inputShape(schema: Json): Shape {
  return schema === null ? ANY : buildShape(normalizeSchema(schema).schema, "input").shape;
}

function compile(
  key: string,
  content: PromptContent,
  pathOf: (file: string) => string,
): CompiledPrompt {
  const warnings: SufleurError[] = [];
  const templates = parseFiles(content.files);
  for (const { name, content: text } of content.files) {
    for (const { rule, message, hint, offset } of present(templates.get(name)).problems) {
      const position = positionAt(pathOf(name), text, offset);
      if (rule === "syntax") throw new SufleurError(message, hint, position);
      const effect = rule === "annotation" ? "" : ", so it renders as nothing";
      warnings.push(new SufleurError(`${code(key)}: ${message}${effect}`, hint, position));
    }
  }
  const contract = (original: Json, subject: string): Contract => {
    const normalized = normalizeSchema(original);
    const describe = ({ pointer, message }: SchemaWarning): SufleurError =>
      new SufleurError(`${code(key)}, ${subject} at ${code(`#${pointer}`)}: ${message}`, "");
    for (const warning of normalized.warnings) warnings.push(describe(warning));
    return {
      original,
      schema: normalized.schema,
      isAsWritten: JSON.stringify(normalized.schema) === JSON.stringify(original),
      ...buildShape(normalized.schema, "output"),
    };
  };
  const files = content.files.filter(({ isEntrypoint }) => isEntrypoint);
  const program = compileFiles(
    templates,
    files.map(({ name }) => name),
    content.outputSchema,
  );
  const inputs = files.map(({ name, inputSchema }) => {
    const { schema } = normalizeSchema(inputSchema ?? true);
    const { shape } = buildShape(schema, "input");
    const input: Shape = shape.kind === "any" ? { kind: "map", value: ANY } : shape;
    return { name, unit: present(program.entrypoints.get(name)), schema, input };
  });
  applyTags(
    inputs.map(({ unit, input }) => new InputUses(unit, input)),
    Array.from(templates.values()).some(({ format }) => format > 1),
  );
  const entrypoints = inputs.map(({ name, unit, schema, input }) => {
    const uses = new InputUses(unit, input);
    return {
      name,
      unit,
      schema,
      input,
      uses,
      required: requiredInputs(uses),
      defaults: inputDefaults(uses),
    };
  });
  const output =
    content.outputSchema === null ? undefined : contract(content.outputSchema, "output schema");
  const tools = content.tools.map((tool) => ({
    tool,
    input: contract(
      isJsonObject(tool.inputSchema) ? tool.inputSchema : NO_ARGUMENTS,
      `arguments of tool ${code(tool.alias)}`,
    ),
    result: inputShape(tool.outputSchema),
  }));
  for (const { message, hint } of typedParameters(content.modelConfig?.parameters ?? {}).faults)
    warnings.push(new SufleurError(`${code(key)}: ${message}`, hint));
  const diagnostics = warnings.map(asWarning);
  return { key, content, program, entrypoints, output, tools, diagnostics, pathOf };
}

/** `pathOf` gives the name to show for a template file. */
export function compilePrompt(
  key: string,
  content: PromptContent,
  pathOf = (file: string): string => `${key}/${file}`,
): CompiledPrompt {
  if (content.decision) throw decisionRefusal(key);
  try {
    return compile(key, content, pathOf);
  } catch (error) {
    if (!(error instanceof SufleurError)) throw error;
    throw new SufleurError(
      `cannot compile ${code(key)}: ${error.message}`,
      error.hint,
      error.position,
    );
  }
}
