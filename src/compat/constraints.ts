// Compares the rules that two shapes put on a value itself, as opposed to on its members.

import { conform } from "../../runtime/typescript/validating/conform.js";
import { ANNOTATIONS, refTarget, type Schema, subschemasOf } from "../schema/keywords.js";
import type { Literal, Shape } from "../schema/shape.js";
import { type Json, sortedJson } from "../support/json.js";

export type Shift = "narrowed" | "widened" | "unclassified";

type Rule = [keyword: string, value: unknown];

const BOUNDS = /^(m(in|ax)(imum|Length|Items|Properties)|exclusiveM(in|ax)imum)$/;

/** Each of these only ever narrows. */
const FILTERS = new Set(["pattern", "format", "uniqueItems", "multipleOf"]);

function rulesOf(shape: Shape): Rule[] {
  const text = shape.kind === "string" ? { pattern: shape.pattern, format: shape.format } : {};
  return [
    ...Object.entries({ ...("bounds" in shape && shape.bounds), ...text }),
    ...(shape.untyped ?? []).map(({ keyword, value }): Rule => [keyword, value]),
  ].filter(([, value]) => value !== undefined);
}

/** Whether a text or a number passes the rules of a shape that does not list its values. */
export function covers(shape: Shape, value: Literal): boolean {
  if (shape.kind !== "string" && shape.kind !== "number") return false;
  const type = shape.kind === "number" && shape.integer ? "integer" : shape.kind;
  const rules = rulesOf(shape).filter(([keyword]) => BOUNDS.test(keyword) || FILTERS.has(keyword));
  return [["type", type] satisfies Rule, ...rules].every(
    ([keyword, rule]) => !("error" in conform({ [keyword]: rule }, value, true)),
  );
}

/** A lower limit as a number that grows as it tightens, and whether the limit itself is excluded. */
type Edge = [limit: number, exclusive: number];

function edges(shape: Shape, isWhole: boolean): Edge[] {
  const rules = rulesOf(shape);
  const tightest = (keyword: string, sign: 1 | -1): number =>
    Math.max(...rules.flatMap(([key, value]) => (key === keyword ? [sign * Number(value)] : [])));
  const edge = (closed: number, open: number): Edge => {
    if (isWhole) return [Math.max(Math.ceil(closed), Math.floor(open) + 1), 0];
    return open >= closed && open > -Infinity ? [open, 1] : [closed, 0];
  };
  return [
    edge(tightest("minimum", 1), tightest("exclusiveMinimum", 1)),
    edge(tightest("maximum", -1), tightest("exclusiveMaximum", -1)),
    ...["Length", "Items", "Properties"].flatMap((noun): Edge[] => [
      [Math.max(0, tightest(`min${noun}`, 1)), 0],
      [tightest(`max${noun}`, -1), 0],
    ]),
  ];
}

function filters(shape: Shape): Set<string> {
  const rules = rulesOf(shape).filter(([keyword, value]) => FILTERS.has(keyword) && value);
  return new Set(rules.map((rule) => JSON.stringify(rule)));
}

/** A schema's rules as text, with references followed and annotations left out. */
function essence(root: Schema, schema: Schema, seen: Schema[]): string {
  if (typeof schema === "boolean") return String(schema);
  if (seen.includes(schema)) return `@${seen.indexOf(schema)}`;
  seen.push(schema);
  const children = subschemasOf(schema).filter(({ keyword }) => keyword !== "$defs");
  const plain = Object.entries(schema).filter(
    ([key]) =>
      !ANNOTATIONS.has(key) && key !== "$ref" && !children.some(({ keyword }) => keyword === key),
  );
  const lines = [
    sortedJson(Object.fromEntries(plain) as Json),
    ...children
      .sort((a, b) => (a.step < b.step ? -1 : 1))
      .map((child) => child.step + essence(root, child.schema, seen)),
    schema.$ref === undefined ? "" : essence(root, refTarget(root, schema.$ref), seen),
  ];
  return `(${lines.join()})`;
}

/** The rules whose effect nothing here judges, so that any change to them is unclassified. */
function opaqueRules({ untyped = [] }: Shape): string {
  return untyped
    .filter(({ keyword }) => !BOUNDS.test(keyword) && !FILTERS.has(keyword))
    .map(({ keyword, value, root }) => essence(root, { [keyword]: value }, []))
    .sort()
    .join();
}

export function constraintShifts(before: Shape, after: Shape): Set<Shift> {
  const shifts = new Set<Shift>();
  const isWhole = [before, after].some((shape) => shape.kind === "number" && shape.integer);
  const newEdges = edges(after, isWhole);
  edges(before, isWhole).forEach(([limit, exclusive], index) => {
    const [newLimit, newExclusive] = newEdges[index] ?? [limit, exclusive];
    const tightening = newLimit === limit ? newExclusive - exclusive : newLimit - limit;
    if (tightening !== 0) shifts.add(tightening > 0 ? "narrowed" : "widened");
  });
  const [old, next] = [filters(before), filters(after)];
  if (Array.from(next).some((filter) => !old.has(filter))) shifts.add("narrowed");
  if (Array.from(old).some((filter) => !next.has(filter))) shifts.add("widened");
  if (opaqueRules(before) !== opaqueRules(after)) shifts.add("unclassified");
  return shifts;
}
