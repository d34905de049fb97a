// What a schema tells the resolver about an entrypoint's inputs.

import { ANY, type Field, optionsOf, type Shape, unionOf } from "../schema/shape.js";
import { type Inputs, isIndex, type ScopeKind } from "../template/resolve.js";
import type { InputType } from "../template/tree.js";

/** The step from a list to its items, in a path. */
export const ITEMS = "[]";

/** The step from an object to each `value` of its `entries`. */
export const VALUES = "{}";

/** One value among the inputs. */
export interface Declared {
  shape: Shape;
  /** Undefined for a value that no caller gives. */
  path: readonly string[] | undefined;
  /** The properties that declare it: several in a union, and none in an open object. */
  fields: readonly Field[];
  /** For the result of `entries`, and for each item of it. */
  entry?: { isList: boolean; value: Declared };
}

/** The keys that lead to a value, with lists passed over. */
export function placeOf({ path }: Declared): string[] | undefined {
  return path?.filter((step) => step !== ITEMS);
}

export function pathText({ path = [] }: Declared): string {
  const steps = path.map((step) => (step === VALUES ? "*" : step));
  return steps.map((step, index) => (step === ITEMS || index === 0 ? step : `.${step}`)).join("");
}

export function itemsOf(option: Shape): Shape[] | undefined {
  return option.kind === "array"
    ? [option.item]
    : option.kind === "tuple"
      ? option.items
      : undefined;
}

export function mayBeList(shape: Shape): boolean {
  return optionsOf(shape).some(({ kind }) => ["array", "tuple", "any", "special"].includes(kind));
}

function inside({ path }: Declared, step: string, shapes: Shape[], fields: Field[] = []): Declared {
  return { shape: unionOf(shapes), path: path && [...path, step], fields };
}

function computed(type: InputType | undefined): Declared {
  const shape: Shape =
    type === "boolean"
      ? { kind: type }
      : type === "integer"
        ? { kind: "number", integer: true, bounds: {} }
        : type === "string"
          ? { kind: type, bounds: {}, pattern: undefined, format: undefined }
          : ANY;
  return { shape, path: undefined, fields: [] };
}

function entries(object: Declared): Declared {
  const shapes = optionsOf(object.shape).flatMap((option) => {
    if (option.kind !== "object") return option.kind === "map" ? [option.value] : [ANY];
    return [...option.model.fields.map(({ shape }) => shape), option.model.extra];
  });
  const entry = { isList: true, value: inside(object, VALUES, shapes) };
  return { shape: { kind: "array", item: ANY, bounds: {} }, path: undefined, fields: [], entry };
}

function item(list: Declared): Declared {
  if (list.entry?.isList)
    return { ...list, shape: { kind: "map", value: ANY }, entry: { ...list.entry, isList: false } };
  const shapes = optionsOf(list.shape).flatMap((option) => itemsOf(option) ?? []);
  return inside(list, ITEMS, shapes.length > 0 ? shapes : [ANY]);
}

function property(holder: Declared, key: string): Declared | undefined {
  if (holder.entry)
    return key === "key" ? computed("string") : key === "value" ? holder.entry.value : undefined;
  const options = optionsOf(holder.shape);
  const fields = options.flatMap((option) =>
    option.kind === "object" ? option.model.fields.filter((field) => field.key === key) : [],
  );
  const open = options.flatMap((option) =>
    option.kind === "map" ? [option.value] : option.kind === "any" ? [ANY] : [],
  );
  const shapes = [...fields.map(({ shape }) => shape), ...open];
  return shapes.length > 0 ? inside(holder, key, shapes, fields) : undefined;
}

function member(holder: Declared, key: string): Declared | undefined {
  if (holder.shape.kind === "special") return inside(holder, key, [ANY]);
  const lists = optionsOf(holder.shape).filter((option) => itemsOf(option));
  const named = property(holder, key);
  if (named?.fields.length || (lists.length === 0 && holder.shape.kind !== "any")) return named;
  if (key === "length") return computed(holder.shape.kind === "any" ? undefined : "integer");
  const items = named ? [ANY] : lists.flatMap((list) => itemsOf(list) ?? []);
  return isIndex(key) ? inside(holder, ITEMS, items) : named;
}

function kindOf(shape: Shape): ScopeKind {
  const kinds = optionsOf(shape)
    .filter(({ kind }) => kind !== "null")
    .map(({ kind }) => kind);
  if (kinds.every((kind) => kind === "boolean")) return "flag";
  if (kinds.includes("any") || kinds.includes("boolean")) return "unknown";
  return kinds.includes("object") || kinds.includes("map") ? "object" : "plain";
}

function open(value: Declared): { kind: ScopeKind; value: Declared } {
  if (value.entry?.isList) return { kind: "object", value: item(value) };
  const options = optionsOf(value.shape);
  if (!options.some((option) => itemsOf(option))) return { kind: kindOf(value.shape), value };
  const each = inside(
    value,
    ITEMS,
    options.flatMap((option) => itemsOf(option) ?? [option]),
  );
  const mayBeFlag = options.some(({ kind }) => kind === "boolean");
  return {
    kind: mayBeFlag ? "unknown" : kindOf(each.shape) === "object" ? "object" : "plain",
    value: each,
  };
}

export function declaredInputs(shape: Shape): Inputs<Declared> {
  return {
    root: { shape, path: [], fields: [] },
    field: (scope, key) => property(scope.value, key),
    member,
    open,
    item,
    entries,
    isDeclared: ({ fields }) => fields.length > 0,
    computed,
  };
}
