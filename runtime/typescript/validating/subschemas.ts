// The schema of each place in a value, found by following keys.

import { hasOwn, isList, isObject } from "../shared/json-values.js";
import { type Key, type Keywords, refTargetIn, type Schema } from "./validator.js";
import { matchesPattern } from "./value-rules.js";

/** A union with more alternatives is shown only when it closes. */
const MAX_BRANCHES = 200;

/** The schemas that describe the same value as these. */
export function branchesOf(root: Schema, schemas: unknown[]): Keywords[] {
  const found = new Set<Keywords>(schemas.filter(isObject));
  for (const node of found) {
    const { $ref, allOf, anyOf, oneOf } = node;
    const target = typeof $ref === "string" && refTargetIn(root, $ref);
    for (const inner of [target, allOf, anyOf, oneOf, node.then, node.else].flat()) {
      if (isObject(inner)) found.add(inner);
    }
  }
  return Array.from(found);
}

export function namesIn(branches: Keywords[]): string[] {
  return branches.flatMap(({ properties = {}, required = [] }) => [
    ...Object.keys(properties),
    ...required,
  ]);
}

/** Alternatives such as `{required: ["a"]}` do not change what a value looks like. */
function describesValue(schema: unknown): boolean {
  const describing = /^(\$ref|(all|any|one)Of|properties|items|type|enum|const|pattern|format)$/;
  return isObject(schema) && Object.keys(schema).some((keyword) => describing.test(keyword));
}

/** Each way to fit a schema, as the schema objects that must all hold. */
function waysToFit(root: Schema, schema: Schema): Keywords[][] {
  if (typeof schema === "boolean") return schema ? [[]] : [];
  const { $ref, allOf = [], anyOf, oneOf } = schema;
  const parts = typeof $ref === "string" ? [refTargetIn(root, $ref)] : [];
  const choices = [...parts, ...(allOf as Schema[])].map((part) => [part]);
  for (const union of [anyOf, oneOf]) {
    if (isList(union) && union.some(describesValue)) choices.push(union as Schema[]);
  }
  let ways = [[schema]];
  for (const choice of choices) {
    const options = choice.flatMap((option) => waysToFit(root, option));
    if (ways.length * options.length > MAX_BRANCHES) return [[], []];
    ways = ways.flatMap((way) => options.map((option) => [...way, ...option]));
  }
  return ways;
}

export function memberSchemas(node: Keywords, key: Key): Schema[] {
  const { properties = {}, patternProperties = {}, prefixItems = [] } = node;
  if (typeof key === "number")
    return [prefixItems[key] ?? (node["items"] as Schema | undefined) ?? true];
  const schemas = Object.entries(patternProperties)
    .filter(([pattern]) => matchesPattern(pattern, key))
    .map(([, schema]) => schema);
  if (hasOwn(properties, key)) schemas.push(properties[key] ?? true);
  return schemas.length > 0
    ? schemas
    : [(node["additionalProperties"] as Schema | undefined) ?? true];
}

/** The schemas that apply or not, depending on the whole value. */
function conditionsIn(node: Keywords): unknown[] {
  const { dependentSchemas, unevaluatedItems, unevaluatedProperties } = node;
  return [
    node.then,
    node.else,
    ...Object.values(isObject(dependentSchemas) ? dependentSchemas : {}),
    isObject(unevaluatedItems) && { items: unevaluatedItems },
    isObject(unevaluatedProperties) && { additionalProperties: unevaluatedProperties },
  ];
}

/** Whether any alternative or condition names the last key of a path, or gives it a schema. */
export function describesKey(root: Schema, path: Key[]): boolean {
  let schemas = [root];
  let holders: Keywords[] = [];
  for (const key of path) {
    const nodes = branchesOf(root, schemas);
    holders = branchesOf(root, [...nodes, ...nodes.flatMap(conditionsIn)]);
    schemas = holders.flatMap((node) => memberSchemas(node, key));
  }
  const last = String(path[path.length - 1]);
  return (
    namesIn(holders).includes(last) ||
    schemas.some((schema) => isObject(schema) && Object.keys(schema).length > 0)
  );
}

/** One alternative of a schema. */
export class SchemaBranch {
  private readonly root: Schema;
  private readonly nodes: Keywords[];
  private readonly conditions: Keywords[];
  private readonly members = new Map<Key, Subschema>();

  constructor(root: Schema, nodes: Keywords[]) {
    this.root = root;
    // A schema that is reached in two ways would otherwise double at each level.
    this.nodes = Array.from(new Set(nodes));
    this.conditions = branchesOf(root, nodes.flatMap(conditionsIn));
  }

  allows(type: string): boolean {
    return this.nodes.every((node) => [node["type"] ?? type].flat().includes(type));
  }

  has(keyword: string): boolean {
    return this.nodes.some((node) => hasOwn(node, keyword));
  }

  limit(keyword: "maxItems" | "maxLength"): number {
    return Math.min(...this.nodes.map((node) => Number(node[keyword] ?? Infinity)));
  }

  isOptional(key: Key): boolean {
    return (
      typeof key === "string" &&
      this.nodes.some(({ properties = {} }) => hasOwn(properties, key)) &&
      !this.nodes.some(({ required = [] }) => required.includes(key))
    );
  }

  /** Whether a condition may still repair a member. A list's items wait together. */
  holdsBack(key: Key): boolean {
    return this.conditions.some((node) =>
      memberSchemas(node, typeof key === "number" ? 0 : key).some((schema) => schema !== true),
    );
  }

  member(key: Key): Subschema {
    const isPlainItem = typeof key === "number" && !this.has("prefixItems");
    let subschema = this.members.get(isPlainItem ? 0 : key);
    if (!subschema) {
      const allOf = this.nodes.flatMap((node) => memberSchemas(node, key));
      const [only = true, ...more] = allOf.filter((schema) => schema !== true);
      subschema = new Subschema(this.root, more.length > 0 ? { allOf } : only);
      this.members.set(isPlainItem ? 0 : key, subschema);
    }
    return subschema;
  }
}

export class Subschema {
  readonly schema: Schema;
  private readonly root: Schema;
  private readonly byType = new Map<string, SchemaBranch[]>();

  constructor(root: Schema, schema: Schema) {
    this.root = root;
    this.schema = schema;
  }

  branchesFor(type: string): SchemaBranch[] {
    let branches = this.byType.get(type);
    if (!branches) {
      branches = waysToFit(this.root, this.schema)
        .map((nodes) => new SchemaBranch(this.root, nodes))
        .filter((branch) => branch.allows(type));
      this.byType.set(type, branches);
    }
    return branches;
  }
}
