// The schemas that the first release inferred. They are stored in registries, and this is the only
// way to tell one from a schema that an author wrote, so its results must never change.

import { getOrCreate } from "../support/collections.js";
import type { JsonObject } from "../support/json.js";
import { LIMITS } from "../support/limits.js";
import type { Unit } from "../template/program.js";
import { type NameStep, traverseNames } from "../template/traverse.js";
import type { Annotations, InputType } from "../template/tree.js";

/** All that is known about one value. */
class Slot {
  readonly types = new Set<InputType>();
  readonly fields = new Map<string, Slot>();
  /** Names from sections that may be lists or flags: each may be a field of this, or of an item. */
  readonly possibleFields = new Map<string, Slot>();
  /** The values whose sections enclose this one's. Their fields are in sight too. */
  readonly enclosing = new Set<Slot>();
  item: Slot | undefined;
  doc: string | undefined;
  /** Whether `{{.}}` prints it. */
  printed = false;
  needed = false;
  optional = false;

  field(key: string, certain = true): Slot {
    return getOrCreate(certain ? this.fields : this.possibleFields, key, () => new Slot());
  }

  annotate({ type, doc, optional }: Annotations): void {
    if (type) this.types.add(type);
    this.doc ??= doc;
    this.optional ||= optional ?? false;
  }
}

interface Context {
  /** The values whose fields names may be, outermost first. */
  owners: Slot[];
  /** What `{{.}}` means. */
  item: (annotations: Annotations) => Slot;
  /** Inside a section that may not render. */
  conditional: boolean;
  /** Inside a section that may hold names of its own. */
  doubtful: boolean;
}

function resolve(step: NameStep, context: Context, needed: boolean): Slot {
  const { name, annotations } = step;
  if (name.kind === "item") {
    const item = context.item(annotations);
    item.printed ||= step.op === "value";
    return item;
  }
  if (name.kind !== "path") return new Slot();
  let slot = (context.owners.at(-1) ?? new Slot()).field(name.first, !context.doubtful);
  for (const key of name.rest) {
    slot.needed ||= needed;
    const isIndex = /^-?\d+$/.test(key);
    if (isIndex && slot.types.has("array")) slot = slot.item ??= new Slot();
    else if (isIndex || key === "length") return new Slot();
    else slot = slot.field(key);
  }
  slot.needed ||= needed;
  return slot;
}

function enterSection(slot: Slot, context: Context): Context {
  const isList = slot.types.has("array");
  if (slot.types.size === 1 && (isList || slot.types.has("object"))) {
    const owner = isList ? (slot.item ??= new Slot()) : slot;
    for (const outer of context.owners) if (outer !== owner) owner.enclosing.add(outer);
    return {
      owners: [...context.owners, owner],
      item: () => owner,
      conditional: false,
      doubtful: false,
    };
  }
  if (slot.types.size === 1) return { ...context, item: () => slot, conditional: true };
  const item = ({ type }: Annotations): Slot => (type ? (slot.item ??= new Slot()) : new Slot());
  return { ...context, item, conditional: true, doubtful: true };
}

function record(step: NameStep, context: Context): Context {
  const { type, optional } = step.annotations;
  const isContainer = type === "array" || type === "object";
  const isTest = step.op === "section" && (step.inverted || !isContainer);
  const slot = resolve(step, context, !context.conditional && !isTest && !optional);
  slot.annotate(step.annotations);
  // A template that asks whether a value is there can do without it.
  if (isTest && !slot.types.has("array") && !slot.types.has("object")) slot.optional = true;
  if (step.op === "section" && !step.inverted) return enterSection(slot, context);
  return { ...context, conditional: true };
}

/** An item that is, or may be, a plain value has no fields, so names beside it belong further out. */
function hoistFromPlainItems(slot: Slot, depth: number): void {
  if (depth > LIMITS.schemaDepth) return;
  for (const inner of [
    ...slot.fields.values(),
    ...slot.possibleFields.values(),
    ...(slot.item ? [slot.item] : []),
  ]) {
    hoistFromPlainItems(inner, depth + 1);
  }
  const outer = Array.from(slot.enclosing).at(-1);
  const isPlain = slot.types.size > 0 ? !slot.types.has("object") : slot.printed;
  if (!outer || !isPlain) return;
  for (const [key, field] of [...slot.fields, ...slot.possibleFields]) {
    if (!outer.possibleFields.has(key)) outer.possibleFields.set(key, field);
  }
  slot.fields.clear();
}

function toSchema(slot: Slot, depth: number): JsonObject {
  if (depth > LIMITS.schemaDepth / 2) return {};
  const types = new Set(slot.types);
  const fields = new Map([...slot.fields, ...slot.possibleFields, ...slot.fields]);
  if (types.size === 0 && slot.item) types.add("array");
  if (slot.types.size === 0 && slot.fields.size > 0) types.add("object");
  const schema: JsonObject = {};
  const [only, ...others] = types;
  if (only) schema.type = others.length > 0 ? [only, ...others] : only;
  if (slot.doc) schema.description = slot.doc;
  if (slot.item && types.has("array")) schema.items = toSchema(slot.item, depth + 1);
  if (fields.size === 0 || !types.has("object")) return schema;
  const properties = Array.from(
    fields,
    ([key, field]) => [key, toSchema(field, depth + 1)] as const,
  );
  schema.properties = Object.fromEntries(properties);
  const isInherited = (key: string): boolean =>
    Array.from(slot.enclosing).some(({ fields }) => fields.has(key));
  const required = Array.from(slot.fields)
    .filter(([key, { needed, optional }]) => needed && !optional && !isInherited(key))
    .map(([key]) => key);
  if (required.length > 0) schema.required = required;
  return schema;
}

export function inferAsFormat1(entrypoint: Unit): JsonObject {
  const root = new Slot();
  root.types.add("object");
  const context: Context = {
    owners: [root],
    item: () => new Slot(),
    conditional: false,
    doubtful: false,
  };
  traverseNames(entrypoint, context, record);
  hoistFromPlainItems(root, 0);
  return toSchema(root, 0);
}
