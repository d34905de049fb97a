// How the set of values that a schema allows has changed, place by place.

import { flatten } from "../schema/conjunction.js";
import type { Schema, SchemaObject } from "../schema/keywords.js";
import { normalizeSchema } from "../schema/normalize.js";
import { identities, unique } from "../support/collections.js";
import {
  type Json,
  type JsonObject,
  jsonType,
  own,
  pointerKeys,
  sameJson,
} from "../support/json.js";
import { constraintShifts, opaqueRules, type Shift } from "./constraints.js";
import { accepts, type Side, type Variant, type Variants, variantsOf } from "./variants.js";

export type DifferenceKind =
  | Shift
  | "type-narrowed"
  | "type-widened"
  | "enum-widened"
  | "required-added"
  | "optional-added"
  | "removed"
  | "made-required"
  | "made-optional"
  | "default-removed"
  | "default-changed"
  | "unclassified";

export interface Difference {
  kind: DifferenceKind;
  /** Such as `issues[].line`, or empty for the whole. */
  path: string;
}

const MAX_COMPARISONS = 100_000;
const MAX_DEPTH = 200;

function typesOf({ open, listed }: Variants): Set<string> {
  const types = new Set([
    ...open.map(({ type }) => type),
    ...listed.map((value) => (Number.isInteger(value) ? "integer" : jsonType(value))),
  ]);
  return types.has("number") ? types.add("integer") : types;
}

class Differ {
  readonly found: Difference[] = [];
  private readonly roots: { before: Schema; after: Schema };
  private readonly idOf = identities();
  private readonly compared = new Set<string>();
  private depth = 0;

  constructor(before: Schema, after: Schema) {
    this.roots = { before, after };
  }

  compare(old: readonly Schema[], next: readonly Schema[], path: string): void {
    const before: Side = { root: this.roots.before, schemas: old };
    const after: Side = { root: this.roots.after, schemas: next };
    const key = [before, after]
      .map(({ root, schemas }) => flatten(root, schemas)?.map(this.idOf).join() ?? "never")
      .join("|");
    if (this.compared.has(key) && !key.includes("never")) return;
    this.compared.add(key);
    const [was, is] = [variantsOf(before), variantsOf(after)];
    if (
      was.overflowed ||
      is.overflowed ||
      this.compared.size > MAX_COMPARISONS ||
      this.depth > MAX_DEPTH
    ) {
      this.note("unclassified", path);
      return;
    }
    this.depth++;
    const [oldTypes, newTypes] = [typesOf(was), typesOf(is)];
    const lost = Array.from(oldTypes).filter((type) => !newTypes.has(type));
    const gained = Array.from(newTypes).filter((type) => !oldTypes.has(type));
    if (lost.length > 0)
      this.note(lost.every((type) => type === "null") ? "narrowed" : "type-narrowed", path);
    if (gained.length > 0) this.note("type-widened", path);
    if (lost.length === 0 && was.listed.some((value) => !accepts(after, value)))
      this.note("narrowed", path);
    if (gained.length === 0 && is.listed.some((value) => !accepts(before, value)))
      this.note("enum-widened", path);
    this.compareVariants(was, is, path, lost.length + gained.length > 0);
    this.depth--;
  }

  private note(kind: DifferenceKind, path: string): void {
    this.found.push({ kind, path });
  }

  private compareVariants(was: Variants, is: Variants, path: string, isRetyped: boolean): void {
    const added = [...is.open];
    const keysOf = ({ parts }: Variant): string =>
      unique(
        parts.flatMap(({ properties = {}, required = [] }) => [
          ...Object.keys(properties),
          ...required,
        ]),
      )
        .sort()
        .join();
    const take = (fits: (other: Variant) => boolean): Variant | undefined =>
      added.some(fits) ? added.splice(added.findIndex(fits), 1)[0] : undefined;
    // Alternatives that look alike are paired first, so that their order does not matter.
    const alike = was.open.map((old) =>
      take((other) => other.identity === old.identity && keysOf(other) === keysOf(old)),
    );
    was.open.forEach((old, index) => {
      const next = alike[index] ?? take(({ identity }) => identity === old.identity);
      if (next) this.compareVariant(old, next, path);
      else if (!isRetyped || typesOf(is).has(old.type)) this.note("narrowed", path);
    });
    if (added.some(({ type }) => !isRetyped || typesOf(was).has(type))) this.note("widened", path);
    // Where alternatives may overlap, `oneOf` rejects what two of them accept.
    const mayOverlap = new Set(is.open.map(({ identity }) => identity)).size < is.open.length;
    if (mayOverlap && (was.hasOneOf !== is.hasOneOf || (is.hasOneOf && added.length > 0)))
      this.note("unclassified", path);
  }

  private compareVariant(before: Variant, after: Variant, path: string): void {
    for (const shift of constraintShifts(before, after)) this.note(shift, path);
    if (opaqueRules(this.roots.before, before.parts) !== opaqueRules(this.roots.after, after.parts))
      this.note("unclassified", path);
    if (before.type === "object") this.compareProperties(before.parts, after.parts, path);
    if (before.type !== "array") return;
    const length = Math.max(
      0,
      ...[...before.parts, ...after.parts].map(({ prefixItems = [] }) => prefixItems.length),
    );
    for (let index = 0; index <= length; index++) {
      const at = (parts: SchemaObject[]): Schema[] =>
        parts.map(({ prefixItems, items }) => prefixItems?.[index] ?? items ?? true);
      this.compare(at(before.parts), at(after.parts), `${path}[${index < length ? index : ""}]`);
    }
  }

  private compareProperties(before: SchemaObject[], after: SchemaObject[], path: string): void {
    const [old, next] = [propertiesOf(before), propertiesOf(after)];
    for (const key of unique([...old.keys(), ...next.keys()])) {
      const [was, is] = [old.get(key), next.get(key)];
      const inner = path ? `${path}.${key}` : key;
      if (!is) this.note("removed", inner);
      else if (!was) this.note(is.required ? "required-added" : "optional-added", inner);
      if (!was || !is) continue;
      if (was.required !== is.required)
        this.note(is.required ? "made-required" : "made-optional", inner);
      else if (!is.required && !sameJson(was.fallback, is.fallback))
        this.note(is.fallback === undefined ? "default-removed" : "default-changed", inner);
      this.compare(was.schemas, is.schemas, inner);
    }
    const [oldOthers = [], newOthers = []] = [before, after].map((parts) =>
      parts.map(({ additionalProperties }) => additionalProperties ?? true),
    );
    const [wasClosed, isClosed] = [oldOthers.includes(false), newOthers.includes(false)];
    if (wasClosed !== isClosed) this.note(isClosed ? "narrowed" : "widened", path);
    else if (!isClosed) this.compare(oldOthers, newOthers, path ? `${path}.*` : "*");
  }
}

interface Property {
  schemas: Schema[];
  required: boolean;
  fallback: Json | undefined;
}

function propertiesOf(parts: readonly SchemaObject[]): Map<string, Property> {
  const required = new Set(parts.flatMap((part) => part.required ?? []));
  const keys = unique([
    ...parts.flatMap(({ properties = {} }) => Object.keys(properties)),
    ...required,
  ]);
  return new Map(
    keys.map((key) => {
      const schemas = parts.flatMap<Schema>(({ properties = {} }) => own(properties, key) ?? []);
      const fallback = schemas
        .filter((schema) => typeof schema === "object")
        .find((schema) => schema.default !== undefined)?.default;
      return [key, { schemas, required: required.has(key), fallback }];
    }),
  );
}

function valueAt(schema: Json, keys: readonly string[]): Json | undefined {
  return keys.reduce<Json | undefined>((node, key) => own(Object(node) as JsonObject, key), schema);
}

export function diffSchemas(before: Json, after: Json): Difference[] {
  if (sameJson(before, after)) return [];
  const [old, next] = [normalizeSchema(before), normalizeSchema(after)];
  const differ = new Differ(old.schema, next.schema);
  differ.compare([old.schema], [next.schema], "");
  // What normalising left out is compared as written, in each schema that both versions have.
  const leftOut = [...old.warnings, ...next.warnings].map(({ pointer }) => pointerKeys(pointer));
  const hasChanged = (keys: string[]): boolean =>
    [before, after].every((schema) => valueAt(schema, keys.slice(0, -1)) !== undefined) &&
    !sameJson(valueAt(before, keys), valueAt(after, keys));
  return leftOut.some(hasChanged)
    ? [...differ.found, { kind: "unclassified", path: "" }]
    : differ.found;
}
