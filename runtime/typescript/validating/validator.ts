// The core of the JSON Schema validator.

import { hasOwn } from "../shared/json-values.js";

/** The keywords that one rule reads on behalf of another. */
export interface Keywords {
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

export function refTargetIn(root: Schema, ref: string): Schema {
  return ref === "#" ? root : ((root as Keywords).$defs?.[ref.slice("#/$defs/".length)] ?? false);
}

export type Key = string | number;

/** A change to a reply: a named repair, or a default to fill in. */
export interface Edit {
  repair: string;
  value: unknown;
}

export interface Finding {
  path: Key[];
  message: string;
  edit?: Edit | undefined;
}

export type Rules = Record<string, (visit: Visit, expected: never) => void>;

/** What visits share. */
export interface ValidationRun {
  root: Schema;
  rules: Rules;
  /** Reads the JSON inside a string, where that is a repair. */
  decode?: (text: string) => Edit | undefined;
  /** Some of the visits, by their schemas and values. */
  memo?: Map<Schema, Map<unknown, Visit>>;
}

/** One value, checked against one schema. */
export class Visit {
  readonly schema: Keywords;
  readonly value: unknown;
  readonly run: ValidationRun;
  problems: Finding[] = [];
  /** For absent properties: a default to fill in or, with no edit, a key that may mean one. */
  absences: Finding[] = [];
  /** The keys that a rule has looked at, which the `unevaluated` keywords leave alone. */
  readonly seen: Key[] = [];

  constructor(schema: Schema, value: unknown, run: ValidationRun) {
    this.schema = typeof schema === "boolean" ? {} : schema;
    this.value = value;
    this.run = run;
    if (schema === false) this.fail("is not allowed");
    for (const keyword in this.schema) run.rules[keyword]?.(this, this.schema[keyword] as never);
  }

  fail(message: string, edit?: Edit): void {
    this.problems.push({ path: [], message, edit });
  }

  attempt(schema: Schema, value: unknown): Visit {
    return new Visit(schema, value, this.run);
  }

  adopt(other: Visit): void {
    for (const problem of other.problems) this.problems.push(problem);
    for (const one of other.absences) this.absences.push(one);
    for (const key of other.seen) this.seen.push(key);
  }

  descend(key: Key, schema: Schema, value: unknown): void {
    const inner = this.run.memo?.get(schema)?.get(value) ?? new Visit(schema, value, this.run);
    this.seen.push(key);
    for (const { path, message, edit } of inner.problems) {
      const { properties = {}, required = [] } = this.schema;
      const isOptional =
        typeof key === "string" && hasOwn(properties, key) && !required.includes(key);
      const drop = value === null && isOptional && { repair: "null-for-optional", value };
      this.problems.push({ path: [key, ...path], message, edit: drop || edit });
    }
    for (const one of inner.absences) this.absences.push({ ...one, path: [key, ...one.path] });
  }
}

export function visitOnce(schema: Schema, value: unknown, run: ValidationRun): Visit {
  run.memo ??= new Map<Schema, Map<unknown, Visit>>();
  const visits = run.memo.get(schema) ?? new Map<unknown, Visit>();
  run.memo.set(schema, visits);
  const visit = visits.get(value) ?? new Visit(schema, value, run);
  visits.set(value, visit);
  return visit;
}
