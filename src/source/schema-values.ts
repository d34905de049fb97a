// What each value in a YAML schema is meant to be, so that a string's `default: 02134` stays text.

import { dirname, resolve } from "node:path";
import { References } from "../schema/references.js";
import { SufleurError } from "../support/errors.js";
import { isJsonObject, type Json, type JsonObject } from "../support/json.js";
import { valueAt } from "../support/located.js";
import { YAML_EXTENSIONS } from "../support/sole-file.js";
import { extensionAmong, type Files } from "./files.js";
import { parseSchemaYaml } from "./schema-yaml.js";
import type { Expectation } from "./typed-text.js";

export const SCHEMA_EXTENSIONS = [".json", ...YAML_EXTENSIONS];

/** The file that a reference names by a relative path. Any other address is never read. */
export function fileIn(reference: string): string | undefined {
  const [address = ""] = reference.split("#");
  if (/^([a-z][a-z\d+.-]*:|[\\/])/i.test(address) || !extensionAmong(address, SCHEMA_EXTENSIONS))
    return undefined;
  try {
    return decodeURIComponent(address).replaceAll("\\", "/");
  } catch {
    return address;
  }
}

export function fragmentOf(reference: string): string {
  return `#${reference.split("#").slice(1).join("#")}`;
}

interface Document {
  files: Files;
  path: string;
  root: Json;
}

function typesBehind(
  node: JsonObject,
  reference: string,
  from: Document,
  seen: Set<string>,
): Json[] {
  const file = fileIn(reference);
  const path = file === undefined ? from.path : resolve(dirname(from.path), file);
  const address = file === undefined ? reference : fragmentOf(reference);
  if (seen.has(path + address)) return [];
  seen.add(path + address);
  try {
    const root = file === undefined ? from.root : parseSchemaYaml(from.files.text(path)).data.value;
    return typesOf(
      new References(root).resolve(node, address)?.node,
      { ...from, path, root },
      seen,
    );
  } catch (error) {
    // Copying the reference in reports what is wrong with that file.
    if (error instanceof SufleurError) return [];
    throw error;
  }
}

/** The types that a schema names, itself or through its parts and references. */
function typesOf(node: Json | undefined, document: Document, seen = new Set<string>()): Json[] {
  if (!isJsonObject(node)) return [];
  if (node.type !== undefined) return [node.type].flat();
  const parts = [node.allOf, node.anyOf, node.oneOf].flatMap((list) =>
    Array.isArray(list) ? list : [],
  );
  return [
    ...parts.flatMap((part) => typesOf(part, document, seen)),
    ...(typeof node.$ref === "string" ? typesBehind(node, node.$ref, document, seen) : []),
  ];
}

/** A `default`, a `const` and the items of `enum` and `examples` are of their schema's type. */
export function expectedInSchema(document: Document): Expectation {
  return (path) => {
    const [last = "", holder = ""] = path.toReversed();
    if (/^(title|description|pattern)$/.test(last) && holder !== "properties") return "text";
    if (holder === "required") return "text";
    const depth = /^(enum|examples)$/.test(holder) ? 2 : /^(default|const)$/.test(last) ? 1 : 0;
    if (depth === 0) return "number";
    const types = typesOf(valueAt(document.root, path.slice(0, -depth)), document);
    if (types.includes("number") || types.includes("integer")) return "number";
    return types.includes("string") && !types.includes("boolean") ? "text" : undefined;
  };
}
