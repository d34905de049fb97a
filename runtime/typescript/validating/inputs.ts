// What a strict `render` checks, with the validator that judges replies. `inputs.py` does the same.

import type { InputCheck } from "../rendering/render.js";
import { enter } from "../rendering/scopes.js";
import { type Fields, isList, isObject, ownValue } from "../shared/json-values.js";
import { hasOwnText, plain, toText } from "../shared/to-text.js";
import { firstBlank, type TagRow } from "./blank-tags.js";
import { RULES } from "./rule-table.js";
import { memberSchemas, namesIn } from "./subschemas.js";
import {
  type Finding,
  type Key,
  type Keywords,
  refTargetIn,
  type Rules,
  type Schema,
  Visit,
} from "./validator.js";

export interface InputRules {
  schema: Schema;
  /** By each field's dotted place, the depths of the objects around it that may give its value. */
  outer?: Record<string, number[]>;
  /** The names of the fields that are functions, which no schema can say. */
  functions?: string[];
  /** The tags that may find nothing though the schema holds: the entrypoint's, then each partial's. */
  tags?: TagRow[][];
}

/** The keys that lead on to a field, and the depths of the objects that may give it. */
type StandIn = [place: string[], depths: number[]];

/** Stands for a value that fits every rule. */
const UNCHECKED = Symbol();

/** Has a value copied to its full depth. */
const COMPARED: Keywords = { const: null };

/** The keywords that look at an object's other keys than those that it names. */
const OPEN_KEYWORDS = /^(const|enum|propertyNames|dependent\w+|\w+Properties)$/;

/** Every schema that may judge the same value as these. */
function judgesOf(root: Schema, schemas: unknown[]): Keywords[] {
  const found = new Set<Keywords>(schemas.filter(isObject));
  for (const node of found) {
    const { $ref, allOf, anyOf, oneOf, not, dependentSchemas = {} } = node;
    const target = typeof $ref === "string" && refTargetIn(root, $ref);
    const conditions = [
      node["if"],
      node.then,
      node.else,
      Object.values(dependentSchemas as Fields),
    ];
    for (const inner of [target, allOf, anyOf, oneOf, not, ...conditions].flat())
      if (isObject(inner)) found.add(inner);
  }
  return Array.from(found).filter((node) => Object.keys(node).length > 0);
}

function schemasAt(nodes: Keywords[], key: Key): unknown[] {
  return nodes.flatMap((node) => [
    ...memberSchemas(node, key),
    ...(typeof key === "number"
      ? [node["contains"], node["unevaluatedItems"]]
      : [node["unevaluatedProperties"]]),
    ("const" in node || "enum" in node || "uniqueItems" in node) && COMPARED,
  ]);
}

/** A class may have more fields than a closed object, since its type may. */
function unnamedKeys(fields: Fields, nodes: Keywords[]): string[] {
  const limits = nodes.flatMap((node) =>
    Object.entries(node).filter(([keyword]) => OPEN_KEYWORDS.test(keyword)),
  );
  if (limits.length === 0) return [];
  const isData = (key: string): boolean =>
    [Object.prototype, null].includes(Object.getPrototypeOf(fields) as object | null) &&
    !Object.getOwnPropertyDescriptor(fields, key)?.get;
  const needsAll = limits.some(([, limit]) => limit !== false);
  return Object.keys(fields).filter(
    (key) => (needsAll || isData(key)) && typeof fields[key] !== "function",
  );
}

/** Whether a null under the key can only mean that the field is left out. */
function isNullAbsent(root: Schema, nodes: Keywords[], key: string): boolean {
  const declaring = nodes.filter(({ properties = {} }) => Object.keys(properties).includes(key));
  const refusesNull = ({ properties = {}, required = [] }: Keywords): boolean =>
    !required.includes(key) &&
    new Visit(properties[key] ?? true, null, { root, rules: RULES }).problems.length > 0;
  return declaring.length > 0 && declaring.every(refusesNull);
}

/** Copies inputs as JSON, no further than their schema looks. */
class InputCopier {
  /** The names that each copied object may lack, whatever the schema requires. */
  readonly excused = new Map<unknown, string[]>();
  private readonly copies = new Map<unknown, { nodes: Keywords[]; copy: unknown }[]>();
  private readonly rules: InputRules;

  constructor(rules: InputRules) {
    this.rules = rules;
  }

  copy(value: unknown, schemas: unknown[], standIns: StandIn[], holders: Fields[]): unknown {
    if ((value ?? null) === null) return null;
    const nodes = judgesOf(this.rules.schema, schemas);
    if (nodes.length === 0) return UNCHECKED;
    const view = plain(value);
    if (!isList(view) && !isObject(view)) return typeof view === "bigint" ? Number(view) : view;
    const copies = this.copies.get(value) ?? [];
    const known = copies.find(
      (one) =>
        one.nodes.length === nodes.length && one.nodes.every((node, at) => node === nodes[at]),
    );
    // A value that holds itself is checked where it is first met.
    if (known && (standIns.length === 0 || known.copy === UNCHECKED)) return known.copy;
    const entry = { nodes, copy: UNCHECKED as unknown };
    this.copies.set(value, [entry, ...copies.filter((one) => one !== known)]);
    return (entry.copy = this.copyParts(value, nodes, standIns, holders));
  }

  private copyParts(
    value: unknown,
    nodes: Keywords[],
    standIns: StandIn[],
    holders: Fields[],
  ): unknown {
    const [view, types] = [plain(value), nodes.flatMap((node) => node["type"] ?? [])];
    const isOther = !types.includes(isList(view) ? "array" : "object");
    if (isOther && types.includes("string") && hasOwnText(value)) return toText(value);
    // An object that can be iterated may have the fields itself.
    const { fields } = enter(undefined, value, 0, 0);
    if (isList(view) && !(fields && isOther && types.includes("object")))
      return Array.from(view, (item, at) =>
        this.copy(item, schemasAt(nodes, at), standIns, holders),
      );
    return this.copyFields(fields ?? {}, nodes, standIns, holders);
  }

  private copyFields(
    fields: Fields,
    nodes: Keywords[],
    standIns: StandIn[],
    holders: Fields[],
  ): Fields {
    const names = namesIn(nodes);
    const entries: [string, unknown][] = [];
    for (const key of new Set([...names, ...unnamedKeys(fields, nodes)])) {
      const part = ownValue(fields, key);
      if (part === undefined || (part === null && isNullAbsent(this.rules.schema, nodes, key)))
        continue;
      const isFunction = typeof part === "function" && this.rules.functions?.includes(key);
      const isMedia = key === "data" && (ArrayBuffer.isView(part) || part instanceof ArrayBuffer);
      const step = names.includes(key) ? key : "{}";
      const inner = standIns.flatMap(([[first, ...rest], depths]): StandIn[] =>
        first === step && rest.length > 0 ? [[rest, depths]] : [],
      );
      const schemas = isFunction || isMedia ? [] : schemasAt(nodes, key);
      entries.push([key, this.copy(part, schemas, inner, [...holders, fields])]);
    }
    const copy = Object.fromEntries(entries);
    const given = standIns.filter(
      ([[key = "", ...rest], depths]) =>
        rest.length === 0 && depths.some((depth) => ownValue(holders[depth], key) !== undefined),
    );
    this.excused.set(
      copy,
      given.flatMap(([place]) => place),
    );
    return copy;
  }
}

/** Where inputs break their schema. `mayLack` holds names that no object needs. */
export function inputFindings(
  rules: InputRules,
  input: unknown,
  mayLack: string[] = [],
): Finding[] {
  const { schema, outer = {} } = rules;
  const copier = new InputCopier(rules);
  const standIns = Object.entries(outer).map(([at, depths]): StandIn => [at.split("."), depths]);
  const copy = copier.copy(input, [schema], standIns, []);
  function isExcused(
    { value, schema: { required = [], additionalProperties } }: Visit,
    rule: string,
    key: string,
  ): boolean {
    if (rule === "required")
      return [...mayLack, ...(copier.excused.get(value) ?? [])].includes(key);
    // A null stands for an input that is left out.
    if (!isObject(value) || ownValue(value, key) !== null) return false;
    if (rule === "properties") return !required.includes(key);
    if (rule === "additionalProperties") return additionalProperties !== false;
    return rule === "patternProperties";
  }
  const lenient: Rules = {};
  for (const [name, rule] of Object.entries(RULES)) {
    lenient[name] = (visit, expected): void => {
      const earlier = visit.problems.length;
      if (visit.value !== UNCHECKED) rule(visit, expected);
      for (const problem of visit.problems.splice(earlier))
        if (!isExcused(visit, name, String(problem.path[0]))) visit.problems.push(problem);
    };
  }
  return new Visit(schema, copy, { root: schema, rules: lenient }).problems;
}

export function inputCheck(rules: InputRules): InputCheck {
  return (scope, text) => {
    const [finding] = inputFindings(rules, scope.item);
    if (finding) {
      const steps = finding.path.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`));
      return [steps.join(""), finding.message];
    }
    const { tags = [] } = rules;
    const blank = firstBlank(tags, tags[0] ?? [], scope, text);
    return blank === undefined ? undefined : ["", `leaves a blank: ${blank}`];
  };
}
