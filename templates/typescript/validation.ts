// The core of the JSON Schema validator, and its table of keywords.

import { FORMATS } from "./formats.js";
import { hasOwn, isList, isObject, toJson } from "./values.js";

/** The keywords that one rule reads on behalf of another. */
interface Keywords {
  $defs?: Record<string, Schema>;
  default?: unknown;
  else?: Schema;
  maxContains?: number;
  minContains?: number;
  patternProperties?: Record<string, Schema>;
  prefixItems?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  then?: Schema;
  [keyword: string]: unknown;
}

export type Schema = boolean | Keywords;

export type Key = string | number;

/** A change to a reply: a named repair, or a default to fill in. */
interface Edit {
  repair: string;
  value: unknown;
}

export interface Finding {
  path: Key[];
  message: string;
  edit?: Edit | undefined;
}

interface Run {
  root: Schema;
  memo?: Map<string, Map<unknown, Visit>>;
}

/** One value, checked against one schema. */
export class Visit {
  readonly schema: Keywords;
  readonly value: unknown;
  readonly run: Run;
  readonly problems: Finding[] = [];
  readonly defaults: Finding[] = [];
  readonly seen: Key[] = [];

  constructor(schema: Schema, value: unknown, run: Run) {
    this.schema = typeof schema === "boolean" ? {} : schema;
    this.value = value;
    this.run = run;
    if (schema === false) this.fail("is not allowed");
    for (const keyword in this.schema) RULES[keyword]?.(this, this.schema[keyword] as never);
  }

  fail(message: string, edit?: Edit): void {
    this.problems.push({ path: [], message, edit });
  }

  attempt(schema: Schema, value: unknown): Visit {
    return new Visit(schema, value, this.run);
  }

  adopt(other: Visit): void {
    for (const problem of other.problems) this.problems.push(problem);
    for (const fill of other.defaults) this.defaults.push(fill);
    for (const key of other.seen) this.seen.push(key);
  }

  descend(key: Key, schema: Schema, value: unknown): void {
    const inner = new Visit(schema, value, this.run);
    this.seen.push(key);
    for (const { path, message, edit } of inner.problems) {
      const { properties = {}, required = [] } = this.schema;
      const isOptional =
        typeof key === "string" && hasOwn(properties, key) && !required.includes(key);
      const drop = value === null && isOptional && { repair: "null-for-optional", value };
      this.problems.push({ path: [key, ...path], message, edit: drop || edit });
    }
    for (const fill of inner.defaults) this.defaults.push({ ...fill, path: [key, ...fill.path] });
  }
}

function hasType(value: unknown, name: string): boolean {
  if (name === "integer") return Number.isInteger(value);
  return name === (value === null ? "null" : isList(value) ? "array" : typeof value);
}

/** The number or boolean that a string spells, if that would fit. */
function unquoted(value: unknown, fits: (value: unknown) => boolean): Edit | undefined {
  let edit: Edit | undefined;
  if (value === "true" || value === "false") {
    edit = { repair: "quoted-boolean", value: value === "true" };
  } else if (typeof value === "string" && /^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(value)) {
    edit = { repair: "quoted-number", value: Number(value) };
  }
  return edit && fits(edit.value) ? edit : undefined;
}

/** Equal for equal JSON values, whatever the order of their keys. */
function fingerprint(value: unknown): string {
  if (isList(value)) return `[${value.map(fingerprint).join()}]`;
  if (!isObject(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  const members = Object.keys(value).map((key) => JSON.stringify(key) + fingerprint(value[key]));
  return `{${members.sort().join()}}`;
}

function counted(number: number, one: string, many: string): string {
  return `${number} ${number === 1 ? one : many}`;
}

function checkType(visit: Visit, expected: string | string[]): void {
  if (typeof expected === "string" && hasType(visit.value, expected)) return;
  const names = typeof expected === "string" ? [expected] : expected;
  const fits = (value: unknown): boolean => names.some((name) => hasType(value, name));
  if (!fits(visit.value)) {
    visit.fail(`must be of type ${names.join(" or ")}`, unquoted(visit.value, fits));
  }
}

function checkEnum(visit: Visit, options: unknown[]): void {
  if (options.includes(visit.value)) return;
  const fits = (value: unknown): boolean => options.map(fingerprint).includes(fingerprint(value));
  if (!fits(visit.value)) {
    const lead = options.length === 1 ? "must be " : "must be one of ";
    visit.fail(lead + options.map(toJson).join(", "), unquoted(visit.value, fits));
  }
}

function checkConst(visit: Visit, expected: unknown): void {
  checkEnum(visit, [expected]);
}

function checkMinimum(visit: Visit, limit: number): void {
  if (typeof visit.value === "number" && visit.value < limit) {
    visit.fail(`must be at least ${limit}`);
  }
}

function checkMaximum(visit: Visit, limit: number): void {
  if (typeof visit.value === "number" && visit.value > limit) {
    visit.fail(`must be at most ${limit}`);
  }
}

function checkExclusiveMinimum(visit: Visit, limit: number): void {
  if (typeof visit.value === "number" && visit.value <= limit) {
    visit.fail(`must be greater than ${limit}`);
  }
}

function checkExclusiveMaximum(visit: Visit, limit: number): void {
  if (typeof visit.value === "number" && visit.value >= limit) {
    visit.fail(`must be less than ${limit}`);
  }
}

/** The number times 10^400, which is whole for every finite double. */
function scaled(number: number): bigint {
  const [mantissa = "", exponent] = Math.abs(number).toExponential().split("e");
  return BigInt(mantissa.replace(".", "").padEnd(401 + Number(exponent), "0"));
}

function checkMultipleOf(visit: Visit, step: number): void {
  // In decimal, because 0.3 is no multiple of 0.1 in binary.
  const { value } = visit;
  if (typeof value === "number" && (!Number.isFinite(value) || scaled(value) % scaled(step))) {
    visit.fail(`must be a multiple of ${step}`);
  }
}

function checkMinLength(visit: Visit, limit: number): void {
  const { value } = visit;
  if (typeof value === "string" && value.length < limit * 2 && Array.from(value).length < limit) {
    visit.fail(`must have at least ${counted(limit, "character", "characters")}`);
  }
}

function checkMaxLength(visit: Visit, limit: number): void {
  const { value } = visit;
  if (typeof value === "string" && value.length > limit && Array.from(value).length > limit) {
    visit.fail(`must have at most ${counted(limit, "character", "characters")}`);
  }
}

const compiledPatterns = new Map<string, RegExp>();

function matchesPattern(pattern: string, text: string): boolean {
  let compiled = compiledPatterns.get(pattern);
  if (!compiled) compiledPatterns.set(pattern, (compiled = new RegExp(pattern, "u")));
  return compiled.test(text);
}

function checkPattern(visit: Visit, pattern: string): void {
  if (typeof visit.value === "string" && !matchesPattern(pattern, visit.value)) {
    visit.fail(`must match the pattern ${pattern}`);
  }
}

function checkFormat(visit: Visit, name: string): void {
  if (typeof visit.value === "string" && !FORMATS[name]?.(visit.value)) {
    visit.fail(`must be a valid ${name}`);
  }
}

function checkPrefixItems(visit: Visit, schemas: Schema[]): void {
  const { value } = visit;
  if (!isList(value)) return;
  schemas.slice(0, value.length).forEach((schema, index) => {
    visit.descend(index, schema, value[index]);
  });
}

function checkItems(visit: Visit, schema: Schema): void {
  if (!isList(visit.value)) return;
  for (let index = visit.schema.prefixItems?.length ?? 0; index < visit.value.length; index++) {
    visit.descend(index, schema, visit.value[index]);
  }
}

function checkMinItems(visit: Visit, limit: number): void {
  if (isList(visit.value) && visit.value.length < limit) {
    visit.fail(`must have at least ${counted(limit, "item", "items")}`);
  }
}

function checkMaxItems(visit: Visit, limit: number): void {
  if (isList(visit.value) && visit.value.length > limit) {
    visit.fail(`must have at most ${counted(limit, "item", "items")}`);
  }
}

function checkUniqueItems(visit: Visit, unique: boolean): void {
  const { value } = visit;
  if (unique && isList(value) && new Set(value.map(fingerprint)).size < value.length) {
    visit.fail("must not have duplicate items");
  }
}

function checkContains(visit: Visit, schema: Schema): void {
  if (!isList(visit.value)) return;
  let found = 0;
  visit.value.forEach((item, index) => {
    if (visit.attempt(schema, item).problems.length > 0) return;
    visit.seen.push(index);
    found++;
  });
  const { minContains = 1, maxContains = found } = visit.schema;
  if (found < minContains || found > maxContains) {
    const items = counted(found < minContains ? minContains : maxContains, "item", "items");
    const bound = found < minContains ? "least" : "most";
    visit.fail(`must have at ${bound} ${items} matching ${toJson(schema)}`);
  }
}

function checkProperties(visit: Visit, schemas: Record<string, Schema>): void {
  if (!isObject(visit.value)) return;
  for (const key in schemas) {
    const schema = schemas[key] ?? true;
    if (hasOwn(visit.value, key)) {
      visit.descend(key, schema, visit.value[key]);
    } else if (typeof schema === "object" && schema.default !== undefined) {
      visit.defaults.push({
        path: [key],
        message: "",
        edit: { repair: "", value: schema.default },
      });
    }
  }
}

function checkPatternProperties(visit: Visit, schemas: Record<string, Schema>): void {
  if (!isObject(visit.value)) return;
  for (const [pattern, schema] of Object.entries(schemas)) {
    for (const [key, item] of Object.entries(visit.value)) {
      if (matchesPattern(pattern, key)) visit.descend(key, schema, item);
    }
  }
}

function checkAdditionalProperties(visit: Visit, schema: Schema): void {
  if (!isObject(visit.value)) return;
  const { properties = {}, patternProperties = {} } = visit.schema;
  for (const key of Object.keys(visit.value)) {
    if (hasOwn(properties, key)) continue;
    if (Object.keys(patternProperties).some((pattern) => matchesPattern(pattern, key))) continue;
    visit.descend(key, schema, visit.value[key]);
  }
}

function checkRequired(visit: Visit, keys: string[]): void {
  if (!isObject(visit.value)) return;
  for (const key of keys) {
    if (!hasOwn(visit.value, key)) visit.problems.push({ path: [key], message: "is required" });
  }
}

function checkMinProperties(visit: Visit, limit: number): void {
  if (isObject(visit.value) && Object.keys(visit.value).length < limit) {
    visit.fail(`must have at least ${counted(limit, "property", "properties")}`);
  }
}

function checkMaxProperties(visit: Visit, limit: number): void {
  if (isObject(visit.value) && Object.keys(visit.value).length > limit) {
    visit.fail(`must have at most ${counted(limit, "property", "properties")}`);
  }
}

function checkPropertyNames(visit: Visit, schema: Schema): void {
  if (!isObject(visit.value)) return;
  for (const key of Object.keys(visit.value)) {
    for (const { message } of visit.attempt(schema, key).problems) {
      visit.problems.push({ path: [key], message: `its name ${message}` });
    }
  }
}

function checkDependentRequired(visit: Visit, needs: Record<string, string[]>): void {
  if (!isObject(visit.value)) return;
  for (const [key, others] of Object.entries(needs)) {
    for (const other of others) {
      if (!hasOwn(visit.value, key) || hasOwn(visit.value, other)) continue;
      visit.problems.push({ path: [other], message: `is required when ${toJson(key)} is present` });
    }
  }
}

function checkDependentSchemas(visit: Visit, schemas: Record<string, Schema>): void {
  if (!isObject(visit.value)) return;
  for (const [key, schema] of Object.entries(schemas)) {
    if (hasOwn(visit.value, key)) visit.adopt(visit.attempt(schema, visit.value));
  }
}

function checkUnevaluatedProperties(visit: Visit, schema: Schema): void {
  if (!isObject(visit.value)) return;
  const seen = new Set(visit.seen);
  for (const [key, item] of Object.entries(visit.value)) {
    if (!seen.has(key)) visit.descend(key, schema, item);
  }
}

function checkUnevaluatedItems(visit: Visit, schema: Schema): void {
  if (!isList(visit.value)) return;
  const seen = new Set(visit.seen);
  visit.value.forEach((item, index) => {
    if (!seen.has(index)) visit.descend(index, schema, item);
  });
}

function checkRef(visit: Visit, ref: string): void {
  // Remembered, or a recursive union would take exponential time.
  const { run, value } = visit;
  run.memo ??= new Map<string, Map<unknown, Visit>>();
  const visits = run.memo.get(ref) ?? new Map<unknown, Visit>();
  run.memo.set(ref, visits);
  const target = ref === "#" ? run.root : (run.root as Keywords).$defs?.[ref.slice(8)];
  const inner = visits.get(value) ?? visit.attempt(target ?? false, value);
  visits.set(value, inner);
  visit.adopt(inner);
}

function checkAllOf(visit: Visit, schemas: Schema[]): void {
  for (const schema of schemas) visit.adopt(visit.attempt(schema, visit.value));
}

/** How far a value is from an alternative. A wrong type or tag weighs most. */
function distance(attempt: Visit): number {
  let total = 0;
  for (const { path, message, edit } of attempt.problems) {
    if (edit) total += 1;
    else if (path.length === 0 && message.startsWith("must be of type")) total += 1_000_000;
    else if (path.length === 1 && message.startsWith('must be "')) total += 10_000;
    else total += 100;
  }
  return total;
}

/** The alternatives that match. With none, the nearest one's problems are reported. */
function alternatives(visit: Visit, schemas: Schema[]): Visit[] {
  const attempts = schemas.map((schema) => visit.attempt(schema, visit.value));
  const matches = attempts.filter(({ problems }) => problems.length === 0);
  visit.adopt(matches[0] ?? attempts.reduce((a, b) => (distance(b) < distance(a) ? b : a)));
  return matches;
}

function checkAnyOf(visit: Visit, schemas: Schema[]): void {
  for (const match of alternatives(visit, schemas).slice(1)) {
    for (const key of match.seen) visit.seen.push(key);
  }
}

function checkOneOf(visit: Visit, schemas: Schema[]): void {
  if (alternatives(visit, schemas).length > 1) {
    visit.fail("must match exactly one alternative, but matches several");
  }
}

function checkNot(visit: Visit, schema: Schema): void {
  if (visit.attempt(schema, visit.value).problems.length === 0) {
    visit.fail(`must not match ${toJson(schema)}`);
  }
}

function checkIf(visit: Visit, schema: Schema): void {
  const condition = visit.attempt(schema, visit.value);
  const holds = condition.problems.length === 0;
  if (holds) for (const key of condition.seen) visit.seen.push(key);
  visit.adopt(visit.attempt((holds ? visit.schema.then : visit.schema.else) ?? true, visit.value));
}

const RULES: Record<string, (visit: Visit, expected: never) => void> = {
  type: checkType,
  enum: checkEnum,
  const: checkConst,
  minimum: checkMinimum,
  maximum: checkMaximum,
  exclusiveMinimum: checkExclusiveMinimum,
  exclusiveMaximum: checkExclusiveMaximum,
  multipleOf: checkMultipleOf,
  minLength: checkMinLength,
  maxLength: checkMaxLength,
  pattern: checkPattern,
  format: checkFormat,
  prefixItems: checkPrefixItems,
  items: checkItems,
  minItems: checkMinItems,
  maxItems: checkMaxItems,
  uniqueItems: checkUniqueItems,
  contains: checkContains,
  properties: checkProperties,
  patternProperties: checkPatternProperties,
  additionalProperties: checkAdditionalProperties,
  required: checkRequired,
  minProperties: checkMinProperties,
  maxProperties: checkMaxProperties,
  propertyNames: checkPropertyNames,
  dependentRequired: checkDependentRequired,
  dependentSchemas: checkDependentSchemas,
  unevaluatedProperties: checkUnevaluatedProperties,
  unevaluatedItems: checkUnevaluatedItems,
  $ref: checkRef,
  allOf: checkAllOf,
  anyOf: checkAnyOf,
  oneOf: checkOneOf,
  not: checkNot,
  if: checkIf,
};
