// Renders an entrypoint as generated code would, from inputs that someone typed, and checks those too.

import type { PromptOutput } from "../../runtime/typescript/rendering/chat.js";
import { withDefaults } from "../../runtime/typescript/rendering/defaults.js";
import { renderer } from "../../runtime/typescript/rendering/render.js";
import type { Scope } from "../../runtime/typescript/rendering/scopes.js";
import { requiredInputs } from "../inputs/required.js";
import type { StrayInput } from "../inputs/strays.js";
import { canBeTyped, type GivenInputs, inputFaults } from "../inputs/validate.js";
import type { Entrypoint, LoadedPrompt } from "../prompt/load.js";
import { type Diagnostic, type Warn, warning } from "../support/diagnostic.js";
import { code, errorMessage, SufleurError } from "../support/errors.js";
import type { Location } from "../support/location.js";
import { suggest } from "../support/suggest.js";
import { interpret, type Marker } from "../template/interpret.js";
import type { NameStep } from "../template/traverse.js";
import { blankTagExplainer } from "./blank-tags.js";

/** `warn` hears once of each tag that found nothing. */
export type Render = (inputs: GivenInputs, warn?: Warn) => PromptOutput;

function renderFailure(error: unknown, { origin, locationOf }: GivenInputs): SufleurError {
  if (error instanceof SufleurError)
    return new SufleurError(error.message, error.hint, locationOf?.([]));
  const message = errorMessage(error).replace(/^\[sufleur\] ./, (start) =>
    start.slice(-1).toLowerCase(),
  );
  const hint =
    error instanceof RangeError
      ? "put the partial inside a section that ends the recursion"
      : `${error instanceof TypeError ? "correct it in" : "pass it with"} ${origin}`;
  return new SufleurError(message, hint, locationOf?.([]));
}

export function checkedRenderer(
  prompt: LoadedPrompt,
  entrypoint: Entrypoint,
  escapeHtml = false,
  marker?: Marker,
): Render {
  const { name, unit, uses, defaults } = entrypoint;
  const explain = blankTagExplainer(prompt, entrypoint);
  // Those of the present render, by the tag's place.
  const blanks = new Map<string, Diagnostic>();
  function onBlank(step: NameStep, scope: Scope): void {
    const place = `${step.file}:${step.offset}`;
    const warning = blanks.has(place) ? undefined : explain(step, scope);
    if (warning) blanks.set(place, warning);
  }
  const template = interpret(unit, { prompt: prompt.key, escapeHtml, marker, onBlank });
  const required = requiredInputs(uses, (field) => field.required && canBeTyped(field));
  const render = renderer(prompt.key, {
    [name]: {
      template,
      ...(required && { required }),
      ...(defaults && { defaults: withDefaults(defaults) }),
    },
  });
  return (inputs, warn) => {
    blanks.clear();
    let output: PromptOutput;
    try {
      output = render(name, inputs.values);
    } catch (error) {
      throw renderFailure(error, inputs);
    }
    const [fault] = inputFaults(entrypoint, inputs.values);
    if (!fault) {
      for (const warning of blanks.values()) warn?.(warning);
      return output;
    }
    const path = fault.path.map(String);
    const subject = path.length > 0 ? `input ${code(path.join("."))}` : "the input";
    throw new SufleurError(
      `${subject} of entrypoint ${code(name)} ${fault.message}`,
      fault.edit?.repair.startsWith("quoted-")
        ? "remove the quotes, which make it text"
        : "correct the value",
      inputs.locationOf?.(path),
    );
  };
}

export function strayWarning(
  entrypoint: string,
  { path, key, known }: StrayInput,
  location?: Location,
): Diagnostic {
  return warning(
    "invalid-example",
    `nothing in entrypoint ${code(entrypoint)} takes the variable ${code(path)}`,
    known.length > 0 ? suggest(key, known) : "remove it",
    location,
  );
}
