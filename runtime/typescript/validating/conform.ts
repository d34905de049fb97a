// From a JSON value to checked data: validate, repair, fill in defaults.

import { hasOwn, isList, isObject } from "../shared/json-values.js";
import { RULES } from "./rule-table.js";
import {
  type Finding,
  type Key,
  type Rules,
  type Schema,
  type ValidationRun,
  Visit,
  visitOnce,
} from "./validator.js";

function pathText(path: Key[]): string {
  const steps = path.map((key) =>
    typeof key === "string" && /^[A-Za-z_]\w*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`,
  );
  return steps.join("").replace(/^\./, "") || "(root)";
}

export function describeFindings(problems: Finding[], at: Key[]): string {
  const lines = problems
    .slice(0, 10)
    .map(({ path, message }) => `${pathText([...at, ...path])}: ${message}`);
  const more = problems.length > 10 ? `; and ${problems.length - 10} more` : "";
  return Array.from(new Set(lines)).join("; ") + more;
}

export function deepCopy<Value>(value: Value): Value {
  if (isList(value)) return value.map(deepCopy) as Value;
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([k, item]) => [k, deepCopy(item)])) as Value;
}

function edited(value: unknown, findings: Finding[]): unknown {
  const holder = [deepCopy(value)];
  for (const { path, edit } of findings) {
    if (!edit) continue;
    let parent: object = holder;
    let last: Key = 0;
    for (const key of path) [parent, last] = [Reflect.get(parent, last) as object, key];
    if (edit.repair === "null-for-optional") {
      Reflect.deleteProperty(parent, last);
    } else {
      // Not an assignment, which would give a key named `__proto__` a meaning.
      const open = { configurable: true, enumerable: true, writable: true };
      Object.defineProperty(parent, last, { ...open, value: deepCopy(edit.value) });
    }
  }
  return holder[0];
}

/** One repair or default can select another branch of the schema, which may need one more. */
const MAX_ROUNDS = 4;

/** In place of `properties`: notes the whole schema of each absent property. */
function noteAbsent(visit: Visit, schemas: Record<string, Schema>): void {
  if (!isObject(visit.value)) return;
  for (const [key, schema] of Object.entries(schemas)) {
    if (hasOwn(visit.value, key)) visit.descend(key, schema, visit.value[key]);
    else visit.absences.push({ path: [key], message: "", edit: { repair: "", value: schema } });
  }
}

/** The defaults that fit the type, which knows of no condition and no rule between properties. */
function typedDefaults(schema: Schema, value: unknown, root: Schema): Finding[] {
  const kept = Object.entries(RULES).filter(([keyword]) => !/^(if|dependentSchemas)/.test(keyword));
  const rules: Rules = { ...Object.fromEntries(kept), properties: noteAbsent };
  const absent = new Map<string, { path: Key[]; allOf: Schema[] }>();
  for (const { path, edit } of new Visit(schema, value, { root, rules }).absences) {
    const allOf = [...(absent.get(pathText(path))?.allOf ?? []), edit?.value as Schema];
    absent.set(pathText(path), { path, allOf });
  }
  return Array.from(absent.values()).flatMap(({ path, allOf }) => {
    const fits = (fill: unknown): boolean =>
      allOf.every((one) => new Visit(one, fill, { root, rules }).problems.length === 0);
    const fill = allOf
      .map((one) => (typeof one === "object" ? one.default : undefined))
      .find((one) => one !== undefined && fits(one));
    return fill === undefined ? [] : [{ path, message: "", edit: { repair: "", value: fill } }];
  });
}

/** `doubts` are the keys that look like another spelling of an absent property. */
export type Verdict =
  { error: string; reason?: string } | { data: unknown; repairs: string[]; doubts: Finding[] };

/** For a part of a value, `run` has the whole schema and `at` is the part's path. */
export function conform(
  schema: Schema,
  value: unknown,
  strict: boolean,
  run: ValidationRun = { root: schema, rules: RULES },
  at: Key[] = [],
): Verdict {
  const check = (subject: unknown): Visit => new Visit(schema, subject, run);
  let visit = visitOnce(schema, value, run);
  const repairs: string[] = [];
  for (let round = 0; round < MAX_ROUNDS && !strict; round++) {
    if (!visit.problems.some(({ edit }) => edit)) break;
    for (const { edit } of visit.problems) {
      if (edit && !repairs.includes(edit.repair)) repairs.push(edit.repair);
    }
    visit = check(edited(visit.value, visit.problems));
  }
  if (visit.problems.length > 0) return { error: describeFindings(visit.problems, at) };
  const doubts = visit.absences.filter(({ edit }) => !edit);
  for (let round = 0; round < MAX_ROUNDS && visit.absences.some(({ edit }) => edit); round++) {
    const filled = check(edited(visit.value, visit.absences));
    if (filled.problems.length > 0) {
      return {
        data: edited(visit.value, typedDefaults(schema, visit.value, run.root)),
        repairs,
        doubts,
      };
    }
    visit = filled;
  }
  return { data: visit.value, repairs, doubts };
}
