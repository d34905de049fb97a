// Compares the rules that two variants put on a value itself, as opposed to on its members.

import { tightestBounds } from "../schema/conjunction.js";
import {
  ANNOTATIONS,
  refTarget,
  type Schema,
  type SchemaObject,
  subschemasOf,
} from "../schema/keywords.js";
import { type Json, sortedJson } from "../support/json.js";
import type { Variant } from "./variants.js";

export type Shift = "narrowed" | "widened";

/** A lower limit as a number that grows as it tightens, and whether the limit itself is excluded. */
type Edge = [limit: number, exclusive: number];

function edges({ type, parts }: Variant): Edge[] {
  const all = (keyword: string): number[] =>
    parts.flatMap((part) => (typeof part[keyword] === "number" ? [part[keyword]] : []));
  const sized = (noun: string): Edge[] => [
    [Math.max(0, ...all(`min${noun}`)), 0],
    [-Math.min(...all(`max${noun}`)), 0],
  ];
  if (type !== "number" && type !== "integer")
    return sized({ string: "Length", array: "Items", object: "Properties" }[type]);
  const bounds = tightestBounds(parts, [
    "minimum",
    "maximum",
    "exclusiveMinimum",
    "exclusiveMaximum",
  ]);
  const edge = (closed: number, open: number): Edge => {
    if (type === "integer") return [Math.max(Math.ceil(closed), Math.floor(open) + 1), 0];
    return open >= closed && open > -Infinity ? [open, 1] : [closed, 0];
  };
  return [
    edge(bounds.minimum ?? -Infinity, bounds.exclusiveMinimum ?? -Infinity),
    edge(-(bounds.maximum ?? Infinity), -(bounds.exclusiveMaximum ?? Infinity)),
  ];
}

/** Rules that only ever narrow, each as a text. */
function filters({ type, parts }: Variant): Set<string> {
  const keywords = {
    string: ["pattern", "format"],
    array: ["uniqueItems"],
    object: [],
    number: ["multipleOf"],
    integer: ["multipleOf"],
  }[type];
  return new Set(
    parts.flatMap((part) =>
      keywords.flatMap((keyword) =>
        part[keyword] ? [JSON.stringify([keyword, part[keyword]])] : [],
      ),
    ),
  );
}

export function constraintShifts(before: Variant, after: Variant): Set<Shift> {
  const shifts = new Set<Shift>();
  const newEdges = edges(after);
  edges(before).forEach(([limit, exclusive], index) => {
    const [newLimit, newExclusive] = newEdges[index] ?? [limit, exclusive];
    const tightening = newLimit === limit ? newExclusive - exclusive : newLimit - limit;
    if (tightening !== 0) shifts.add(tightening > 0 ? "narrowed" : "widened");
  });
  const [old, next] = [filters(before), filters(after)];
  if (Array.from(next).some((filter) => !old.has(filter))) shifts.add("narrowed");
  if (Array.from(old).some((filter) => !next.has(filter))) shifts.add("widened");
  return shifts;
}

/** Keywords whose effect no rule judges, so any change to them is unclassified. */
const OPAQUE = [
  ...[
    "not",
    "if",
    "then",
    "else",
    "contains",
    "minContains",
    "maxContains",
    "propertyNames",
    "patternProperties",
  ],
  ...["dependentRequired", "dependentSchemas", "unevaluatedItems", "unevaluatedProperties"],
];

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

export function opaqueRules(root: Schema, parts: readonly SchemaObject[]): string {
  const kept = parts
    .map((part) => Object.entries(part).filter(([keyword]) => OPAQUE.includes(keyword)))
    .filter((entries) => entries.length > 0);
  return kept
    .map((entries) => essence(root, Object.fromEntries(entries), []))
    .sort()
    .join();
}
