// The input schemas that earlier releases inferred, which are stored in registries.

import { compileFiles, parseFiles } from "../prompt/templates.js";
import { entrypointsOf, type PromptContent } from "../prompt/version.js";
import { type Json, sameJson } from "../support/json.js";
import { infer, inferInputSchema } from "../template/infer.js";
import type { Unit } from "../template/program.js";
import { inferAsFormat1 } from "./infer-format-1.js";

type Inferred = ReadonlyMap<string, Json>;

/** The release of format 2 let no input stand in for an item's field if only a `../` named it. */
function inferAsFormat2(entrypoint: Unit): Json {
  return infer(entrypoint, ({ namedDirectly }) => namedDirectly).schema;
}

export function inferAll(
  content: PromptContent,
  inferSchema: (unit: Unit) => Json,
  isPlainName?: (name: string) => boolean,
): Inferred {
  const { entrypoints } = compileFiles(
    parseFiles(content.files, isPlainName),
    entrypointsOf(content),
    null,
  );
  return new Map(Array.from(entrypoints, ([name, unit]) => [name, inferSchema(unit)]));
}

/** To the first release, every tag with a name is a plain one. */
export function format1Schemas(content: PromptContent): Inferred {
  return inferAll(content, inferAsFormat1, () => true);
}

export function format2Schemas(content: PromptContent): Inferred {
  return inferAll(content, inferAsFormat2);
}

/** The schema without what the order of the tags decided. */
function unordered(schema: Json | undefined): Json {
  const sortRequired = (key: string, value: Json): Json =>
    key === "required" && Array.isArray(value) ? value.toSorted() : value;
  return JSON.parse(JSON.stringify(schema ?? null), sortRequired) as Json;
}

export function isAlike(one: Json | undefined, other: Json | undefined): boolean {
  return sameJson(unordered(one), unordered(other));
}

/** Whether this release or an earlier one would infer the schema, which its author then did not write. */
export function isInferred(schema: Json, entrypoint: Unit): boolean {
  return [inferInputSchema, inferAsFormat2, inferAsFormat1].some((infer) =>
    isAlike(infer(entrypoint), schema),
  );
}
