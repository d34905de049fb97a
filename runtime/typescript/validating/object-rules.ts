// Keywords for objects.

import { type Fields, hasOwn, isObject } from "../shared/json-values.js";
import { toJson } from "../shared/to-text.js";
import { misspeltKeys } from "./respelling.js";
import type { Schema, Visit } from "./validator.js";
import { counted, matchesPattern } from "./value-rules.js";

function noteMisspeltKeys(visit: Visit, value: Fields, schemas: Record<string, Schema>): void {
  const unknown = Object.keys(value).filter((key) => !hasOwn(schemas, key));
  const absent = Object.keys(schemas).filter(
    (key) => !hasOwn(value, key) && schemas[key] !== false,
  );
  for (const [key, name] of misspeltKeys(unknown, absent)) {
    visit.absences.push({ path: [key], message: `must be spelt ${toJson(name)}` });
  }
}

export function checkProperties(visit: Visit, schemas: Record<string, Schema>): void {
  if (!isObject(visit.value)) return;
  let given = 0;
  let isWhole = true;
  for (const key in schemas) {
    const schema = schemas[key] ?? true;
    if (hasOwn(visit.value, key)) {
      visit.descend(key, schema, visit.value[key]);
      given++;
      continue;
    }
    isWhole = false;
    if (typeof schema === "object" && schema.default !== undefined) {
      visit.absences.push({
        path: [key],
        message: "",
        edit: { repair: "", value: schema.default },
      });
    }
  }
  if (!isWhole && Object.keys(visit.value).length > given)
    noteMisspeltKeys(visit, visit.value, schemas);
}

export function checkPatternProperties(visit: Visit, schemas: Record<string, Schema>): void {
  if (!isObject(visit.value)) return;
  for (const [pattern, schema] of Object.entries(schemas)) {
    for (const [key, item] of Object.entries(visit.value)) {
      if (matchesPattern(pattern, key)) visit.descend(key, schema, item);
    }
  }
}

export function checkAdditionalProperties(visit: Visit, schema: Schema): void {
  if (!isObject(visit.value)) return;
  const { properties = {}, patternProperties = {} } = visit.schema;
  for (const key of Object.keys(visit.value)) {
    if (hasOwn(properties, key)) continue;
    if (Object.keys(patternProperties).some((pattern) => matchesPattern(pattern, key))) continue;
    visit.descend(key, schema, visit.value[key]);
  }
}

export function checkRequired(visit: Visit, keys: string[]): void {
  if (!isObject(visit.value)) return;
  for (const key of keys) {
    if (!hasOwn(visit.value, key)) visit.problems.push({ path: [key], message: "is required" });
  }
}

export function checkMinProperties(visit: Visit, limit: number): void {
  if (isObject(visit.value) && Object.keys(visit.value).length < limit) {
    visit.fail(`must have at least ${counted(limit, "property", "properties")}`);
  }
}

export function checkMaxProperties(visit: Visit, limit: number): void {
  if (isObject(visit.value) && Object.keys(visit.value).length > limit) {
    visit.fail(`must have at most ${counted(limit, "property", "properties")}`);
  }
}

export function checkPropertyNames(visit: Visit, schema: Schema): void {
  if (!isObject(visit.value)) return;
  for (const key of Object.keys(visit.value)) {
    for (const { message } of visit.attempt(schema, key).problems) {
      visit.problems.push({ path: [key], message: `its name ${message}` });
    }
  }
}

export function checkDependentRequired(visit: Visit, needs: Record<string, string[]>): void {
  if (!isObject(visit.value)) return;
  for (const [key, others] of Object.entries(needs)) {
    for (const other of others) {
      if (!hasOwn(visit.value, key) || hasOwn(visit.value, other)) continue;
      visit.problems.push({ path: [other], message: `is required when ${toJson(key)} is present` });
    }
  }
}

export function checkDependentSchemas(visit: Visit, schemas: Record<string, Schema>): void {
  if (!isObject(visit.value)) return;
  for (const [key, schema] of Object.entries(schemas)) {
    if (hasOwn(visit.value, key)) visit.adopt(visit.attempt(schema, visit.value));
  }
}

export function checkUnevaluatedProperties(visit: Visit, schema: Schema): void {
  if (!isObject(visit.value)) return;
  const seen = new Set(visit.seen);
  for (const [key, item] of Object.entries(visit.value)) {
    if (!seen.has(key)) visit.descend(key, schema, item);
  }
}
