// Compares the tags of a template with its inputs: those inferred, or those that the author supplied.

import { InputUses, type TagUse } from "../inputs/uses.js";
import { inputShape } from "../prompt/load.js";
import { locationOfTag } from "../prompt/templates.js";
import { type Field, type Model, modelsIn, type Shape } from "../schema/shape.js";
import { type Source, suppliedSchema } from "../source/load.js";
import { groupBy } from "../support/collections.js";
import { type Diagnostic, error, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { isJsonObject, type Json } from "../support/json.js";
import type { Located } from "../support/located.js";
import { suggest } from "../support/suggest.js";
import type { Inference } from "../template/infer.js";
import { nameText, pathIn } from "../template/names.js";
import { allSteps, type Unit } from "../template/program.js";
import { checkInference } from "./inferred-types.js";
import { checkPlaces, type ReportTag } from "./tag-places.js";
import { checkTag, overruledTag } from "./tag-types.js";

const MAX_PROBLEMS = 1000;

function isConstant({ shape }: Field): boolean {
  return shape.kind === "literal" && shape.values.length === 1;
}

class FieldsInUse {
  private readonly used = new Set<Field>();
  /** Printed as JSON, which uses every field. */
  private readonly printed = new Set<Model>();

  add({ step, readings }: TagUse): void {
    for (const { trail, value, given } of readings) {
      for (const field of trail.flatMap(({ fields }) => fields)) this.used.add(field);
      const isWhole =
        /value|media|messages/.test(step.op) || given.some(([one]) => one === "entries");
      if (isWhole && value) for (const model of modelsIn(value.shape)) this.printed.add(model);
    }
  }

  /** The path to each field that nothing uses. */
  unused(shape: Shape, seen = new Set<Model>()): string[][] {
    return modelsIn(shape).flatMap((model) => {
      if (seen.has(model) || this.printed.has(model)) return [];
      seen.add(model);
      // A constant says which object of a union a value is, and so whose defaults it gets.
      const hasDefaults = model.fields.some(({ fallback }) => fallback !== undefined);
      return model.fields.flatMap((field) =>
        this.used.has(field) || (hasDefaults && isConstant(field))
          ? this.unused(field.shape, seen).map((path) => [field.key, ...path])
          : [[field.key]],
      );
    });
  }
}

/** The path of a nested property in the schema, as far as it is written in place. */
function schemaPath(schema: unknown, keys: readonly string[]): string[] {
  const [key, ...rest] = keys;
  const { items, properties } = Object(schema) as {
    items?: unknown;
    properties?: Record<string, unknown>;
  };
  if (key === undefined) return [];
  if (properties) return ["properties", key, ...schemaPath(properties[key], rest)];
  return items ? ["items", ...schemaPath(items, keys)] : [];
}

function undeclared({ step, scopes, readings }: TagUse, schema: Located): Diagnostic {
  const [{ trail, missing } = {}] = readings;
  const name = missing ?? pathIn(step.name)?.first ?? "";
  const holders = trail?.slice(-1) ?? scopes.map(({ value }) => value).reverse();
  const known = holders
    .flatMap(({ shape }) => modelsIn(shape))
    .flatMap(({ fields }) => fields.map(({ key }) => key));
  return error(
    "undeclared-input",
    `the input schema ${code(schema.name)} has no ${code(name)} here`,
    `add it to the schema, or ${suggest(name, known)}`,
  );
}

/** What these keywords describe depends on more than the keys that lead to a value. */
const CONDITIONAL = ["prefixItems", "patternProperties", "dependentSchemas", "then", "else"];

/** The path to each `default` under such a keyword. */
function conditionalDefaults(schema: Json, isUnder = false, areNames = false): string[][] {
  if (typeof schema !== "object" || schema === null) return [];
  const isSchema = isJsonObject(schema) && !areNames;
  return Object.entries(schema).flatMap(([key, part]) => {
    if (isSchema && /^(default|const|enum|examples)$/.test(key))
      return key === "default" && isUnder && part !== null ? [[key]] : [];
    const starts =
      isSchema && (CONDITIONAL.includes(key) || (key === "items" && Array.isArray(part)));
    const holdsNames = isSchema && /^(properties|\$defs|definitions)$/.test(key);
    return conditionalDefaults(part, isUnder || starts, holdsNames).map((path) => [key, ...path]);
  });
}

function checkAgainst(
  schema: Located,
  units: readonly Unit[],
  report: ReportTag,
  functions: ReadonlySet<string>,
): Diagnostic[] {
  const root = inputShape(schema.value);
  const inUse = new FieldsInUse();
  for (const unit of units) {
    const references = new InputUses(unit, root).tags;
    for (const reference of references) {
      inUse.add(reference);
      const finding = reference.meant
        ? (checkTag(reference, functions) ?? overruledTag(reference, schema.name))
        : undeclared(reference, schema);
      report(reference.step, finding);
    }
    checkPlaces(references, report);
  }
  const unsure = conditionalDefaults(schema.value).map((path) =>
    warning(
      "unenforced-keyword",
      "this default depends on a position, a pattern or a condition, so it may not be used",
      "put a `{{@default …}}` after the tag instead",
      schema.locationOf(path),
    ),
  );
  const unused = inUse
    .unused(root)
    .map((path) =>
      warning(
        "unused-input",
        `no template uses the input ${code(path.join("."))}`,
        "use it, or remove it in the next major version",
        schema.locationOf(schemaPath(schema.value, path)),
      ),
    );
  return [...unsure, ...unused];
}

function checkInferred(
  inference: Inference,
  loaded: Source["loaded"],
  report: ReportTag,
  functions: ReadonlySet<string>,
): void {
  checkInference(inference, report);
  const { entrypoint: unit, schema } = inference;
  const known =
    "entrypoints" in loaded &&
    loaded.entrypoints.find((one) => one.unit === unit && one.isAsStated);
  const references = (known ? known.uses : new InputUses(unit, inputShape(schema))).tags;
  for (const reference of references)
    if (reference.meant) report(reference.step, checkTag(reference, functions));
  checkPlaces(references, report);
}

export function checkInputs({
  program,
  files,
  inferences,
  templates,
  loaded,
}: Source): Diagnostic[] {
  const problems: Diagnostic[] = [];
  const report: ReportTag = (step, finding) => {
    if (finding && problems.length < MAX_PROBLEMS)
      problems.push({ ...finding, location: locationOfTag(templates, step) });
  };
  const steps = program?.units.flatMap((unit) => allSteps(unit.steps)) ?? [];
  const functions = new Set(
    steps.flatMap((step) => (step.op === "lambda" ? nameText(step.name) : [])),
  );
  const bySchema = groupBy(program?.entrypoints ?? [], ([name]) => suppliedSchema(files, name));
  for (const [schema, entrypoints] of bySchema) {
    const units = entrypoints.map(([, unit]) => unit);
    if (schema) problems.push(...checkAgainst(schema, units, report, functions));
  }
  for (const inference of inferences.values()) checkInferred(inference, loaded, report, functions);
  return problems;
}
