// From a call of `render` to a template.

import { type Fields, hasOwn, isList, isObject, ownValue } from "../shared/json-values.js";
import { fieldsOf, pathOf, presentRender, UnfitError } from "../shared/json-view.js";
import { plain, type Serializer, textWith, toText } from "../shared/to-text.js";
import type { PromptOutput } from "./chat.js";
import type { Render, RenderOptions } from "./render-types.js";
import { enter, type Scope } from "./scopes.js";
import { entriesOf } from "./transforms.js";

/** The key that tells the members of a union apart, one member's values for it, and its needs. */
export type Variant = [key: string, tags: string[], required: RequiredInputs];

/** The inputs that an object, or each object of a list, must have. */
export interface RequiredInputs {
  names?: string[];
  nullable?: string[];
  nested?: [string, RequiredInputs][];
  /** The depths of the objects around it that may give a name in its place, but for those in `own`. */
  outer?: number[];
  own?: string[];
  /** What an item of the list may be, if not an object. */
  otherItems?: ("list" | "null")[];
  /** The lists that tags print from, in which no item may be null. */
  noNulls?: string[];
  /** For a map: what each of its `entries` must have. */
  entries?: RequiredInputs;
  variants?: Variant[];
}

/** What a template finds for a name that `value` should have. */
function valueInSight(
  name: string,
  required: RequiredInputs,
  value: Fields,
  holders: Fields[],
): unknown {
  const found = ownValue(value, name);
  if (found !== undefined || required.own?.includes(name)) return found;
  return required.outer
    ?.map((depth) => ownValue(holders[depth], name))
    .find((one) => one !== undefined);
}

/** Whether an object literal has text for each name: the usual case, and a quick one to tell. */
function hasTexts(value: unknown, names: string[]): boolean {
  if (!isObject(value) || value.constructor !== Object) return false;
  for (const name of names) if (typeof value[name] !== "string") return false;
  return true;
}

function firstMissing(
  required: RequiredInputs,
  native: unknown,
  holders: Fields[],
  isItem = false,
): string | undefined {
  const view = plain(native);
  if (!isList(view)) {
    // A section skips a false value, but renders a false item.
    const isSpared = isItem
      ? (view ?? null) === null && required.otherItems?.includes("null")
      : !view;
    if (isSpared) return undefined;
    return firstMissingInFields(required, isObject(view) ? view : {}, holders);
  }
  // An object that can be iterated may have the names itself.
  const fields = isObject(native) ? fieldsOf(native) : undefined;
  const { names = [] } = required;
  if (fields && names.length > 0 && names.every((name) => hasOwn(fields, name)))
    return firstMissingInFields(required, fields, holders);
  return isItem && !required.otherItems?.includes("list")
    ? firstMissingInFields(required, {}, holders)
    : firstMissingInList(required, view, holders);
}

function firstMissingInFields(
  required: RequiredInputs,
  value: Fields,
  holders: Fields[],
): string | undefined {
  const { names = [], nullable = [], nested = [], noNulls = [], entries, variants = [] } = required;
  for (const name of names) {
    if ((valueInSight(name, required, value, holders) ?? null) === null) return `.${name}`;
  }
  for (const name of nullable) {
    if (valueInSight(name, required, value, holders) === undefined) return `.${name}`;
  }
  for (const [name, inner] of nested) {
    const item = valueInSight(name, required, value, holders);
    const path = firstMissing(inner, item, [...holders, value]);
    if (path !== undefined) return `.${name}${path}`;
  }
  for (const name of noNulls) {
    const path = firstNull(plain(ownValue(value, name)));
    if (path !== undefined) return `.${name}${path}`;
  }
  for (const [key, tags, inner] of variants) {
    const tag = plain(valueInSight(key, required, value, holders));
    if (tags.some((one) => one === tag)) return firstMissingInFields(inner, value, holders);
  }
  return entries && firstMissingInMap(entries, value, holders);
}

function firstNull(items: unknown): string | undefined {
  if (!isList(items)) return undefined;
  for (let index = 0; index < items.length; index++) {
    const path = (items[index] ?? null) === null ? "" : firstNull(items[index]);
    if (path !== undefined) return `[${index}]${path}`;
  }
  return undefined;
}

function firstMissingInMap(
  required: RequiredInputs,
  map: Fields,
  holders: Fields[],
): string | undefined {
  for (const entry of entriesOf(map)) {
    const path = firstMissingInFields(required, entry, holders);
    if (path !== undefined) return `.${entry.key}${path.slice(".value".length)}`;
  }
  return undefined;
}

function firstMissingInList(
  required: RequiredInputs,
  items: unknown[],
  holders: Fields[],
): string | undefined {
  const { names = [], nullable, nested, noNulls, entries, variants } = required;
  const needsOnlyNames = !(nullable ?? nested ?? noNulls ?? entries ?? variants);
  for (let index = 0; index < items.length; index++) {
    if (needsOnlyNames && hasTexts(items[index], names)) continue;
    const path = firstMissing(required, items[index], holders, true);
    if (path !== undefined) return `[${index}]${path}`;
  }
  return undefined;
}

/** Gives the path of the first input that is at fault, and what is wrong with it. */
export type InputCheck = (
  scope: Scope,
  text: Serializer,
) => [path: string, fault: string] | undefined;

interface Entrypoint {
  template: (scope: Scope, text: Serializer) => string | PromptOutput;
  required?: RequiredInputs;
  defaults?: (scope: Scope) => Scope;
  strict?: InputCheck;
}

export function renderer<Inputs = Record<string, unknown>, Results = Record<string, PromptOutput>>(
  prompt: string,
  entrypoints: Record<string, Entrypoint>,
): Render<Inputs, Results> {
  const byName = new Map(Object.entries(entrypoints));
  function place(path: string | undefined, name: string): string {
    const input = path ? `input "${path.replace(/^\./, "")}"` : "input";
    return `${input} for entrypoint "${name}" of prompt "${prompt}"`;
  }
  function render(name: string, input?: unknown, options?: RenderOptions): PromptOutput {
    const entrypoint = byName.get(name);
    if (!entrypoint)
      throw new Error(`[sufleur] Unknown entrypoint "${name}" for prompt "${prompt}"`);
    const { isOn, views } = presentRender;
    presentRender.isOn = true;
    presentRender.views = undefined;
    try {
      const given = enter(undefined, input ?? {}, 0, 0);
      const { required, defaults } = entrypoint;
      const path = required && firstMissingInFields(required, given.fields ?? {}, []);
      if (path !== undefined) throw new Error(`[sufleur] Missing required ${place(path, name)}`);
      const text = options?.serializer ? textWith(options.serializer) : toText;
      const scope = defaults ? defaults(given) : given;
      const output = entrypoint.template(scope, text);
      // After the template, which has better words for what its tags cannot take.
      const fault = options?.strict ? entrypoint.strict?.(scope, text) : undefined;
      if (fault) throw new Error(`[sufleur] The ${place(fault[0], name)} ${fault[1]}`);
      return typeof output === "string" ? { prompt: output } : output;
    } catch (error) {
      if (!(error instanceof UnfitError)) throw error;
      const where = place(pathOf(error.value, input), name);
      throw new TypeError(`[sufleur] The ${where} ${error.fault}`);
    } finally {
      presentRender.isOn = isOn;
      presentRender.views = views;
    }
  }
  return render as Render<Inputs, Results>;
}
