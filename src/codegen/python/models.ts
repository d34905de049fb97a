// The types of values that a model makes: Pydantic classes for outputs and tool arguments.

import {
  fullSpellingsOf,
  isFieldName,
  pydanticBounds,
  pydanticDiscriminator,
} from "../../interface/attributes.js";
import type { ParsedType } from "../../interface/prompt-interface.js";
import type { Bounds } from "../../schema/keywords.js";
import {
  allowsNull,
  type Field,
  type Model,
  modelsIn,
  type Shape,
  withoutNull,
} from "../../schema/shape.js";
import { present, unique } from "../../support/collections.js";
import type { Context } from "../context.js";
import { quote } from "../escapes.js";
import { type Doc, group, wrap } from "../layout.js";
import { classOf, docstring, literal, print, STEP } from "./syntax.js";
import { scalarType } from "./typed-dicts.js";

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

/** The arguments of `Field` that check a value. */
function rulesOf(shape: Shape, { use }: Context): string[] {
  const tag = pydanticDiscriminator(shape);
  return tag === undefined
    ? pydanticBounds(shape).map(([bound, limit]) => `${ARGUMENT_NAMES[bound]}=${limit}`)
    : [`discriminator=${quote(tag)}`, `json_schema_extra=${use("_as_any_of")}`];
}

function isPlainJson(shape: Shape): boolean {
  if (shape.kind === "array") return isPlainJson(shape.item);
  if (shape.kind === "map") return isPlainJson(shape.value);
  return !["object", "tuple", "union", "literal"].includes(shape.kind);
}

class ModelPrinter {
  private readonly type: ParsedType;
  private readonly context: Context;

  constructor(type: ParsedType, context: Context) {
    this.type = type;
    this.context = context;
  }

  annotated(shape: Shape): string {
    const { use } = this.context;
    const rules = rulesOf(shape, this.context);
    return rules.length > 0
      ? `${use("Annotated")}[${this.bare(shape)}, ${use("Field")}(${rules.join(", ")})]`
      : this.bare(shape);
  }

  model(model: Model): string {
    const lines = model.fields.flatMap((field) => {
      const name = this.type.attributes.get(field);
      if (name === undefined) return [];
      return print(wrap(`${name}: ${this.fieldType(field)}`, this.assignment(field, name)), STEP);
    });
    const config =
      model.extra.kind === "never"
        ? `${STEP}model_config = ${this.context.use("ConfigDict")}(extra="forbid")`
        : undefined;
    const hasAliases = model.fields.some(
      (field) => (this.type.attributes.get(field) ?? field.key) !== field.key,
    );
    const base = this.context.use(hasAliases && !config ? "_ModelWithAliases" : "_Model");
    return classOf(`${present(this.type.models.get(model))}(${base})`, [
      model.description && docstring(model.description, STEP),
      config,
      this.constructors(model),
      ...this.properties(model),
      lines.join("\n"),
    ]);
  }

  /** They come before the fields, one of which may be called `property`. */
  private properties(model: Model): string[] {
    const { models, attributes } = this.type;
    return Array.from(fullSpellingsOf(model, models, attributes), ([field, name]) =>
      [
        `${STEP}@property`,
        print(group(`def ${name}(`, ["self"], `) -> ${this.fieldType(field)}:`), STEP),
        `${STEP}${STEP}return self.${present(attributes.get(field))}`,
      ].join("\n"),
    );
  }

  /** A type checker knows a field only by its alias, though Pydantic takes its name too. */
  private constructors({ fields }: Model): string | undefined {
    const { use } = this.context;
    const named = fields.flatMap((field) => {
      const attribute = this.type.attributes.get(field);
      return attribute === undefined ? [] : { ...field, attribute };
    });
    const aliased = named.filter(({ key, attribute }) => key !== attribute);
    if (aliased.length === 0) return undefined;
    const margin = STEP + STEP;
    const define = (parameters: readonly string[]): string =>
      print(group("def __init__(", ["self", ...parameters], ") -> None: ..."), margin);
    const parameter = (name: string, field: Field): string =>
      `${name}: ${this.fieldType(field)}${field.required ? "" : " = ..."}`;
    const isParameter = ({ key }: Field): boolean => isFieldName(key, new Set(["self", "_rest"]));
    const byName = define(["*", ...named.map((field) => parameter(field.attribute, field))]);
    const head = `${STEP}if ${use("TYPE_CHECKING")}:`;
    if (!aliased.some(isParameter)) return `${head}\n${byName}`;
    const rest = `**_rest: ${use("Any")}`;
    const byAlias = define([
      "*",
      ...named.filter(isParameter).map((field) => parameter(field.key, field)),
      ...(named.every(isParameter) ? [] : [rest]),
    ]);
    const overload = `${margin}@${use("overload")}`;
    return [head, overload, byName, overload, byAlias, define([rest])].join("\n");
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
        return present(this.type.models.get(shape.model));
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

  private assignment({ key, shape, required, fallback, description }: Field, name: string): Doc {
    const value = required ? undefined : literal(fallback ?? null);
    const options = [
      ...(name === key ? [] : [`alias=${quote(key)}`]),
      ...rulesOf(withoutNull(shape), this.context),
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

/** Declares a type, after the models inside it. */
export function printModels(type: ParsedType, context: Context): string[] {
  const { name, shape, models } = type;
  const printer = new ModelPrinter(type, context);
  const declarations = Array.from(models.keys(), (model) => printer.model(model));
  // Left to its first use, a model that names a later one would be finished unsafely for threads.
  const finished = new Set<Model>();
  for (const [model, modelName] of models) {
    const inner = model.fields.flatMap((field) => modelsIn(field.shape));
    if (inner.every((other) => other === model || finished.has(other))) finished.add(model);
    else declarations.push(`${modelName}.model_rebuild()`);
  }
  if (shape.kind !== "object")
    declarations.push(`${name}: ${context.use("TypeAlias")} = ${printer.annotated(shape)}`);
  return declarations;
}
