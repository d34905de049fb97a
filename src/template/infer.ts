// An entrypoint's input schema, from its tags. Where they leave a doubt, the schema allows more.
// Everything in it is sorted, so that the order of the tags changes nothing.

import { unique } from "../support/collections.js";
import { compareText, type JsonObject, sortedBy } from "../support/json.js";
import { LIMITS } from "../support/limits.js";
import type { Unit } from "./program.js";
import { resolveNames } from "./resolve.js";
import type { Slot } from "./slot.js";
import { collectSlots, slotInputs } from "./slots.js";
import { INPUT_TYPES } from "./tree.js";
import { type SlotUsage, SlotUsages } from "./slot-usage.js";

const EVERY_TYPE = ["object", "array", "string", "number", "boolean", "null"];

const TEXT = { type: "string" };

/** What other readers of the schema see. Generated code has types of its own for these. */
const TAKEN: Record<"media" | "messages", JsonObject> = {
  media: { properties: { url: TEXT, data: TEXT, media_type: TEXT } },
  messages: {
    items: {
      type: "object",
      properties: { role: { enum: ["user", "assistant"] }, content: { type: ["string", "array"] } },
      required: ["role", "content"],
    },
  },
};

function saysSomething(slot: Slot | undefined): boolean {
  return (
    slot !== undefined &&
    (slot.knownTypes.size > 0 || slot.counted || slot.isObject || saysSomething(slot.item))
  );
}

function inOrder<Value>(byText: ReadonlyMap<string, Value>): Value[] {
  return sortedBy(byText, ([text]) => text).map(([, value]) => value);
}

/** A `length` that has a `@type` may be a list's, or an object's field. */
function hasTypedLength({ count }: Slot): boolean {
  return Array.from(count?.types ?? []).some((type) => /string|integer|number/.test(type));
}

/** Whether an outer input makes a field of the same name optional in the items of a list. */
type StandsIn = (outer: SlotUsage) => boolean;

class SchemaWriter {
  readonly written = new Set<Slot>();
  private readonly usages: SlotUsages;
  private readonly standsIn: StandsIn;

  constructor(usages: SlotUsages, standsIn: StandsIn) {
    this.usages = usages;
    this.standsIn = standsIn;
  }

  schemaOf(slot: Slot, depth: number): JsonObject {
    if (depth > LIMITS.schemaDepth / 2) return {};
    this.written.add(slot);
    const types = this.typesOf(slot);
    const [only, ...others] = types;
    const docs = Array.from(this.usages.of(slot).docs).sort(compareText);
    const schema: JsonObject = {};
    if (only) schema.type = others.length > 0 ? types : only;
    if (docs.length > 0) schema.description = docs.join("\n");
    const [fallback] = inOrder(slot.defaults);
    if (slot.choices.size > 0) schema.enum = unique(inOrder(slot.choices).flat());
    if (fallback !== undefined) schema.default = fallback;
    if (slot.takenBy) return { ...schema, ...TAKEN[slot.takenBy] };
    if (slot.values && types.includes("object"))
      schema.additionalProperties = this.schemaOf(slot.values, depth + 1);
    if (
      slot.item &&
      types.includes("array") &&
      (slot.knownTypes.size > 0 || saysSomething(slot.item))
    )
      schema.items = this.schemaOf(slot.item, depth + 1);
    return types.includes("object") ? { ...schema, ...this.fieldsOf(slot, depth + 1) } : schema;
  }

  private typesOf(slot: Slot): string[] {
    if (!slot.holder) return ["object"];
    const { knownTypes } = slot;
    if (knownTypes.size > 0)
      return INPUT_TYPES.filter((type) => type !== "function" && knownTypes.has(type));
    // In `{{#x}}{{./y}}{{/x}}`, `x` may be the one object that has a `y`.
    const mayBeItsItem = slot.item?.meantFields.some(([, field]) => this.usages.of(field).own);
    const implied = [
      ...(slot.isObject || mayBeItsItem ? ["object"] : []),
      ...(saysSomething(slot.item) ? ["array"] : []),
    ];
    if (implied.length === 0)
      return hasTypedLength(slot) || slot.counted ? ["object", "array"] : [];
    const { usedWhole, usedInParts } = this.usages.of(slot);
    const isLoopedOver = slot.holder.item === slot && slot.holder.knownTypes.has("array");
    // Its parts are named only where they may be something else's.
    const isDoubtful = slot.isObject && !usedInParts && (usedWhole || isLoopedOver);
    return isDoubtful ? EVERY_TYPE : implied;
  }

  private fieldsOf(slot: Slot, depth: number): JsonObject {
    const fields = slot.meantFields;
    if (slot.count && hasTypedLength(slot) && !slot.isObject) fields.push(["length", slot.count]);
    if (fields.length === 0) return {};
    const properties = new Map(fields.map(([key, field]) => [key, this.schemaOf(field, depth)]));
    for (const [key, like] of this.usages.of(slot).possibleFields) {
      const types = INPUT_TYPES.filter((type) => like.types.has(type));
      const [type] =
        types.length === 1 && /string|integer|number|boolean/.test(types.join()) ? types : [];
      if (!properties.has(key)) properties.set(key, type ? { type } : {});
    }
    const required = fields.filter((field) => this.isRequired(slot, ...field)).map(([key]) => key);
    return {
      properties: Object.fromEntries(sortedBy(properties, ([key]) => key)),
      ...(required.length > 0 && { required }),
    };
  }

  private isRequired(holder: Slot, key: string, field: Slot): boolean {
    const { needed, firmlyNeeded, optional, own } = this.usages.of(field);
    const { firmlyReached, enclosing } = this.usages.of(holder);
    const isInherited = Array.from(enclosing).some(({ fields }) => {
      const outer = fields.get(key);
      return outer !== undefined && this.standsIn(this.usages.of(outer));
    });
    return (firmlyReached ? firmlyNeeded : needed) && !optional && (own || !isInherited);
  }
}

export interface Inference {
  entrypoint: Unit;
  schema: JsonObject;
  root: Slot;
  usages: SlotUsages;
  /** The values that the schema describes. */
  written: ReadonlySet<Slot>;
}

export function infer(entrypoint: Unit, standsIn: StandsIn = ({ named }) => named): Inference {
  const root = collectSlots(entrypoint);
  const usages = new SlotUsages();
  resolveNames(entrypoint, slotInputs(root), usages.record);
  const writer = new SchemaWriter(usages, standsIn);
  const schema = writer.schemaOf(root, 0);
  return { entrypoint, schema, root, usages, written: writer.written };
}

export function inferInputSchema(entrypoint: Unit): JsonObject {
  return infer(entrypoint).schema;
}
