// What a tag reads. Handlebars and Jinja say exactly where a name comes from, so a value does too.

import { type Warn, warning } from "../../support/diagnostic.js";
import { code, SufleurError } from "../../support/errors.js";
import type { Json } from "../../support/json.js";
import type { POSITIONS, Transform } from "../../template/names.js";
import type { Place } from "./excerpt.js";
import { computed, type Input } from "./input.js";

export interface Loop {
  over: Value;
  /** Whether it visits an object's `key` and `value` pairs. */
  hasEntries: boolean;
  element: Input;
}

interface Common {
  input: Input;
  place: Place;
}

export interface Path extends Common {
  kind: "path";
  /** Whose item the keys start from. Undefined for the prompt's inputs. */
  loop: Loop | undefined;
  keys: string[];
  /** What this one use takes where the input is absent. */
  fallback?: Json;
}

export type Value =
  | Path
  | (Common & { kind: "position"; loop: Loop; position: (typeof POSITIONS)[number] })
  | (Common & { kind: "call"; transform: Transform; of: Value; keys: string[] });

const SPELLABLE = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_$:-]*( [\p{L}\p{M}\p{N}_-]+)*$/u;

export function refusal(place: Place, message: string, hint: string): SufleurError {
  return new SufleurError(message, hint, place());
}

export function topOf(inputs: Input, place: Place): Path {
  return { kind: "path", loop: undefined, keys: [], input: inputs, place };
}

function subjectOf(value: Pick<Value, "input">): string {
  return value.input.label ? code(value.input.label) : "this value";
}

/** Notes that a value must be a list or an object, and refuses one that cannot be. */
function expect(value: Value, types: readonly string[], hint: string): void {
  const { type } = value.input;
  if (type === undefined || types.includes(type)) return;
  const wanted = types.map((one) => (one === "array" ? "a list" : "an object")).join(" or ");
  throw refusal(
    value.place,
    `${subjectOf(value)} is used as ${wanted}, but has the type ${code(type)}`,
    hint,
  );
}

const MEND_TYPE =
  "correct the name or its type, or work the value out in your code and pass it as an input";

export function member(holder: Value, key: string, place: Place): Value {
  const isTop = holder.input.parent === undefined;
  const isIndex = /^(0|-?[1-9]\d*)$/.test(key) && !isTop && holder.input.likelyType !== "object";
  if (!isIndex && !SPELLABLE.test(key))
    throw refusal(
      place,
      `no tag can name the key ${code(key)}`,
      "rename it, with letters, digits, `_` and `-`",
    );
  expect({ ...holder, place }, [isIndex ? "array" : "object"], MEND_TYPE);
  if (
    holder.kind === "position" ||
    (holder.kind === "call" && !/first|last/.test(holder.transform))
  )
    throw refusal(place, `${code(key)} cannot be read from a computed value`, MEND_TYPE);
  if (isIndex && holder.kind === "path" && holder.keys.length === 0 && !/^(0|-1)$/.test(key))
    throw refusal(
      place,
      "of an item that is a list, only the first and last places can be read",
      "pass objects with named fields in place of the inner lists",
    );
  const input = isIndex ? holder.input.each("array") : holder.input.field(key);
  const keys = [...holder.keys, key];
  return holder.kind === "path"
    ? { kind: "path", loop: holder.loop, keys, input, place }
    : { ...holder, keys, input, place };
}

export function pathFrom(start: Value, keys: readonly string[], place: Place): Value {
  return keys.reduce((holder, key) => member(holder, key, place), { ...start, place });
}

export function call(transform: Exclude<Transform, "entries" | "sorted">, of: Value): Value {
  if (of.input.likelyType === "string" && /count|first|last|reversed/.test(transform))
    throw refusal(
      of.place,
      `${subjectOf(of)} is a text, whose length and letters no tag can read`,
      "work that out in your code, and pass it as an input",
    );
  const result = (input: Input): Value => ({
    kind: "call",
    transform,
    of,
    keys: [],
    input,
    place: of.place,
  });
  switch (transform) {
    case "first":
    case "last":
    case "reversed": {
      expect(of, ["array"], MEND_TYPE);
      const item = of.input.each("array");
      return result(transform === "reversed" ? of.input : item);
    }
    case "count":
      expect(of, ["array", "object"], MEND_TYPE);
      return result(computed("integer"));
    default:
      return result(computed(transform === "present" ? "boolean" : "string"));
  }
}

/** For an input that the original would also take as `other`. */
export function warnIfUntyped({ input, place }: Value, other: string, warn: Warn): void {
  if (input.likelyType !== undefined) return;
  const message = `${subjectOf({ input })} has no type, and is taken for a list`;
  warn(
    warning(
      "import-difference",
      message,
      `if it is ${other}, declare that in the original, and import it again`,
      place(),
    ),
  );
}

export function loopOver(over: Value, hasEntries: boolean): Loop {
  const container = hasEntries ? "object" : "array";
  expect(over, [container], MEND_TYPE);
  return { over, hasEntries, element: over.input.each(container) };
}

export function itemOf(loop: Loop, place: Place): Path {
  return { kind: "path", loop, keys: loop.hasEntries ? ["value"] : [], input: loop.element, place };
}

export function keyOf(loop: Loop, place: Place): Value {
  if (!loop.hasEntries) return positionIn(loop, "index", place);
  return { kind: "path", loop, keys: ["key"], input: computed("string"), place };
}

export function positionIn(loop: Loop, position: (typeof POSITIONS)[number], place: Place): Value {
  const input = computed(position === "first" || position === "last" ? "boolean" : "integer");
  return { kind: "position", loop, position, input, place };
}

/** The input inside any transforms. */
export function pathIn(value: Value): Path | undefined {
  return value.kind === "call" ? pathIn(value.of) : value.kind === "path" ? value : undefined;
}
