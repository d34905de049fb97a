// An input or a part of one: what its file declares, and what its template does with it.

import { getOrCreate, unique } from "../../support/collections.js";
import {
  isJsonObject,
  type Json,
  type JsonObject,
  jsonType,
  own,
  pointerKeys,
} from "../../support/json.js";
import { LIMITS } from "../../support/limits.js";
import { valueAt } from "../../support/located.js";
import type { Place } from "./excerpt.js";

/** What a tag takes, and JSON Schema cannot state. */
export type Special = "history" | "media";

/** The schema behind a `$ref`, or beside a null in a union. */
function definitionOf(schema: Json | undefined, root: Json, depth = 0): JsonObject | undefined {
  if (!isJsonObject(schema) || depth > LIMITS.schemaDepth) return undefined;
  const { $ref, anyOf, oneOf, allOf } = schema;
  if (typeof $ref === "string" && $ref.startsWith("#"))
    return definitionOf(valueAt(root, pointerKeys($ref)), root, depth + 1);
  const options = [anyOf ?? oneOf ?? allOf ?? []]
    .flat()
    .filter((one) => !isJsonObject(one) || one.type !== "null");
  return options.length === 1 && !schema.properties
    ? definitionOf(options[0], root, depth + 1)
    : schema;
}

function typeIn(schema: JsonObject): string | undefined {
  const values = Array.isArray(schema.enum) ? schema.enum.map(jsonType) : undefined;
  const implied = schema.properties ? "object" : schema.items ? "array" : [];
  const types = unique([schema.type ?? values ?? implied].flat()).filter((type) => type !== "null");
  const [type] = types;
  return types.length === 1 && typeof type === "string"
    ? type.replace("integer", "number")
    : undefined;
}

export class Input {
  readonly parent: Input | undefined;
  /** Undefined for the top, and for what a list or a map holds. */
  readonly key: string | undefined;
  /** Its schema as the file has it, and what that stands for. */
  readonly written: JsonObject | undefined;
  readonly declared: JsonObject | undefined;
  /** The parts that the template names. */
  readonly fields = new Map<string, Input>();
  element: Input | undefined;

  special: Special | undefined;
  /** The type that its use calls for. */
  needs: string | undefined;
  /** A value that the file gives as an example. It shows the likely type, and binds nothing. */
  sample: Json | undefined;
  /** A default that the file does not declare, but its template implies. */
  fallback: Json | undefined;
  countedAt: Place | undefined;
  isAlwaysUsed = false;
  isTested = false;
  /** Set on the top, where a format declares types and not whether an input is required. */
  leavesRequiredOpen = false;

  constructor(schema?: Json, parent?: Input, key?: string) {
    this.parent = parent;
    this.key = key;
    this.written = isJsonObject(schema) ? schema : undefined;
    this.declared = definitionOf(schema, this.top.written ?? null);
  }

  get top(): Input {
    return this.parent?.top ?? this;
  }

  /** As a message names it. */
  get label(): string {
    const holder = this.parent?.label ?? "";
    if (this.key === undefined) return holder && `${holder}[]`;
    return holder ? `${holder}.${this.key}` : this.key;
  }

  /** An integer counts as a number. Undefined where it may have several types. */
  get type(): string | undefined {
    if (this.special) return this.special === "media" ? "object" : "array";
    return (
      (this.declared && typeIn(this.declared)) ??
      this.needs ??
      (this.fields.size > 0 ? "object" : undefined)
    );
  }

  get likelyType(): string | undefined {
    return this.type ?? (this.sample === undefined ? undefined : jsonType(this.sample));
  }

  get isScalar(): boolean {
    return ["string", "number", "boolean"].includes(this.type ?? "");
  }

  get declaredFields(): JsonObject {
    const properties = this.declared?.properties;
    return isJsonObject(properties) ? properties : {};
  }

  get declaredDefault(): Json | undefined {
    return this.written?.default ?? this.declared?.default ?? undefined;
  }

  get isDeclaredRequired(): boolean {
    const required = this.parent?.declared?.required;
    return Array.isArray(required) && required.includes(this.key ?? null);
  }

  get isRequired(): boolean {
    if (this.written && !this.top.leavesRequiredOpen) return this.isDeclaredRequired;
    const hasDefault = (this.fallback ?? this.declaredDefault) !== undefined;
    return this.isDeclaredRequired || (this.isAlwaysUsed && !this.isTested && !hasDefault);
  }

  has(key: string): boolean {
    return this.fields.has(key) || Object.hasOwn(this.declaredFields, key);
  }

  field(key: string): Input {
    return getOrCreate(this.fields, key, () => {
      const extra = this.declared?.additionalProperties;
      const field = new Input(own(this.declaredFields, key) ?? extra, this, key);
      field.sample = isJsonObject(this.sample) ? (own(this.sample, key) ?? undefined) : undefined;
      return field;
    });
  }

  /** What it holds as a list, or as an object with any keys. */
  each(container: "array" | "object"): Input {
    this.needs ??= container;
    if (!this.element) {
      const hasFields = Object.keys(this.declaredFields).length > 0;
      const values = hasFields ? undefined : this.declared?.additionalProperties;
      this.element = new Input(container === "array" ? this.declared?.items : values, this);
      this.element.sample = Array.isArray(this.sample) ? (this.sample[0] ?? undefined) : undefined;
    }
    return this.element;
  }

  /** A new input at this level, whose name is as near to `wanted` as it can be. */
  invent(wanted: string, isTaken?: (name: string) => boolean): string {
    let name = wanted;
    for (let number = 2; this.has(name) || isTaken?.(name); number++) name = `${wanted}${number}`;
    return name;
  }
}

/** A value that the template works out, and no caller gives. */
export function computed(type: string): Input {
  return new Input({ type });
}
