// A normalised schema → its shape.

import { hasType } from "../../runtime/typescript/validating/value-rules.js";
import { flatMap, identities, pick, unique } from "../support/collections.js";
import { type Json, own } from "../support/json.js";
import { LIMITS } from "../support/limits.js";
import {
  commonTypes,
  commonValues,
  descriptionOf,
  flatten,
  hasRules,
  prefixLength,
  schemasOfItem,
  schemasOfOtherKeys,
  tightestBounds,
  unionToSplit,
} from "./conjunction.js";
import { DEFS, isRule, type Schema, type SchemaObject, type TypeName } from "./keywords.js";
import {
  ANY,
  type Field,
  type Model,
  modelsIn,
  NEVER,
  NULL,
  type Shape,
  unionOf,
} from "./shape.js";
import { withUntypedRules } from "./untyped-rules.js";

/**
 * Which way values flow. A schema with `properties` and no `type` allows a reply to be a string,
 * but nobody means that for an input.
 */
type Direction = "input" | "output";

/** Past this many steps, what is left is typed as any value. */
const BUDGET = 20_000;

function describesStructure(part: SchemaObject): boolean {
  return (
    part.properties !== undefined || part.items !== undefined || part.prefixItems !== undefined
  );
}

function valueShape(value: Json): Shape {
  if (value === null) return NULL;
  if (Array.isArray(value)) return { kind: "array", item: ANY, bounds: {} };
  return typeof value === "object"
    ? { kind: "map", value: ANY }
    : { kind: "literal", values: [value] };
}

/** An item of `issues` is an `Issue`. */
function itemPath(path: readonly string[]): string[] {
  const plural = path.at(-1) ?? "";
  const singular = plural
    .replace(/(?<=\w\w)ies$/, "y")
    .replace(/(?<=ss|x|ch|sh)es$|(?<=\w[^sui])s$/, "");
  return singular === plural ? [...path, "Item"] : [...path.slice(0, -1), singular];
}

class ShapeBuilder {
  private readonly root: Schema;
  private readonly direction: Direction;
  private readonly idOf = identities();
  private readonly models = new Map<string, Model>();
  private readonly unfinished: (() => void)[] = [];
  private active = new Set<string>();
  private budget = BUDGET;
  /** False once something had to be typed as any value for want of a way to say it. */
  complete = true;

  constructor(root: Schema, direction: Direction) {
    this.root = root;
    this.direction = direction;
  }

  run(): Shape {
    const shape = this.build([this.root], [], []);
    for (const finish of this.unfinished) finish();
    return shape;
  }

  /** `split` holds the unions that have been divided into their alternatives. */
  private build(schemas: readonly Schema[], given: string[], split: readonly Schema[][]): Shape {
    const flat = flatten(this.root, schemas);
    if (!flat) return NEVER;
    if (flat.length === 0) return ANY;
    const parts = flat.filter(hasRules);
    const key = `${parts.map(this.idOf).join()}|${split.map(this.idOf).join()}`;
    // A list that holds itself with no object in between has no name to refer to.
    if (this.active.has(key) || this.active.size > LIMITS.schemaDepth || --this.budget < 0) {
      this.complete = false;
      return withUntypedRules(ANY, this.root, parts, split);
    }
    const ref =
      parts.length === 1 && given.length > 0 ? flat.find(({ $ref }) => $ref)?.$ref : undefined;
    const path = ref?.startsWith(DEFS) ? [ref.slice(DEFS.length)] : given;
    this.active.add(key);
    const shape =
      this.alternatives(flat, path, split) ??
      withUntypedRules(this.single(parts, flat, path, key), this.root, parts, split);
    this.active.delete(key);
    return shape;
  }

  private alternatives(
    parts: SchemaObject[],
    path: string[],
    split: readonly Schema[][],
  ): Shape | undefined {
    const union = unionToSplit(this.root, parts, split);
    if (!union) return undefined;
    const isAlone = parts
      .filter(hasRules)
      .every((part) =>
        Object.keys(part).every(
          (key) => part[key] === union || (!isRule(key) && !key.startsWith("x-")),
        ),
      );
    const named = union.filter((option) => typeof option === "boolean" || option.type !== "null");
    const shape = unionOf(
      union.map((option, index) => {
        const inner = named.length > 1 ? [...path, this.optionName(option, index)] : path;
        return isAlone
          ? this.build([option], inner, [])
          : this.build([...parts, option], inner, [...split, union]);
      }),
    );
    const isOneOf = parts.some(({ oneOf }) => oneOf === union);
    return isOneOf && shape.kind === "union" ? { ...shape, isOneOf } : shape;
  }

  private optionName(option: Schema, index: number): string {
    const parts = flatten(this.root, [option]) ?? [];
    const tags = parts
      .flatMap(({ properties = {} }) => Object.values(properties))
      .map((schema) => (typeof schema === "object" ? commonValues([schema]) : undefined));
    const tag = tags.find((values) => values?.length === 1 && typeof values[0] === "string")?.[0];
    return parts.at(-1)?.title ?? (typeof tag === "string" ? tag : `Option${index + 1}`);
  }

  private single(
    parts: SchemaObject[],
    annotated: SchemaObject[],
    path: string[],
    key: string,
  ): Shape {
    let types = commonTypes(parts);
    const values = commonValues(parts);
    if (values) {
      return unionOf(
        values
          .filter((value) => types?.some((name) => hasType(value, name)) ?? true)
          .map(valueShape),
      );
    }
    if (!types && !parts.some(describesStructure)) return ANY;
    if (this.direction === "input")
      types ??= [parts.some(({ properties }) => properties) ? "object" : "array"];
    types ??= ["object", "array", "string", "number", "boolean", "null"];
    return unionOf(
      types.map((name) =>
        name === "object"
          ? this.object(parts, annotated, path, key)
          : this.typed(name, parts, path),
      ),
    );
  }

  private typed(name: Exclude<TypeName, "object">, parts: SchemaObject[], path: string[]): Shape {
    if (name === "null" || name === "boolean") return { kind: name };
    if (name === "array") return this.array(parts, path);
    if (name === "string") {
      const { pattern } = parts.find((part) => part.pattern) ?? {};
      const { format } = parts.find((part) => part.format) ?? {};
      return {
        kind: name,
        bounds: tightestBounds(parts, ["minLength", "maxLength"]),
        pattern,
        format,
      };
    }
    const bounds = tightestBounds(parts, [
      "minimum",
      "exclusiveMinimum",
      "maximum",
      "exclusiveMaximum",
      "multipleOf",
    ]);
    return { kind: "number", integer: name === "integer", bounds };
  }

  private array(parts: SchemaObject[], path: string[]): Shape {
    const bounds = tightestBounds(parts, ["minItems", "maxItems"]);
    const length = prefixLength(parts);
    const at = (index: number, inner: string[]): Shape =>
      this.build(schemasOfItem(parts, index), inner, []);
    const leading = Array.from({ length }, (_, index) => at(index, [...path, `Item${index + 1}`]));
    const rest =
      (bounds.maxItems ?? Infinity) <= length && length > 0 ? NEVER : at(length, itemPath(path));
    if (length > 0 && rest.kind === "never" && bounds.minItems === length)
      return { kind: "tuple", items: leading };
    // Mixed in one list, an item could be built as the model of another place.
    const isMixed = length > 0 && [...leading, rest].some((item) => modelsIn(item).length > 0);
    return { kind: "array", item: isMixed ? ANY : unionOf([...leading, rest]), bounds };
  }

  private object(
    parts: SchemaObject[],
    annotated: SchemaObject[],
    path: string[],
    key: string,
  ): Shape {
    const others = schemasOfOtherKeys(parts);
    const declared = flatMap(parts, ({ properties = {} }) => Object.keys(properties));
    // An input with nothing but `required` still needs its names typed and checked.
    if (this.direction === "input") declared.push(...flatMap(parts, (part) => part.required ?? []));
    if (declared.length === 0)
      return { kind: "map", value: this.build(others, path.length > 0 ? path : ["Value"], []) };
    let model = this.models.get(key);
    if (!model) {
      const description =
        descriptionOf(parts) ??
        (parts.length > 1 || path.length === 0 ? descriptionOf(annotated) : undefined);
      const created: Model = (model = { path, description, fields: [], extra: ANY });
      this.models.set(key, created);
      this.unfinished.push(() => {
        this.active = new Set();
        const required = new Set(flatMap(parts, (part) => part.required ?? []));
        created.fields = unique([...declared, ...required]).map((name) =>
          this.field(parts, name, required.has(name), path),
        );
        created.extra = this.build(others, [...path, "Extra"], []);
      });
    }
    return { kind: "object", model };
  }

  /** An alternative's default counts too, as in a nullable text, where no other has one. */
  private inputDefault(parts: readonly SchemaObject[]): Json | undefined {
    const defaultsOf = (some: readonly SchemaObject[]): Json[] => pick(some, (one) => one.default);
    const [only, other] = parts
      .flatMap(({ anyOf = [], oneOf = [] }) => [...anyOf, ...oneOf])
      .flatMap((option) => defaultsOf(flatten(this.root, [option]) ?? []).slice(0, 1));
    return defaultsOf(parts)[0] ?? (other === undefined ? only : undefined);
  }

  private field(parts: SchemaObject[], key: string, required: boolean, path: string[]): Field {
    const schemas = pick(parts, ({ properties = {} }) => own(properties, key));
    const written = schemas.filter((schema) => typeof schema === "object");
    const shape = this.build(schemas, [...path, key], []);
    const flat = flatten(this.root, schemas) ?? [];
    const ownDefault = written.length === 1 && !required ? written[0]?.default : undefined;
    const fallback = this.direction === "input" ? this.inputDefault(flat) : ownDefault;
    return {
      key,
      shape,
      required,
      description: descriptionOf(flat),
      fallback,
    };
  }
}

export function buildShape(
  schema: Schema,
  direction: Direction,
): { shape: Shape; complete: boolean } {
  const builder = new ShapeBuilder(schema, direction);
  return { shape: builder.run(), complete: builder.complete };
}
