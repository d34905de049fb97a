// How an exported type has changed, place by place. What a change means is for the caller to say.

import { dateFormatOf, mayBeText } from "../interface/accepted.js";
import type { NamedType, ParsedType } from "../interface/prompt-interface.js";
import {
  allowsNull,
  type Field,
  jsonTypeOf,
  type Literal,
  type Model,
  modelsInOrder,
  optionsOf,
  type Shape,
  type SpecialType,
} from "../schema/shape.js";
import { getOrCreate, present, unique } from "../support/collections.js";
import { code } from "../support/errors.js";
import { sameJson } from "../support/json.js";
import { listedValues, mayOverlap, openOptions, pairAlternatives } from "./alternatives.js";
import { constraintShifts, covers, type Shift } from "./constraints.js";

export type DifferenceKind =
  | Shift
  | "null-removed"
  | "date-removed"
  | "type-narrowed"
  | "type-widened"
  | "enum-narrowed"
  | "enum-widened"
  | "alternative-removed"
  | "alternative-added"
  | "container-changed"
  | "required-added"
  | "optional-added"
  | "field-shared"
  | "removed"
  | "made-required"
  | "made-optional"
  | "default-added"
  | "default-removed"
  | "default-changed"
  | "repurposed"
  | "made-recursive"
  | "attribute-renamed"
  | "name-changed"
  | "name-removed";

interface Subject {
  /** Such as `issues[].line`, or empty for the whole. */
  path: string;
  /** What holds it, inside the nearest object. Python takes no other type of item for either. */
  holder: "list" | "dictionary" | undefined;
}

export interface Difference extends Subject {
  kind: DifferenceKind;
  detail: string | undefined;
}

type Type = NamedType | ParsedType;

function fieldAt({ path }: Subject, key: string): Subject {
  return { path: path ? `${path}.${key}` : key, holder: undefined };
}

function fieldsOf(shape: Shape): Field[] {
  return shape.kind === "object" ? shape.model.fields : [];
}

function isTyped({ kind }: Shape): boolean {
  return kind !== "any" && kind !== "never";
}

function containerOf({ kind }: Shape): string {
  if (kind === "map") return "a dictionary";
  return kind === "object" ? "a model" : kind === "tuple" ? "a tuple" : "a list";
}

const PURPOSES: Record<SpecialType, string> = {
  media: "media",
  history: "a history",
  "multipart-history": "a history",
  function: "a function",
};

function purposeOf(shape: Shape): string {
  const special = optionsOf(shape).find((option) => option.kind === "special");
  return special ? PURPOSES[special.name] : "a plain value";
}

function listOf(values: readonly Literal[]): string {
  const shown = values.slice(0, 5).map((value) => code(JSON.stringify(value)));
  return [...shown, ...(values.length > 5 ? [`${values.length - 5} more`] : [])].join(", ");
}

/** A parsed field with a default is always there, as a required one is. */
function presenceChange(was: Field, is: Field, isParsed: boolean): DifferenceKind | undefined {
  if (is.required) return was.required ? undefined : "made-required";
  if (was.required && !(isParsed && is.fallback !== undefined)) return "made-optional";
  if (sameJson(was.fallback, is.fallback)) return undefined;
  if (is.fallback === undefined) return "default-removed";
  return was.fallback === undefined ? "default-added" : "default-changed";
}

class Differ {
  readonly found: Difference[] = [];
  private readonly before: Type;
  private readonly after: Type;
  private readonly paired = new Map<Model, Set<Model>>();
  /** The objects in whose place any value now goes. */
  private readonly untypedAt = new Map<Model, Subject>();
  /** Objects wait here, so that no schema is too deep for the stack. */
  private readonly pending: (() => void)[] = [];

  constructor(before: Type, after: Type) {
    this.before = before;
    this.after = after;
  }

  run(): Difference[] {
    const whole = { path: "", holder: undefined };
    this.names(this.before.name, this.after.name, whole);
    this.compare(this.before.shape, this.after.shape, whole);
    for (const work of this.pending) work();
    for (const [model, place] of this.untypedAt) {
      const name = present(this.before.models.get(model));
      if (!this.paired.has(model)) this.note("name-removed", place, code(name));
    }
    return this.found;
  }

  private note(kind: DifferenceKind, place: Subject, detail?: string): void {
    this.found.push({ kind, ...place, detail });
  }

  private names(old: string, next: string, place: Subject): void {
    const zodName = (type: Type, name: string): string =>
      ("zodNames" in type && type.zodNames.get(name)) || name;
    const [was, is] =
      old === next ? [zodName(this.before, old), zodName(this.after, next)] : [old, next];
    if (was !== is) this.note("name-changed", place, `${code(was)} is now ${code(is)}`);
  }

  /** `takesNull` is for an optional input, which does whatever its schema says. */
  private compare(old: Shape, next: Shape, place: Subject, takesNull = false): void {
    const [was, is] = [purposeOf(old), purposeOf(next)];
    if (was !== is) {
      this.note("repurposed", place, `${was} is now ${is}`);
      return;
    }
    if (old.kind === "any" || next.kind === "any") {
      this.untyped(old, next, place);
      return;
    }
    if (!takesNull && allowsNull(old) !== allowsNull(next)) {
      const isOnlyNull = old.kind === "null";
      const loss = isOnlyNull ? "type-narrowed" : "null-removed";
      this.note(allowsNull(old) ? loss : "type-widened", place);
    }
    this.values(old, next, place);
    this.alternatives(old, next, place);
  }

  private untyped(old: Shape, next: Shape, place: Subject): void {
    if (old.kind === next.kind) this.shifts(old, next, place);
    else if (old.kind === "any") this.note("type-narrowed", place);
    else {
      // A list of anything takes every list, but only such iterables as a list of texts does.
      this.note("type-widened", mayBeText(old) ? { ...place, holder: undefined } : place);
      if (next.untyped) this.shifts(old, next, place);
      for (const model of modelsInOrder(old)) this.untypedAt.set(model, place);
    }
  }

  private shifts(old: Shape, next: Shape, place: Subject): void {
    for (const shift of constraintShifts(old, next)) this.note(shift, place);
  }

  private values(old: Shape, next: Shape, place: Subject): void {
    const outside = (from: Shape, shape: Shape): Literal[] => {
      const [listed, open] = [new Set(listedValues(shape)), openOptions(shape)];
      return listedValues(from).filter(
        (value) => !listed.has(value) && !open.some((option) => covers(option, value)),
      );
    };
    const sharesType = (values: Literal[], shape: Shape): boolean =>
      listedValues(shape).some((other) => values.some((value) => typeof value === typeof other));
    const [lost, gained] = [outside(old, next), outside(next, old)];
    if (sharesType(lost, next)) this.note("enum-narrowed", place, listOf(lost));
    else if (lost.length > 0) this.note("type-narrowed", place);
    if (sharesType(gained, old)) this.note("enum-widened", place, listOf(gained));
    else if (gained.length > 0) this.note("type-widened", place);
    if (old.kind === "literal" && next.kind === "literal") this.shifts(old, next, place);
  }

  private alternatives(old: Shape, next: Shape, place: Subject): void {
    const { pairs, removed, added } = pairAlternatives(old, next);
    const hasTypeOf = (shape: Shape, option: Shape): boolean =>
      openOptions(shape).some((other) => jsonTypeOf(other) === jsonTypeOf(option));
    const isScalar = ({ kind }: Shape): boolean => kind === "string" || kind === "number";
    for (const option of removed) {
      const loss = isScalar(option) ? "narrowed" : "alternative-removed";
      this.note(hasTypeOf(next, option) ? loss : "type-narrowed", place);
    }
    for (const option of added) {
      const isKnown =
        hasTypeOf(old, option) || listedValues(old).some((value) => typeof value === option.kind);
      this.note(isKnown ? "alternative-added" : "type-widened", place);
    }
    const [wasOneOf, isOneOf] = [old, next].map((one) => one.kind === "union" && !!one.isOneOf);
    if ((wasOneOf !== isOneOf || (isOneOf && added.length > 0)) && mayOverlap(next))
      this.note("unclassified", place);
    // A caller can tell objects apart by a key that only some of them have.
    const oldKeys = new Set(openOptions(old).flatMap((one) => fieldsOf(one).map(({ key }) => key)));
    for (const [was, is] of pairs) {
      this.option(was, is, place);
      const had = new Set(fieldsOf(was).map(({ key }) => key));
      for (const { key } of fieldsOf(is))
        if (oldKeys.has(key) && !had.has(key)) this.note("field-shared", fieldAt(place, key));
    }
  }

  private option(old: Shape, next: Shape, place: Subject): void {
    const item = (index: number | ""): Subject => ({
      path: `${place.path}[${index}]`,
      holder: "list",
    });
    if (old.kind !== next.kind) {
      this.fields(fieldsOf(old), fieldsOf(next), place);
      this.note("container-changed", place, `${containerOf(old)} is now ${containerOf(next)}`);
      return;
    }
    this.shifts(old, next, place);
    if (dateFormatOf(old) && !dateFormatOf(next))
      this.note("date-removed", place, "it is no longer a date");
    if (old.kind === "number" && next.kind === "number" && old.integer !== next.integer)
      this.note(old.integer ? "type-widened" : "type-narrowed", place);
    else if (old.kind === "array" && next.kind === "array")
      this.compare(old.item, next.item, item(""));
    else if (old.kind === "map" && next.kind === "map")
      this.compare(old.value, next.value, {
        ...fieldAt(place, "*"),
        holder: place.holder ?? "dictionary",
      });
    else if (old.kind === "object" && next.kind === "object")
      this.models(old.model, next.model, place);
    else if (old.kind === "tuple" && next.kind === "tuple") {
      if (old.items.length !== next.items.length) this.note("type-narrowed", place);
      else
        old.items.forEach((one, index) => {
          this.compare(one, present(next.items[index]), item(index));
        });
    }
  }

  private models(old: Model, next: Model, place: Subject): void {
    const partners = getOrCreate(this.paired, old, () => new Set<Model>());
    if (partners.has(next)) return;
    partners.add(next);
    const { before, after } = this;
    const [was, is] = [present(before.models.get(old)), present(after.models.get(next))];
    if (was !== before.name || is !== after.name) this.names(was, is, place);
    const isRecursive = (type: Type, model: Model): boolean =>
      "recursive" in type && type.recursive.has(model);
    if (isRecursive(after, next) && !isRecursive(before, old)) this.note("made-recursive", place);
    // Under another name it has broken callers already, and need not be gone through again.
    if (partners.size > 1) return;
    this.pending.push(() => {
      this.fields(old.fields, next.fields, place);
      this.otherKeys(old.extra, next.extra, place);
      // A new field had the type of the other keys.
      const had = new Set(old.fields.map(({ key }) => key));
      for (const { key, shape } of isTyped(old.extra) ? next.fields : [])
        if (!had.has(key)) this.compare(old.extra, shape, fieldAt(place, key));
    });
  }

  private otherKeys(old: Shape, next: Shape, place: Subject): void {
    if (old.kind === "never" && next.kind !== "never") this.note("widened", place);
    else if (next.kind === "never" && old.kind !== "never")
      this.note(isTyped(old) ? "type-narrowed" : "narrowed", place);
    else this.compare(old, next, fieldAt(place, "*"));
  }

  private fields(before: readonly Field[], after: readonly Field[], place: Subject): void {
    const [old, next] = [before, after].map((all) => new Map(all.map((one) => [one.key, one])));
    for (const key of unique([...before, ...after].map((field) => field.key))) {
      const [was, is, inner] = [old?.get(key), next?.get(key), fieldAt(place, key)];
      if (!is) this.note("removed", inner);
      else if (!was) this.note(is.required ? "required-added" : "optional-added", inner);
      else this.field(was, is, inner);
    }
  }

  private field(was: Field, is: Field, place: Subject): void {
    const { before, after } = this;
    const isParsed = "attributes" in before && "attributes" in after;
    const change = presenceChange(was, is, isParsed);
    if (change) this.note(change, place);
    const [old, next] = isParsed ? [before.attributes.get(was), after.attributes.get(is)] : [];
    if (old !== undefined && next !== undefined && old !== next)
      this.note("attribute-renamed", place, `${code(old)} is now ${code(next)}`);
    this.compare(was.shape, is.shape, place, !isParsed && !(was.required && is.required));
  }
}

export function diffTypes(before: Type, after: Type): Difference[] {
  return new Differ(before, after).run();
}
