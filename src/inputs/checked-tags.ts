// An entrypoint's tags → the rows by which the runtime tells that one found nothing.

import type {
  CheckedTag,
  NamePart,
  TagRow,
} from "../../runtime/typescript/validating/blank-tags.js";
import {
  type Field,
  hasInputDefault,
  modelsInOrder,
  type Shape,
  withoutNull,
} from "../schema/shape.js";
import { identities, unique } from "../support/collections.js";
import { lastKeyOf, layersOf, levelsIn, type Name, subjectOf } from "../template/names.js";
import type { Call, Step } from "../template/program.js";
import { opensScope } from "../template/resolve.js";
import type { NameStep } from "../template/traverse.js";
import type { InputUses } from "./uses.js";

export type MayLack = (key: string) => boolean;

/** The names that the author lets be absent. Inference makes others optional only out of doubt. */
export function optionalNames(uses: InputUses, isInferred: () => boolean): MayLack {
  const fields = modelsInOrder(uses.shape).flatMap((model) => model.fields);
  const optional = new Set(fields.filter(({ required }) => !required).map(({ key }) => key));
  let excused: Set<string | undefined> | undefined;
  let isSupplied: boolean | undefined;
  return (key) => {
    excused ??= new Set([
      ...fields.filter(hasInputDefault).map((field) => field.key),
      ...uses.tags.flatMap((tag) =>
        tag.isTested || tag.isExcused ? lastKeyOf(tag.step.name) : [],
      ),
    ]);
    return excused.has(key) || (optional.has(key) && (isSupplied ??= !isInferred()));
  };
}

function keysIn(name: Name): string[] {
  return layersOf(name).flatMap((layer) => [
    ...(layer.kind === "path" ? [layer.first] : []),
    ...("rest" in layer ? layer.rest : []),
  ]);
}

function nameOf({ name: whole, fallback }: NameStep): CheckedTag["name"] {
  function bare(name: Name): NamePart[] {
    if (name.kind === "outer") return bare(name.name);
    if (name.kind === "item") return [["item"]];
    if (name.kind === "position") return [["position", name.position]];
    if (name.kind === "call") return [...parts(name.name), ["call", name.transform], ...name.rest];
    return [name.isOwn ? ["own", name.first] : name.first, ...name.rest];
  }
  function parts(name: Name): NamePart[] {
    const hasFallback = fallback !== undefined && name === subjectOf(whole);
    return hasFallback ? [...bare(name), ["default", fallback]] : bare(name);
  }
  const levels = levelsIn(whole);
  const all: NamePart[] = levels > 0 ? [["up", levels], ...parts(whole)] : parts(whole);
  return all.every((part) => typeof part === "string" && !part.includes(".")) ? all.join(".") : all;
}

/** A tag's row, without what it holds. */
export function checkedTag(step: NameStep, mayLack: MayLack): CheckedTag {
  const name = nameOf(step);
  if (step.op === "section")
    return { op: step.inverted ? "unless" : opensScope(step) ? "each" : "if", name };
  const [keys, last] = [unique(keysIn(step.name)), lastKeyOf(step.name)];
  const optional = last !== undefined && mayLack(last) ? keys : keys.filter(mayLack);
  const tag = { name, ...(optional.length > 0 && { mayLack: optional }) };
  if (step.op !== "dynamic") return { op: "print", ...tag };
  const files = Array.from(step.choices.keys(), (file): [string, TagRow[]] => [file, []]);
  return { op: "include", ...tag, files: Object.fromEntries(files) };
}

/** What is certain in a scope once the inputs fit their schema. */
interface Certainty {
  /** The names that some scope has. */
  names: ReadonlySet<string>;
  /** The innermost object, if its type is known. */
  object?: { shape: Shape; place: string[] };
}

const SCALARS = ["string", "number", "boolean", "literal"];

const LENGTH: Pick<Field, "shape" | "required"> = {
  shape: { kind: "number", integer: true, bounds: {} },
  required: true,
};

function fieldsOf(shape: Shape): Field[] {
  return shape.kind === "object" ? shape.model.fields : [];
}

function inObject(names: Iterable<string>, shape: Shape, place: string[]): Certainty {
  const required = fieldsOf(shape).filter((field) => field.required);
  return {
    names: new Set([...names, ...required.map(({ key }) => key)]),
    object: { shape, place },
  };
}

class TagTable {
  readonly units: TagRow[][] = [];
  private readonly numbers = new Map<string, number[]>();
  private readonly idOf = identities();
  private readonly top: Certainty;
  /** For a partial inside a section, so that no unit has more than two lists of rows. */
  private readonly anywhere: Certainty;
  private readonly mayLack: MayLack;
  private readonly standIns: ReadonlySet<string>;

  constructor({ shape, unit }: InputUses, mayLack: MayLack, standIns: ReadonlySet<string>) {
    this.top = inObject([], shape, []);
    this.anywhere = { names: this.top.names };
    this.mayLack = mayLack;
    this.standIns = standIns;
    this.call({ unit }, this.top);
  }

  /** The number of a list of rows, which is written once. Nothing stands for an empty one. */
  private shared(
    id: unknown[],
    around: Certainty,
    rowsIn: (known: Certainty) => TagRow[],
  ): TagRow[] {
    const known = around === this.top ? around : this.anywhere;
    const key = JSON.stringify([id, known === this.top]);
    if (!this.numbers.has(key)) {
      const number = this.units.push([]) - 1;
      this.numbers.set(key, [number]);
      const rows = rowsIn(known);
      if (rows.length > 0) this.units[number] = rows;
      else {
        this.units.pop();
        this.numbers.set(key, []);
      }
    }
    return this.numbers.get(key) ?? [];
  }

  private call({ unit }: Pick<Call, "unit">, around: Certainty): TagRow[] {
    return this.shared([this.idOf(unit)], around, (known) => this.rows(unit.steps, known));
  }

  private choice(step: Extract<Step, { op: "dynamic" }>, around: Certainty): TagRow[] {
    const [tag, choices] = [checkedTag(step, this.mayLack), Array.from(step.choices)];
    const rowsIn = (known: Certainty): TagRow[] => {
      const files = choices.map(([file, call]) => [file, this.call(call, known)] as const);
      return [{ ...tag, files: Object.fromEntries(files) }];
    };
    // Files that choose each other would each list all the others, for every entrypoint.
    if (!choices.some(([, { unit }]) => unit.recursive)) return rowsIn(around);
    return this.shared([tag, choices.map(([, { unit }]) => this.idOf(unit))], around, rowsIn);
  }

  /** The type of a name's value, where no other scope can give it, and whether it must be there. */
  private typed(
    name: Name,
    { object }: Certainty,
  ): { shape: Shape; place: string[]; isThere: boolean } | undefined {
    if (name.kind !== "path" || name.isOwn || !object) return undefined;
    let found = { ...object, isThere: true };
    for (const key of [name.first, ...name.rest]) {
      const holder = withoutNull(found.shape);
      const field =
        holder.kind === "array" && key === "length"
          ? LENGTH
          : fieldsOf(holder).find((one) => one.key === key);
      const place = [...found.place, key];
      if (!field || this.standIns.has(place.join("."))) return undefined;
      if (!field.required && object.place.length > 0) return undefined;
      found = { shape: field.shape, place, isThere: found.isThere && field.required };
    }
    return found;
  }

  private inside(step: NameStep, known: Certainty): Certainty {
    if (!opensScope(step)) return known;
    const { shape: given, place = [] } = this.typed(step.name, known) ?? {};
    const shape = given && withoutNull(given);
    const item = shape?.kind === "array" ? shape.item : shape;
    if (item?.kind === "object") return inObject(known.names, item, place);
    return item && SCALARS.includes(item.kind) ? known : { names: known.names };
  }

  private isFound(name: Name, known: Certainty): boolean {
    const isBare = name.kind === "path" && !name.isOwn && name.rest.length === 0;
    if (isBare && known.names.has(name.first)) return true;
    return keysIn(name).length === 0 || this.typed(name, known)?.isThere === true;
  }

  private rows(steps: readonly Step[], known: Certainty): TagRow[] {
    return unique(steps.flatMap((step) => this.rowsOf(step, known)));
  }

  private rowsOf(step: Step, known: Certainty): TagRow[] {
    if (step.op === "call") return this.call(step, known);
    if (step.op === "lambda") return this.call(step.body, known);
    if (step.op === "dynamic") return this.choice(step, known);
    if (step.op !== "section" && step.op !== "value") return [];
    if (step.op === "value" && this.isFound(step.name, known)) return [];
    const [tag, keys] = [checkedTag(step, this.mayLack), keysIn(step.name)];
    // Nothing excuses the `length` of a text.
    const mayMeasureText = keys.includes("length") && !this.typed(step.name, known);
    if (step.op === "section") {
      const body = this.rows(step.body, this.inside(step, known));
      return body.length > 0 ? [{ ...tag, body }] : mayMeasureText ? [tag] : [];
    }
    if (!mayMeasureText && keys.every((key) => tag.mayLack?.includes(key))) return [];
    return [typeof tag.name === "string" && !tag.mayLack ? tag.name : tag];
  }
}

/** The rows of the entrypoint and of each partial, less the tags that the schema provides for. */
export function checkedTags(
  uses: InputUses,
  mayLack: MayLack,
  standIns: ReadonlySet<string>,
): TagRow[][] {
  return new TagTable(uses, mayLack, standIns).units;
}
