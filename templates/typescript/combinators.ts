// Keywords that apply other schemas to the same value.

import { toJson } from "./values.js";
import type { Keywords, Schema, Visit } from "./visit.js";

export function checkRef(visit: Visit, ref: string): void {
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

export function checkAllOf(visit: Visit, schemas: Schema[]): void {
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

export function checkAnyOf(visit: Visit, schemas: Schema[]): void {
  for (const match of alternatives(visit, schemas).slice(1)) {
    for (const key of match.seen) visit.seen.push(key);
  }
}

export function checkOneOf(visit: Visit, schemas: Schema[]): void {
  if (alternatives(visit, schemas).length > 1) {
    visit.fail("must match exactly one alternative, but matches several");
  }
}

export function checkNot(visit: Visit, schema: Schema): void {
  if (visit.attempt(schema, visit.value).problems.length === 0) {
    visit.fail(`must not match ${toJson(schema)}`);
  }
}

export function checkIf(visit: Visit, schema: Schema): void {
  const condition = visit.attempt(schema, visit.value);
  const holds = condition.problems.length === 0;
  if (holds) for (const key of condition.seen) visit.seen.push(key);
  visit.adopt(visit.attempt((holds ? visit.schema.then : visit.schema.else) ?? true, visit.value));
}
