// Keywords that apply other schemas to the same value.

import { fingerprint } from "../shared/json-values.js";
import { toJson } from "../shared/to-text.js";
import { type Finding, refTargetIn, type Schema, type Visit, visitOnce } from "./validator.js";

function distinctFindings(findings: Finding[]): Finding[] {
  if (findings.length < 2) return findings;
  const keyOf = ({ path, message, edit }: Finding): string =>
    JSON.stringify([path, message, edit && fingerprint(edit.value)]);
  return Array.from(new Map(findings.map((one) => [keyOf(one), one])).values());
}

export function checkRef(visit: Visit, ref: string): void {
  // Remembered, or a recursive union would take exponential time.
  visit.adopt(visitOnce(refTargetIn(visit.run.root, ref), visit.value, visit.run));
  // Two rules that lead to the same member would double its findings at each level.
  visit.problems = distinctFindings(visit.problems);
  visit.absences = distinctFindings(visit.absences);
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

function labelsWanted({ problems }: Visit): Map<string, string> {
  const wanted = problems.filter(({ message }) => message.startsWith('must be "')).reverse();
  return new Map(
    wanted.map(({ path, message }) => [JSON.stringify(path), message.slice("must be ".length)]),
  );
}

/** Where each alternative wants a label of its own, the message names them all. */
function messageAmong({ path, message }: Finding, wanted: Map<string, string>[]): string {
  const labels = wanted.map((one) => one.get(JSON.stringify(path)));
  const isTag = message.startsWith('must be "') && labels.length > 1 && labels.every(Boolean);
  return isTag ? `must be ${Array.from(new Set(labels)).join(" or ")}` : message;
}

/** Reports the nearest alternative's problems. If another is as near, a repair would be a guess. */
function failAsNearest(visit: Visit, attempts: Visit[]): void {
  const nearest = attempts.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  const edits = ({ problems }: Visit): string =>
    fingerprint(problems.flatMap(({ path, edit }) => (edit ? [[path, edit.value]] : [])));
  const isGuess = attempts.some(
    (other) => distance(other) === distance(nearest) && edits(other) !== edits(nearest),
  );
  const wanted = attempts.filter((attempt) => distance(attempt) < 1_000_000).map(labelsWanted);
  for (const problem of nearest.problems) {
    const message = messageAmong(problem, wanted);
    visit.problems.push({ ...problem, message, edit: isGuess ? undefined : problem.edit });
  }
  for (const key of nearest.seen) visit.seen.push(key);
}

/** The alternatives that match. The one that names most of the value's keys gives the defaults. */
function alternatives(visit: Visit, schemas: Schema[]): Visit[] {
  const attempts = schemas.map((schema) => visit.attempt(schema, visit.value));
  const matches = attempts.filter(({ problems }) => problems.length === 0);
  const [best, ...others] = matches.sort((a, b) => new Set(b.seen).size - new Set(a.seen).size);
  if (best) visit.adopt(best);
  else failAsNearest(visit, attempts);
  for (const other of others) for (const key of other.seen) visit.seen.push(key);
  return matches;
}

export function checkAnyOf(visit: Visit, schemas: Schema[]): void {
  alternatives(visit, schemas);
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
