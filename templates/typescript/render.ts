// From a call of `render` to a template.

import type { PromptOutput } from "./chat.js";
import { enter, type Scope } from "./scopes.js";
import { hasOwn, isList, isObject, plain, type Serializer, textWith, toText } from "./values.js";

/** The inputs that an object, or each object of a list, must have. */
export interface RequiredInputs {
  names?: string[];
  nullable?: string[];
  nested?: [string, RequiredInputs][];
}

const NONE: never[] = [];

function firstMissing(required: RequiredInputs, native: unknown): string | undefined {
  const value = plain(native);
  if (isList(value)) {
    for (let index = 0; index < value.length; index++) {
      const path = firstMissing(required, value[index]);
      if (path !== undefined) return `[${index}]${path}`;
    }
  }
  if (!isObject(value)) return undefined;
  const { names = NONE, nullable = NONE, nested = NONE } = required;
  // An object literal inherits no string, which saves most of the slower checks.
  const isLiteral = value.constructor === Object;
  for (const name of names) {
    const item = value[name];
    if (isLiteral && typeof item === "string") continue;
    if (item === undefined || item === null || !hasOwn(value, name)) return `.${name}`;
  }
  for (const name of nullable) {
    if (value[name] === undefined || !hasOwn(value, name)) return `.${name}`;
  }
  for (const [name, inner] of nested) {
    const path = hasOwn(value, name) ? firstMissing(inner, value[name]) : undefined;
    if (path !== undefined) return `.${name}${path}`;
  }
  return undefined;
}

export interface RenderOptions {
  /** Gives the text of each value that is not a string. */
  serializer?: Serializer | undefined;
}

interface Entrypoint {
  template: (scope: Scope, text: Serializer) => string | PromptOutput;
  required?: RequiredInputs;
}

/** The input may be left out when nothing in it is required. */
type RenderArguments<Input> =
  Partial<Input> extends Input
    ? [input?: Input, options?: RenderOptions]
    : [input: Input, options?: RenderOptions];

type Render<Inputs, Outputs> = <Name extends keyof Inputs>(
  entrypoint: Name,
  ...rest: RenderArguments<Inputs[Name]>
) => Name extends keyof Outputs ? Outputs[Name] : PromptOutput;

export function renderer<Inputs, Outputs = unknown>(
  prompt: string,
  entrypoints: Record<keyof Inputs, Entrypoint>,
): Render<Inputs, Outputs> {
  const byName = new Map<string, Entrypoint>(Object.entries(entrypoints));
  function render(name: string, input?: unknown, options?: RenderOptions): PromptOutput {
    const entrypoint = byName.get(name);
    if (!entrypoint)
      throw new Error(`[sufleur] Unknown entrypoint "${name}" for prompt "${prompt}"`);
    const scope = enter(undefined, input ?? {}, 0, 0);
    const path = entrypoint.required && firstMissing(entrypoint.required, scope.fields ?? {});
    if (path !== undefined) {
      throw new Error(
        `[sufleur] Missing required input "${path.slice(1)}" ` +
          `for entrypoint "${name}" of prompt "${prompt}"`,
      );
    }
    const text = options?.serializer ? textWith(options.serializer) : toText;
    const output = entrypoint.template(scope, text);
    return typeof output === "string" ? { prompt: output } : output;
  }
  return render as unknown as Render<Inputs, Outputs>;
}
