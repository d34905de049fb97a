// Inputs that someone typed in YAML: a string's `02134` stays text, and a flag's `no` is warned of.

import type { Entrypoint } from "../prompt/load.js";
import { optionsOf, type Shape } from "../schema/shape.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import type { Json } from "../support/json.js";
import { partOf, valueAt } from "../support/located.js";
import type { YamlData } from "../support/yaml-file.js";
import { lastKeyOf } from "../template/names.js";
import { type Expectation, keepTypedText, type Settled } from "./typed-text.js";

/** The kinds of value that may stand at a path of an entrypoint's input. */
function kindsAt(input: Shape, shape: Shape, path: readonly string[]): string[] {
  const [key, ...rest] = path;
  const inside = (inner: Shape | undefined): string[] => (inner ? kindsAt(input, inner, rest) : []);
  return optionsOf(shape).flatMap((option): string[] => {
    // All of a message or a media value is text, but for its cache mark.
    if (option.kind === "special") return [path.at(-1) === "cache" ? "boolean" : "string"];
    if (key === undefined)
      return option.kind === "literal" ? option.values.map((value) => typeof value) : [option.kind];
    switch (option.kind) {
      case "array":
        return inside(option.item);
      case "tuple":
        return inside(option.items[Number(key)]);
      case "map":
        return inside(option.value);
      case "object": {
        const { fields, extra } = option.model;
        return inside(fields.find((field) => field.key === key)?.shape ?? extra);
      }
      case "any":
        // The names inside a section of unknown type are inferred as inputs of the top level.
        return /^\d+$/.test(key) || option === input ? inside(option) : kindsAt(input, input, path);
      default:
        return [];
    }
  });
}

/** An input that can only be a string keeps the text that was typed for it. */
function expectedInInputs({ input }: Entrypoint): Expectation {
  return (path) => {
    const kinds = kindsAt(input, input, path);
    const isText =
      kinds.includes("string") && !kinds.some((kind) => /any|number|boolean/.test(kind));
    return isText ? "text" : undefined;
  };
}

interface Word {
  text: string;
  path: string[];
}

function falseWordsIn(value: Json | undefined, path: string[] = []): Word[] {
  if (typeof value === "string") return /^(no|off)$/i.test(value) ? [{ text: value, path }] : [];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) => falseWordsIn(part, [...path, key]));
}

/** Older YAML read `no` and `off` as false. Now they are text, which turns a section on. */
function falseWordWarnings(
  data: YamlData,
  place: readonly string[],
  entrypoint: Entrypoint,
): Diagnostic[] {
  const isTested = (key: string | undefined): boolean =>
    entrypoint.uses.tags.some(({ step }) => step.op === "section" && lastKeyOf(step.name) === key);
  return falseWordsIn(valueAt(data.value, place))
    .filter(({ path }) => isTested(path.at(-1)) && expectedInInputs(entrypoint)(path) !== "text")
    .filter(({ path }) => data.isUnquoted([...place, ...path]))
    .map(({ text, path }) =>
      warning(
        "changed-value",
        `YAML reads ${code(text)} as text, so a section counts ${code(path.join("."))} as true`,
        "write `false`, or put it in quotes if you mean the text",
        data.locationOf([...place, ...path]),
      ),
    );
}

/** The inputs at `place` in a document, of which `typed` is what `asTyped` gives. */
export function readYamlInputs(
  data: YamlData,
  typed: Json,
  place: readonly string[],
  entrypoint: Entrypoint,
): Settled {
  const settled = keepTypedText(
    partOf(data, place),
    valueAt(typed, place) ?? null,
    expectedInInputs(entrypoint),
  );
  return {
    ...settled,
    warnings: [...settled.warnings, ...falseWordWarnings(data, place, entrypoint)],
  };
}
