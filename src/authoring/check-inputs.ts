// Compares the names that templates use with the input schemas that their author supplied.

import { inputShape } from "../prompt/compile.js";
import {
  ANY,
  type Field,
  type Model,
  modelsIn,
  optionsOf,
  type Shape,
  unionOf,
} from "../schema/shape.js";
import { groupBy } from "../support/collections.js";
import { code, positionAt } from "../support/errors.js";
import { suggest } from "../support/suggest.js";
import type { Located } from "../support/yaml-file.js";
import type { Unit } from "../template/program.js";
import { type NameStep, traverseNames } from "../template/traverse.js";
import type { Problem } from "./problem.js";
import { type Source, suppliedSchema } from "./source-folder.js";

function itemsOf(shape: Shape): Shape {
  return unionOf(
    optionsOf(shape).flatMap((option) =>
      option.kind === "array" ? [option.item] : option.kind === "tuple" ? option.items : [option],
    ),
  );
}

class Usage {
  readonly lacking: { step: NameStep; name: string; known: string[] }[] = [];
  private readonly used = new Set<Field>();
  /** Printed as JSON, which uses every field. */
  private readonly printed = new Set<Model>();

  visit(step: NameStep, scopes: readonly Shape[]): readonly Shape[] {
    const shape = this.resolve(step, scopes);
    if (step.op === "value") for (const model of modelsIn(shape)) this.printed.add(model);
    return step.op === "section" && !step.inverted ? [...scopes, itemsOf(shape)] : scopes;
  }

  /** The path to each field that nothing uses. */
  unused(shape: Shape, seen = new Set<Model>()): string[][] {
    return modelsIn(shape).flatMap((model) => {
      if (seen.has(model) || this.printed.has(model)) return [];
      seen.add(model);
      return model.fields.flatMap((field) =>
        this.used.has(field)
          ? this.unused(field.shape, seen).map((path) => [field.key, ...path])
          : [[field.key]],
      );
    });
  }

  private member(holder: Shape, key: string, afterDot: boolean): Shape | undefined {
    const found = optionsOf(holder).flatMap((option): Shape[] => {
      if (option.kind === "any" || option.kind === "map")
        return [option.kind === "map" ? option.value : ANY];
      const isList = option.kind === "array" || option.kind === "tuple";
      if (isList && afterDot && /^(-?\d+|length)$/.test(key))
        return [key === "length" ? ANY : itemsOf(option)];
      const field =
        option.kind === "object" ? option.model.fields.find((one) => one.key === key) : undefined;
      if (field) this.used.add(field);
      return field ? [field.shape] : [];
    });
    return found.length > 0 ? unionOf(found) : undefined;
  }

  private resolve(step: NameStep, scopes: readonly Shape[]): Shape {
    const { name } = step;
    if (name.kind !== "path") return name.kind === "item" ? (scopes.at(-1) ?? ANY) : ANY;
    // Every scope that has the name, since an inner one may leave it out.
    const matches = scopes.flatMap((scope) => this.member(scope, name.first, false) ?? []);
    let shape = matches.at(-1);
    let holders = scopes;
    let missing = name.first;
    for (const key of name.rest) {
      if (!shape) break;
      [holders, missing, shape] = [[shape], key, this.member(shape, key, true)];
    }
    if (shape) return shape;
    this.lacking.push({
      step,
      name: missing,
      known: holders.flatMap(modelsIn).flatMap(({ fields }) => fields.map(({ key }) => key)),
    });
    return ANY;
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

function checkAgainst(schema: Located, units: readonly Unit[], source: Source): Problem[] {
  const root = inputShape(schema.value);
  const usage = new Usage();
  for (const unit of units)
    traverseNames<readonly Shape[]>(unit, [root], (step, scopes) => usage.visit(step, scopes));
  const textOf = (file: string): string =>
    source.files.templates.find(({ name }) => name === file)?.content ?? "";
  const lacking = usage.lacking.slice(0, 1000).map(({ step, name, known }): Problem => ({
    severity: "error",
    rule: "undeclared-input",
    message: `the input schema ${code(schema.name)} has no ${code(name)} here`,
    hint: `add it to the schema, or ${suggest(name, known)}`,
    position: positionAt(source.pathOf(step.file), textOf(step.file), step.offset),
  }));
  const unused = usage.unused(root).map((path): Problem => ({
    severity: "warning",
    rule: "unused-input",
    message: `no template uses the input ${code(path.join("."))}`,
    hint: "use it, or remove it in the next major version",
    position: schema.positionOf(schemaPath(schema.value, path)),
  }));
  return [...lacking, ...unused];
}

export function checkInputs(source: Source): Problem[] {
  const bySchema = groupBy(source.program?.entrypoints ?? [], ([name]) =>
    suppliedSchema(source.files, name),
  );
  return Array.from(bySchema).flatMap(([schema, entrypoints]) =>
    schema
      ? checkAgainst(
          schema,
          entrypoints.map(([, unit]) => unit),
          source,
        )
      : [],
  );
}
