// Renders an entrypoint as generated code would, from inputs that someone typed, and checks those too.

import type { PromptOutput } from "../../templates/typescript/chat.js";
import { withDefaults } from "../../templates/typescript/defaults.js";
import { renderer } from "../../templates/typescript/render.js";
import { enter, type Scope } from "../../templates/typescript/scopes.js";
import { toText } from "../../templates/typescript/values.js";
import type { CompiledPrompt, Entrypoint } from "../prompt/compile.js";
import { outerObjects } from "../prompt/outer-names.js";
import { mayComeFromOuter, requiredInputs } from "../prompt/required-inputs.js";
import { fieldsAt, type StrayInput } from "../prompt/stray-inputs.js";
import { inputSchemaOf } from "../prompt/version.js";
import { inputChecker } from "../schema/ajv.js";
import { type Field, hasInputDefault, type Shape } from "../schema/shape.js";
import { code, errorMessage, type Position, SufleurError, type Warn } from "../support/errors.js";
import { isJsonObject, type Json, type JsonObject, pointerKeys } from "../support/json.js";
import { valueAt } from "../support/located.js";
import { suggest } from "../support/suggest.js";
import { interpret, type Marker } from "../template/interpret.js";
import type { NameStep } from "../template/traverse.js";
import { blankTagExplainer } from "./blank-tags.js";

export interface Inputs {
  values: JsonObject;
  /** Where they can be corrected, as a hint says it. */
  origin: string;
  positionOf?: (path: readonly string[]) => Position;
}

/** `warn` hears once of each tag that found nothing. */
export type Preview = (inputs: Inputs, warn?: Warn) => PromptOutput;

/** No function can be typed into a file or a command line. */
function isRequiredHere({ required, shape }: Field): boolean {
  return required && !(shape.kind === "special" && shape.name === "function");
}

function withoutOptionalNulls(value: Json, input: Shape, keys: readonly string[] = []): Json {
  const inner = (part: Json, key: string | number): Json =>
    withoutOptionalNulls(part, input, [...keys, String(key)]);
  if (Array.isArray(value)) return value.map(inner);
  if (!isJsonObject(value)) return value;
  const isOptional = (key: string): boolean =>
    fieldsAt(input, [...keys, key]).some(({ required }) => !required);
  return Object.fromEntries(
    Object.entries(value)
      .filter(([key, part]) => part !== null || !isOptional(key))
      .map(([key, part]) => [key, inner(part, key)]),
  );
}

/** The inputs as a template sees them. */
function asRendered(values: Json, { input, defaults = [] }: Entrypoint): Json {
  const scope = enter(undefined, withoutOptionalNulls(values, input), 0, 0);
  return withDefaults(({ item }) => item as Json, defaults)(scope, toText);
}

function renderFailure(error: unknown, { origin, positionOf }: Inputs): SufleurError {
  if (error instanceof SufleurError)
    return new SufleurError(error.message, error.hint, positionOf?.([]));
  const message = errorMessage(error).replace(/^\[sufleur\] ./, (start) =>
    start.slice(-1).toLowerCase(),
  );
  const hint =
    error instanceof RangeError
      ? "put the partial inside a section that ends the recursion"
      : `${error instanceof TypeError ? "correct it in" : "pass it with"} ${origin}`;
  return new SufleurError(message, hint, positionOf?.([]));
}

/** Whether a text, without its quotes, would have the type that a fault asks for. */
function isQuotedByMistake(value: Json | undefined, fault: string): boolean {
  if (typeof value !== "string") return false;
  const types = /^must be ([\w,]+)$/.exec(fault)?.[1]?.split(",") ?? [];
  return (
    (types.includes("integer") && /^-?\d+$/.test(value)) ||
    (types.includes("number") && /^-?\d+(\.\d+)?$/.test(value)) ||
    (types.includes("boolean") && /^(true|false)$/.test(value))
  );
}

export async function previewer(
  prompt: CompiledPrompt,
  entrypoint: Entrypoint,
  escapeHtml = false,
  marker?: Marker,
): Promise<Preview> {
  const { name, unit, input, defaults } = entrypoint;
  const explain = blankTagExplainer(prompt, entrypoint);
  // Those of the present render, by the tag's place.
  const blanks = new Map<string, SufleurError>();
  function onBlank(step: NameStep, scope: Scope): void {
    const place = `${step.file}:${step.offset}`;
    const warning = blanks.has(place) ? undefined : explain(step, scope);
    if (warning) blanks.set(place, warning);
  }
  const bare = interpret(unit, { prompt: prompt.key, escapeHtml, marker, onBlank });
  const template = defaults ? withDefaults(bare, defaults) : bare;
  const required = requiredInputs(unit, input, outerObjects(unit, input), isRequiredHere);
  const render = renderer(prompt.key, { [name]: { template, ...(required && { required }) } });
  const schema = inputSchemaOf(prompt.content, name);
  const mayBeAbsent = (holder: string[], key: string): boolean =>
    mayComeFromOuter(required, holder, key) ||
    fieldsAt(input, [...holder, key]).some(
      (field) => hasInputDefault(field) || field.required !== isRequiredHere(field),
    );
  const faultsIn = schema === null ? undefined : await inputChecker(schema, mayBeAbsent);
  return (inputs, warn) => {
    blanks.clear();
    let output: PromptOutput;
    try {
      output = render(name, inputs.values);
    } catch (error) {
      throw renderFailure(error, inputs);
    }
    // In a union, ajv takes an optional null or a field left to its default for another member.
    const isSuspect = faultsIn && faultsIn(inputs.values).length > 0;
    const [fault] = isSuspect ? faultsIn(asRendered(inputs.values, entrypoint)) : [];
    if (!fault) {
      for (const warning of blanks.values()) warn?.(warning);
      return output;
    }
    const path = pointerKeys(fault.pointer);
    const subject = path.length > 0 ? `input ${code(path.join("."))}` : "the input";
    throw new SufleurError(
      `${subject} of entrypoint ${code(name)} ${fault.message}`,
      isQuotedByMistake(valueAt(inputs.values, path), fault.message)
        ? "remove the quotes, which make it text"
        : "correct the value",
      inputs.positionOf?.(path),
    );
  };
}

export function strayWarning(
  entrypoint: string,
  { path, key, known }: StrayInput,
  position?: Position,
): SufleurError {
  return new SufleurError(
    `nothing in entrypoint ${code(entrypoint)} takes the variable ${code(path)}`,
    known.length > 0 ? suggest(key, known) : "remove it",
    position,
  );
}
