// Older drafts and OpenAPI, respelt as 2020-12.

import { isJsonObject, type Json, type JsonObject } from "../support/json.js";

export interface Keyword {
  keyword: string;
  value: Json;
  /** The keyword as it was written, for pointers. */
  written: string;
}

type Warn = (written: string, message: string) => void;

function splitDependencies(value: JsonObject): [string, Json][] {
  const entries = Object.entries(value);
  const required = entries.filter(([, needs]) => Array.isArray(needs));
  const schemas = entries.filter(([, needs]) => !Array.isArray(needs));
  const parts: [string, Json][] = [];
  if (required.length > 0) parts.push(["dependentRequired", Object.fromEntries(required)]);
  if (schemas.length > 0) parts.push(["dependentSchemas", Object.fromEntries(schemas)]);
  return parts;
}

function respell(node: JsonObject, keyword: string, value: Json, warn: Warn): [string, Json][] {
  switch (keyword) {
    case "definitions":
      return [];
    case "id":
      return [["$id", value]];
    case "items":
      return [[Array.isArray(value) ? "prefixItems" : keyword, value]];
    case "additionalItems":
      return Array.isArray(node.items) ? [["items", value]] : [];
    case "dependencies":
      return isJsonObject(value) ? splitDependencies(value) : [[keyword, value]];
    case "minimum":
      return [[node.exclusiveMinimum === true ? "exclusiveMinimum" : keyword, value]];
    case "maximum":
      return [[node.exclusiveMaximum === true ? "exclusiveMaximum" : keyword, value]];
    case "exclusiveMinimum":
    case "exclusiveMaximum":
      return typeof value === "boolean" ? [] : [[keyword, value]];
    case "type": {
      const names = [value].flat();
      return [
        [keyword, node.nullable === true && !names.includes("null") ? [...names, "null"] : value],
      ];
    }
    case "nullable":
      if (value === true && node.type && Array.isArray(node.enum) && !node.enum.includes(null)) {
        warn(keyword, "`nullable` has no effect, because `enum` does not list null");
      }
      return [];
    default:
      return [[keyword, value]];
  }
}

export function modernKeywords(node: JsonObject, warn: Warn): Keyword[] {
  return Object.entries(node).flatMap(([written, original]) =>
    respell(node, written, original, warn).map(([keyword, value]) => ({ keyword, value, written })),
  );
}

/** `nullable` beside a `$ref` or a combinator, where there is no `type` to add null to. */
export function needsNullAlternative(node: JsonObject): boolean {
  return node.nullable === true && node.type === undefined;
}
