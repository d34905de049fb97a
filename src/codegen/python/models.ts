// The types of values that a model makes: Pydantic classes for outputs and tool arguments.

import type { Bounds } from "../../schema/keywords.js";
import {
  allowsNull,
  discriminatorOf,
  type Field,
  type Model,
  type Shape,
  withoutNull,
} from "../../schema/shape.js";
import { present, unique } from "../../support/collections.js";
import type { Context } from "../context.js";
import { quote } from "../escapes.js";
import { type Doc, group, wrap } from "../layout.js";
import { nameModels } from "../module-plan.js";
import { NameTable, wordsOf } from "../names.js";
import { PYDANTIC_MEMBERS } from "../reserved.js";
import { classOf, docstring, literal, print, STEP } from "./syntax.js";
import { isFieldName, namesInTypes, scalarType } from "./typed-dicts.js";

const ARGUMENT_NAMES: Record<keyof Bounds, string> = {
  minimum: "ge",
  exclusiveMinimum: "gt",
  maximum: "le",
  exclusiveMaximum: "lt",
  multipleOf: "multiple_of",
  minLength: "min_length",
  maxLength: "max_length",
  minItems: "min_length",
  maxItems: "max_length",
};

/** The bounds that Pydantic judges as JSON Schema does. The validator has the rest. */
function constraints(shape: Shape): string[] {
  if (!("bounds" in shape)) return [];
  const isFloat = shape.kind === "number" && !shape.integer;
  return (Object.entries(shape.bounds) as [keyof Bounds, number][])
    .filter(([bound, limit]) => (isFloat ? bound !== "multipleOf" : Number.isSafeInteger(limit)))
    .map(([bound, limit]) => `${ARGUMENT_NAMES[bound]}=${limit}`);
}

function isPlainJson(shape: Shape): boolean {
  if (shape.kind === "array") return isPlainJson(shape.item);
  if (shape.kind === "map") return isPlainJson(shape.value);
  return !["object", "tuple", "union", "literal"].includes(shape.kind);
}

function isModelFieldName(key: string, hidden: ReadonlySet<string>): boolean {
  return (
    isFieldName(key, hidden) &&
    !key.startsWith("_") &&
    !PYDANTIC_MEMBERS.has(key) &&
    key !== "Field"
  );
}

class ModelPrinter {
  hasAliases = false;
  private readonly models: ReadonlyMap<Model, string>;
  private readonly context: Context;

  constructor(models: ReadonlyMap<Model, string>, context: Context) {
    this.models = models;
    this.context = context;
  }

  annotated(shape: Shape): string {
    const { use } = this.context;
    const rules = this.rules(shape);
    return rules.length > 0
      ? `${use("Annotated")}[${this.bare(shape)}, ${use("Field")}(${rules.join(", ")})]`
      : this.bare(shape);
  }

  model(model: Model, base: string): string {
    // Pydantic has no type for a property that must be absent.
    const fields = model.fields.filter(({ shape }) => shape.kind !== "never");
    const types = fields.map((field) => this.fieldType(field));
    const hidden = namesInTypes(types);
    const names = new NameTable(model.fields.map(({ key }) => key));
    const lines = fields.map((field, index) => {
      const name = isModelFieldName(field.key, hidden)
        ? field.key
        : this.rename(field.key, hidden, names);
      return print(wrap(`${name}: ${types[index] ?? ""}`, this.assignment(field, name)), STEP);
    });
    const config =
      model.extra.kind === "never"
        ? `${STEP}model_config = ${this.context.use("ConfigDict")}(extra="forbid")`
        : undefined;
    return classOf(`${present(this.models.get(model))}(${this.context.use(base)})`, [
      model.description && docstring(model.description, STEP),
      config,
      lines.join("\n"),
    ]);
  }

  private rules(shape: Shape): string[] {
    const tag = shape.kind === "union" ? discriminatorOf(shape.options) : undefined;
    // Pydantic finds the tag by its field's name, so that must never be renamed.
    const isPlain =
      tag !== undefined &&
      isModelFieldName(tag, new Set()) &&
      !/^([A-Z].*|str|int|float|bool|list|tuple)$/.test(tag);
    return isPlain ? [`discriminator=${quote(tag)}`] : constraints(shape);
  }

  private bare(shape: Shape): string {
    switch (shape.kind) {
      case "string":
        return this.text(shape);
      case "array":
        return `list[${this.annotated(shape.item)}]`;
      case "tuple":
        return `tuple[${shape.items.map((item) => this.annotated(item)).join(", ")}]`;
      case "map":
        return `dict[str, ${this.annotated(shape.value)}]`;
      case "object":
        return present(this.models.get(shape.model));
      case "union":
        if (allowsNull(shape)) return `${this.annotated(withoutNull(shape))} | None`;
        return unique(shape.options.map((option) => this.annotated(option))).join(" | ");
      default:
        return scalarType(shape, this.context.use);
    }
  }

  private text({ pattern, format }: Extract<Shape, { kind: "string" }>): string {
    const { use } = this.context;
    const checks = [
      ...(format === undefined ? [] : [`${use("_format")}(${quote(format)})`]),
      ...(pattern === undefined ? [] : [`${use("_pattern")}(${quote(pattern)})`]),
    ];
    return checks.length > 0 ? `${use("Annotated")}[str, ${checks.join(", ")}]` : "str";
  }

  private fieldType({ shape, required, fallback }: Field): string {
    const type = this.bare(withoutNull(shape));
    const isNullable = allowsNull(shape) || (!required && fallback === undefined);
    return isNullable && shape.kind !== "any" && shape.kind !== "null" ? `${type} | None` : type;
  }

  private rename(key: string, hidden: ReadonlySet<string>, names: NameTable): string {
    this.hasAliases = true;
    const words = wordsOf(key).join("_");
    const name = /^\d|^$/.test(words) ? `field_${words}` : words;
    return names.claim(isModelFieldName(name, hidden) && !names.has(name) ? name : `${name}_`);
  }

  private assignment({ key, shape, required, fallback, description }: Field, name: string): Doc {
    const value = required ? undefined : literal(fallback ?? null);
    const options = [
      ...(name === key ? [] : [`alias=${quote(key)}`]),
      ...this.rules(withoutNull(shape)),
      ...(description ? [`description=${quote(description)}`] : []),
    ];
    const isContainer = typeof fallback === "object" && fallback !== null;
    if (options.length === 0 && !isContainer) return value === undefined ? "" : wrap(" = ", value);
    // A type checker would hold JSON against the field's models. Pydantic converts it.
    const needsConversion = isContainer && !isPlainJson(shape);
    const given =
      value &&
      wrap(
        "default=",
        needsConversion ? wrap(`${this.context.use("_from_json")}(`, value, ")") : value,
      );
    return group(` = ${this.context.use("Field")}(`, given ? [given, ...options] : options, ")");
  }
}

export interface PrintedModels {
  declarations: string[];
  hasAliases: boolean;
}

/** Declares `name`, after the models inside it. Each derives from `base`. */
export function printModels(
  name: string,
  shape: Shape,
  base: string,
  context: Context,
): PrintedModels {
  const models = nameModels(shape, name, context.names);
  const printer = new ModelPrinter(models, context);
  const declarations = Array.from(models.keys(), (model) => printer.model(model, base));
  if (shape.kind !== "object")
    declarations.push(`${name}: ${context.use("TypeAlias")} = ${printer.annotated(shape)}`);
  return { declarations, hasAliases: printer.hasAliases };
}
