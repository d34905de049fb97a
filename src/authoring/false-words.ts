// Older YAML read `no` and `off` as false. Now they are text, which turns a section on.

import type { Entrypoint } from "../prompt/compile.js";
import { code, SufleurError } from "../support/errors.js";
import type { Json } from "../support/json.js";
import { valueAt } from "../support/located.js";
import type { YamlData } from "../support/yaml-file.js";
import { keysOf } from "./blank-tags.js";
import { expectedInInputs } from "./input-values.js";

interface Word {
  text: string;
  path: string[];
}

function falseWordsIn(value: Json | undefined, path: string[] = []): Word[] {
  if (typeof value === "string") return /^(no|off)$/i.test(value) ? [{ text: value, path }] : [];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) => falseWordsIn(part, [...path, key]));
}

function testedNames({ uses }: Entrypoint): Set<string | undefined> {
  const sections = uses.tags.filter(({ step }) => step.op === "section");
  return new Set(sections.flatMap(({ step }) => keysOf(step).slice(-1)));
}

/** `place` is the path to the inputs in `data`. */
export function falseWordWarnings(
  data: YamlData,
  place: readonly string[],
  entrypoint: Entrypoint,
): SufleurError[] {
  const words = falseWordsIn(valueAt(data.value, place));
  if (words.length === 0) return [];
  const [tested, expected] = [testedNames(entrypoint), expectedInInputs(entrypoint)];
  return words
    .filter(({ path }) => tested.has(path.at(-1)) && expected(path) !== "text")
    .filter(({ path }) => data.isUnquoted([...place, ...path]))
    .map(
      ({ text, path }) =>
        new SufleurError(
          `YAML reads ${code(text)} as text, so a section counts ${code(path.join("."))} as true`,
          "write `false`, or put it in quotes if you mean the text",
          data.positionOf([...place, ...path]),
        ),
    );
}
