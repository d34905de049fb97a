// An input's shape → the table of what `render` checks before it starts.

import type { RequiredInputs, Variant } from "../../runtime/typescript/rendering/render.js";
import {
  allowsNull,
  discriminatorOf,
  type Field,
  type Model,
  optionsOf,
  type Shape,
  unionOf,
  withoutNull,
} from "../schema/shape.js";
import { needsValue } from "../template/traverse.js";
import { type Declared, ITEMS, VALUES } from "./declared.js";
import { type Place, placeId } from "./places.js";
import type { InputUses } from "./uses.js";

/** Shared definitions could otherwise be written out exponentially often. */
const MAX_MODELS = 200;

const MAX_DEPTH = 16;

/** Adds what else than an object the items of a list may be. */
function ofItems(item: Shape, required: RequiredInputs | undefined): RequiredInputs | undefined {
  if (!required) return undefined;
  const others = new Set(required.otherItems);
  if (withoutNull(item).kind === "array") others.add("list");
  if (allowsNull(item)) others.add("null");
  return others.size > 0 ? { ...required, otherItems: Array.from(others) } : required;
}

/** Whether a list may have a null among its items, or among those of a list in it. */
function mayHoldNull(shape: Shape): boolean {
  return optionsOf(shape).some((option) => {
    const items =
      option.kind === "array" ? [option.item] : option.kind === "tuple" ? option.items : [];
    return items.some((item) => allowsNull(item) || mayHoldNull(item));
  });
}

/** The fields that an object has, whichever of these it is. */
function commonFields([first, ...others]: readonly Model[]): Field[] {
  return (first?.fields ?? []).flatMap((field) => {
    const all = [
      field,
      ...others.flatMap(({ fields }) => fields.filter(({ key }) => key === field.key)),
    ];
    if (all.length <= others.length) return [];
    const required = all.every((one) => one.required);
    return [{ ...field, required, shape: unionOf(all.map(({ shape }) => shape)) }];
  });
}

/** The `value` that `entries` gives for each entry of a map. */
function entryField(shape: Shape, isPrinted: boolean): Field {
  const required = isPrinted && !allowsNull(shape);
  return { key: "value", shape, required, description: undefined, fallback: undefined };
}

/** The paths of each list's item and each map's value on the way. */
function elementsOn({ path = [] }: Declared): Place[] {
  return path.flatMap((step, index) =>
    step === VALUES || step === ITEMS ? [path.slice(0, index + 1)] : [],
  );
}

/** Lists on the way are passed over, as in a place. */
function elementId(path: Place): string {
  return placeId([...path.slice(0, -1).filter((step) => step !== ITEMS), ...path.slice(-1)]);
}

/**
 * The items and values that tags reach into, and whether a null there would render blank. A list
 * or a map that is printed whole shows its nulls as JSON.
 */
function elementsRead({ tags }: InputUses): Map<string, boolean> {
  const providedFor = new Set(
    tags
      .filter(({ step }) => !needsValue(step))
      .flatMap(({ values }) => values.map(({ path = [] }) => placeId(path))),
  );
  const elements = new Map<string, boolean>();
  for (const { step, values } of tags) {
    for (const path of values.flatMap(elementsOn)) {
      const isNeeded = step.op === "value" && needsValue(step) && !providedFor.has(placeId(path));
      elements.set(elementId(path), isNeeded || elements.get(elementId(path)) === true);
    }
  }
  return elements;
}

/** The depths of the objects around a field that may give its value, so that it can be left out. */
export function standInDepths(uses: InputUses, place: Place, field: Field): number[] {
  const { depths, namesakes } = uses.around(place);
  // An outer input that is always there, or has parts of its own, is another input.
  const isOther = namesakes.some(
    (other) => other.required || other.fallback !== undefined || !field.required,
  );
  return isOther ? [] : depths;
}

/** Undefined where nothing is required. */
export function requiredInputs(
  uses: InputUses,
  isRequired = (field: Field): boolean => field.required,
): RequiredInputs | undefined {
  let elements: Map<string, boolean> | undefined;
  /** Undefined where no tag reaches into them. */
  const needsEach = (place: Place, step: string): boolean | undefined =>
    (elements ??= elementsRead(uses)).get(elementId([...place, step]));
  let budget = MAX_MODELS;

  function visit(
    given: Shape,
    keys: readonly string[],
    holders: readonly Model[],
  ): RequiredInputs | undefined {
    const shape = withoutNull(given);
    if (shape.kind === "array") return ofItems(shape.item, visit(shape.item, keys, holders));
    if (
      shape.kind === "map" &&
      shape.value.kind !== "any" &&
      needsEach(keys, VALUES) !== undefined
    ) {
      const value = entryField(shape.value, needsEach(keys, VALUES) === true);
      const entries = ofFields([value], () => [...keys, VALUES], holders);
      return entries && { entries };
    }
    const options = optionsOf(shape);
    const models = options.flatMap((option) => (option.kind === "object" ? [option.model] : []));
    if (models.length < options.length || models.some((model) => holders.includes(model)))
      return undefined;
    if (keys.length > MAX_DEPTH || (budget -= models.length) < 0) return undefined;
    const of = (fields: readonly Field[]): RequiredInputs | undefined =>
      ofFields(fields, (key) => [...keys, key], [...holders, ...models]);
    const tag = discriminatorOf(options);
    if (tag === undefined) return of(commonFields(models));
    const variants = models.flatMap(({ fields }) => {
      const required = of(fields.filter(({ key }) => key !== tag));
      const tags = fields.flatMap(({ key, shape: own }) =>
        key === tag && own.kind === "literal" ? own.values.map(String) : [],
      );
      return required ? [[tag, tags, required] satisfies Variant] : [];
    });
    return {
      ...of(commonFields(models).filter(({ key }) => key === tag)),
      ...(variants.length > 0 && { variants }),
    };
  }

  function ofFields(
    fields: readonly Field[],
    pathTo: (key: string) => string[],
    holders: readonly Model[],
  ): RequiredInputs | undefined {
    const required: RequiredInputs = {};
    const own: string[] = [];
    let outer: number[] | undefined;
    for (const field of fields) {
      const path = pathTo(field.key);
      if (isRequired(field))
        (required[allowsNull(field.shape) ? "nullable" : "names"] ??= []).push(field.key);
      const inner = visit(field.shape, path, holders);
      if (inner) (required.nested ??= []).push([field.key, inner]);
      const isList = withoutNull(field.shape).kind === "array";
      if (isList && !inner?.names && !mayHoldNull(field.shape) && needsEach(path, ITEMS))
        (required.noNulls ??= []).push(field.key);
      if (!isRequired(field) && !inner) continue;
      const depths = standInDepths(uses, path, field);
      if (depths.length === 0) own.push(field.key);
      else outer = outer?.filter((depth) => depths.includes(depth)) ?? depths;
    }
    if (outer?.length) Object.assign(required, { outer }, own.length > 0 && { own });
    return Object.keys(required).length > 0 ? required : undefined;
  }

  return visit(uses.shape, [], []);
}
