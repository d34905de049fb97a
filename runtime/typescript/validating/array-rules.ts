// Keywords for arrays.

import { fingerprint, isList } from "../shared/json-values.js";
import { toJson } from "../shared/to-text.js";
import type { Schema, Visit } from "./validator.js";
import { counted } from "./value-rules.js";

export function checkPrefixItems(visit: Visit, schemas: Schema[]): void {
  const { value } = visit;
  if (!isList(value)) return;
  schemas.slice(0, value.length).forEach((schema, index) => {
    visit.descend(index, schema, value[index]);
  });
}

export function checkItems(visit: Visit, schema: Schema): void {
  if (!isList(visit.value)) return;
  for (let index = visit.schema.prefixItems?.length ?? 0; index < visit.value.length; index++) {
    visit.descend(index, schema, visit.value[index]);
  }
}

export function checkMinItems(visit: Visit, limit: number): void {
  if (isList(visit.value) && visit.value.length < limit) {
    visit.fail(`must have at least ${counted(limit, "item", "items")}`);
  }
}

export function checkMaxItems(visit: Visit, limit: number): void {
  if (isList(visit.value) && visit.value.length > limit) {
    visit.fail(`must have at most ${counted(limit, "item", "items")}`);
  }
}

export function checkUniqueItems(visit: Visit, unique: boolean): void {
  const { value } = visit;
  if (unique && isList(value) && new Set(value.map(fingerprint)).size < value.length) {
    visit.fail("must not have duplicate items");
  }
}

export function checkContains(visit: Visit, schema: Schema): void {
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

export function checkUnevaluatedItems(visit: Visit, schema: Schema): void {
  if (!isList(visit.value)) return;
  const seen = new Set(visit.seen);
  visit.value.forEach((item, index) => {
    if (!seen.has(index)) visit.descend(index, schema, item);
  });
}
