// Any schema → the one dialect, with a warning for each thing that had to be left out.

import { FORMATS } from "../../runtime/typescript/validating/formats.js";
import { code, SufleurError } from "../support/errors.js";
import {
  isJsonObject,
  type Json,
  type JsonObject,
  mapValues,
  pointerKeys,
  pointerStep,
} from "../support/json.js";
import { LIMITS } from "../support/limits.js";
import { settleDefaults } from "./defaults.js";
import { ignoresRefSiblings, modernKeywords, needsNullAlternative } from "./dialects.js";
import {
  ANNOTATIONS,
  DEFS,
  type Holding,
  type Schema,
  type SchemaObject,
  type SchemaWarning,
  SUBSCHEMAS,
  VALUES,
} from "./keywords.js";
import { NOT_A_PATTERN, portablePattern } from "./pattern.js";
import { cutRefLoops } from "./ref-loops.js";
import { References, type Target } from "./references.js";

interface PatternUse {
  pointer: string;
  written: string;
  /** Valid with the `u` flag. */
  enforced: string;
}

interface Normalized {
  schema: Schema;
  warnings: SchemaWarning[];
  patterns: PatternUse[];
}

class Normalizer {
  readonly warnings: SchemaWarning[] = [];
  readonly patterns = new Map<string, PatternUse>();
  /** Where each object of the result was in the original. */
  readonly pointers = new Map<SchemaObject, string>();
  private readonly root: Json;
  private references: References | undefined;
  private readonly definitions = new Map<string, Target>();
  private readonly namesByPointer = new Map<string, string>();

  constructor(root: Json) {
    this.root = root;
  }

  readonly warn = (pointer: string, message: string, invalid = false): void => {
    this.warnings.push({ pointer, message, invalid });
  };

  get hasReferences(): boolean {
    return this.references !== undefined;
  }

  run(): Schema {
    const schema = this.convert(this.root, "", 0);
    if (typeof schema === "boolean") return schema;
    // Converting one definition can add more, which this loop then reaches.
    const converted = new Map<string, Schema>();
    for (const [name, { node, pointer }] of this.definitions)
      converted.set(name, this.convert(node, pointer, 1));
    const written =
      isJsonObject(this.root) && isJsonObject(this.root.$defs) ? Object.keys(this.root.$defs) : [];
    const names = [...written.filter((name) => converted.has(name)), ...converted.keys()];
    if (names.length === 0) delete schema.$defs;
    else
      schema.$defs = Object.fromEntries(names.map((name) => [name, converted.get(name) ?? true]));
    return schema;
  }

  private convert(node: Json, pointer: string, depth: number): Schema {
    if (typeof node === "boolean") return node;
    if (!isJsonObject(node)) {
      this.warn(pointer, "this is not a schema, so it allows any value", true);
      return true;
    }
    if (depth > LIMITS.schemaDepth) {
      throw new SufleurError(
        `a schema nests deeper than the limit of ${LIMITS.schemaDepth} levels`,
        "flatten it, or use `$ref`",
      );
    }
    const schema: SchemaObject = {};
    this.pointers.set(schema, pointer);
    const keywords = modernKeywords(node, ignoresRefSiblings(this.root), (written, message) => {
      this.warn(pointer + pointerStep(written), message);
    });
    // These two judge what the other keywords left, so they run last.
    const isLate = ({ keyword }: { keyword: string }): number =>
      Number(keyword.startsWith("unevaluated"));
    for (const { keyword, value, written } of keywords.sort((a, b) => isLate(a) - isLate(b))) {
      const kept = this.keyword(node, keyword, value, pointer + pointerStep(written), depth);
      if (kept !== undefined) schema[keyword] = kept;
    }
    this.spareUnmatchedKeys(node, schema, pointer);
    if (!needsNullAlternative(node, schema)) return schema;
    const { description, default: fallback } = schema;
    delete schema.$defs;
    const nullable: SchemaObject = { anyOf: [schema, { type: "null" }] };
    if (description !== undefined) nullable.description = description;
    if (fallback !== undefined) nullable.default = fallback;
    this.pointers.set(nullable, pointer);
    return nullable;
  }

  /** The keys of a pattern that was left out would be judged as if nothing described them. */
  private spareUnmatchedKeys(node: JsonObject, schema: SchemaObject, pointer: string): void {
    const [written, kept] = [node.patternProperties, schema.patternProperties];
    if (!kept || Object.keys(kept).length === Object.keys(written ?? {}).length) return;
    for (const keyword of ["additionalProperties", "unevaluatedProperties"]) {
      if ((schema[keyword] ?? true) === true) continue;
      schema[keyword] = true;
      const message = `${code(keyword)} is not enforced, since a pattern beside it is not`;
      this.warn(pointer + pointerStep(keyword), message);
    }
  }

  private keyword(
    node: JsonObject,
    keyword: string,
    value: Json,
    pointer: string,
    depth: number,
  ): unknown {
    // The root's `$defs` only keeps its place here; `run` fills it.
    if (keyword === "$defs") return depth === 0 ? {} : undefined;
    if (keyword === "title" || keyword === "description")
      return typeof value === "string" ? value : undefined;
    if (ANNOTATIONS.has(keyword) || keyword.startsWith("x-")) return value;
    if (keyword === "$ref" && typeof value === "string")
      return this.reference(node, value, pointer);
    const holding = SUBSCHEMAS.get(keyword);
    const fits = holding ? holds(holding, value) : VALUES.get(keyword)?.(value);
    if (!fits) {
      const invalid = fits === false || keyword === "$ref";
      const cause = invalid ? "has an invalid value" : "is not supported";
      this.warn(pointer, `${code(keyword)} ${cause}, so it is not enforced`, invalid);
      return undefined;
    }
    if (holding) return this.subschemas(keyword, holding, value, pointer, depth + 1);
    if (keyword === "pattern" && typeof value === "string") return this.pattern(value, pointer);
    if (keyword === "format" && typeof value === "string" && !Object.hasOwn(FORMATS, value)) {
      this.warn(pointer, `the format ${code(value)} is not supported, so it is not enforced`);
      return undefined;
    }
    return value;
  }

  private subschemas(
    keyword: string,
    holding: Holding,
    value: Json,
    pointer: string,
    depth: number,
  ): unknown {
    const convert = (child: Json, key: string | number): Schema =>
      this.convert(child, pointer + pointerStep(key), depth);
    if (holding === "schema") return this.convert(value, pointer, depth);
    if (Array.isArray(value)) return value.map(convert);
    const schemas = mapValues(value as JsonObject, convert);
    if (keyword !== "patternProperties") return schemas;
    const entries = Object.entries(schemas).flatMap(([source, schema]) => {
      const pattern = this.pattern(source, pointer + pointerStep(source));
      return pattern === undefined ? [] : [[pattern, schema] as const];
    });
    return Object.fromEntries(entries);
  }

  private pattern(source: string, pointer: string): string | undefined {
    const pattern = portablePattern(source);
    if (typeof pattern !== "string") {
      this.patterns.set(pointer, { pointer, written: source, enforced: pattern.javascript });
      return pattern.javascript;
    }
    this.warn(
      pointer,
      `the pattern ${code(source)} is not enforced: ${pattern}`,
      pattern === NOT_A_PATTERN,
    );
    return undefined;
  }

  private reference(from: JsonObject, reference: string, pointer: string): string | undefined {
    const target = (this.references ??= new References(this.root)).resolve(from, reference);
    if (!target) {
      const isLocal = reference.startsWith("#");
      const cause = isLocal ? "points to nothing" : "is another document, which is never fetched";
      this.warn(pointer, `${code(reference)} ${cause}, so it is not enforced`, isLocal);
      return undefined;
    }
    if (target.pointer === "") return "#";
    let name = this.namesByPointer.get(target.pointer);
    if (name === undefined) {
      const stem =
        (pointerKeys(target.pointer).at(-1) ?? "").replace(/\W|^_+/g, "") || "Definition";
      name = stem;
      for (let suffix = 2; this.definitions.has(name); suffix++) name = `${stem}${suffix}`;
      this.namesByPointer.set(target.pointer, name);
      this.definitions.set(name, target);
    }
    return DEFS + name;
  }
}

function holds(holding: Holding, value: Json): boolean {
  if (holding === "list") return Array.isArray(value) && value.length > 0;
  return isJsonObject(value) || (holding === "schema" && typeof value === "boolean");
}

export function normalizeSchema(original: Json): Normalized {
  const normalizer = new Normalizer(original);
  const schema = normalizer.run();
  const warnAt = (node: SchemaObject, keyword: string, message: string): void => {
    normalizer.warn(`${normalizer.pointers.get(node) ?? ""}/${keyword}`, message);
  };
  if (normalizer.hasReferences) cutRefLoops(schema, warnAt);
  settleDefaults(schema, normalizer.pointers.keys(), warnAt);
  const distinct = new Map(normalizer.warnings.map((warning) => [warning.pointer, warning]));
  return {
    schema,
    warnings: Array.from(distinct.values()),
    patterns: Array.from(normalizer.patterns.values()),
  };
}
