// Fits a schema that is no prompt's to Anthropic, since a released helper takes any schema.

import { type Fields, hasOwn, isList, isObject } from "../shared/json-values.js";
import { toJson } from "../shared/to-text.js";

/** What Anthropic has no way to enforce. */
class Unenforceable extends Error {}

const ANTHROPIC_FORMATS = /^(date(-time)?|time|duration|email|hostname|uri|ipv[46]|uuid)$/;

/** Backreferences, lookaround, word boundaries, Unicode classes and large counts. */
const INTRICATE_PATTERN = /\\[bBpPk1-9]|\(\?[^:]|[{,]\d{3,}[,}]/;

function isTaken(keyword: string, value: unknown): boolean {
  if (keyword === "pattern") return !INTRICATE_PATTERN.test(String(value));
  if (keyword === "format") return ANTHROPIC_FORMATS.test(String(value));
  if (keyword === "minItems") return Number(value) <= 1;
  if (keyword === "enum" || keyword === "const")
    return (keyword === "enum" && isList(value) ? value : [value]).every(
      (one) => Object(one) !== one,
    );
  return /^(type|title|description|default|required)$/.test(keyword);
}

function joinedSchemas(base: Fields, more: Fields): Fields {
  const all = { ...base, ...more };
  const [first, second] = [base["properties"], more["properties"]];
  if (isObject(first) && isObject(second)) {
    const shared = Object.keys(first).filter((key) => hasOwn(second, key));
    const both = shared.map((key) => [key, { allOf: [first[key], second[key]] }] as const);
    all["properties"] = { ...first, ...second, ...Object.fromEntries(both) };
  }
  if (base["required"] && more["required"])
    all["required"] = Array.from(new Set([base["required"], more["required"]].flat()));
  return all;
}

/** The schema without `$ref` and `allOf` at its top. `trail` gains each reference. */
function inlined(schema: unknown, root: unknown, trail: string[]): Fields {
  const { $ref, allOf, ...rest } = isObject(schema) ? schema : {};
  const parts = isList(allOf) ? [...allOf] : [];
  if (typeof $ref === "string") {
    if (trail.includes($ref)) throw new Unenforceable("it holds itself");
    const keys = $ref.split("/").map((key) => key.replace(/~1/g, "/").replace(/~0/g, "~"));
    const start = keys.shift() === "#" ? root : undefined;
    parts.push(keys.reduce((node, key) => (Object(node) as Fields)[key], start));
    trail.push($ref);
  }
  const above = [...trail];
  const whole = parts.reduce<Fields>((all, part) => {
    const own = [...above];
    const joined = joinedSchemas(all, inlined(part, root, own));
    trail.push(...own.slice(above.length));
    return joined;
  }, {});
  return joinedSchemas(whole, rest);
}

interface Tally {
  optional: number;
  unions: number;
}

function fitted(schema: unknown, root: unknown, above: string[], tally: Tally): Fields {
  const trail = [...above];
  const { anyOf, oneOf, nullable, ...node } = inlined(schema, root, trail);
  const fit = (inner: unknown): Fields => fitted(inner, root, trail, tally);
  const options =
    nullable === true ? [{ ...node, anyOf, oneOf }, { type: "null" }] : (anyOf ?? oneOf);
  if (isList(options)) {
    const { description, ...base } = node;
    const fittedOptions = options.map((option) =>
      fit(nullable ? option : { allOf: [base, option] }),
    );
    return { anyOf: fittedOptions, ...(description !== undefined && { description }) };
  }
  const { properties, additionalProperties, items, ...rest } = node;
  const types = [rest["type"] ?? (properties ? "object" : items ? "array" : [])].flat();
  const entries = Object.entries(rest).filter(([keyword]) => !/^(\$|definitions$)/.test(keyword));
  const result = Object.fromEntries(entries.filter((entry) => isTaken(...entry)));
  if (!hasOwn(result, "enum") && !hasOwn(result, "const")) {
    if (types.length === 0) throw new Unenforceable("a part of it has no type");
    result["type"] ??= types[0];
  }
  if (types.includes("array")) {
    if (rest["prefixItems"]) throw new Unenforceable("it holds a tuple");
    result["items"] = fit(items);
  }
  if (types.includes("object")) {
    const members = Object.entries(isObject(properties) ? properties : {});
    const required = [rest["required"] ?? []].flat();
    const isClosable = members.length > 0 && !additionalProperties;
    const isListed = required.every((key) => members.some(([name]) => name === key));
    if (rest["patternProperties"] || !isListed || !(isClosable || additionalProperties === false))
      throw new Unenforceable("it holds a map");
    const written = members.map(([key, inner]) => [key, fit(inner)] as const);
    tally.optional += members.length - required.length;
    tally.unions += written.filter(([, one]) => hasOwn(one, "anyOf") || isList(one["type"])).length;
    Object.assign(result, { properties: Object.fromEntries(written), additionalProperties: false });
  } else delete result["required"];
  const unsaid = entries.filter((entry) => !isTaken(...entry));
  if (unsaid.length > 0) {
    const rules = `{${unsaid.map(([keyword, value]) => `${keyword}: ${toJson(value)}`).join(", ")}}`;
    result["description"] = [result["description"], rules].filter(Boolean).join("\n\n");
  }
  return result;
}

export type Fitted = { schema: Fields } | { obstacle: string };

export function fittedToAnthropic(schema: Fields): Fitted {
  const tally = { optional: 0, unions: 0 };
  try {
    const result = fitted(schema, schema, ["#"], tally);
    if (tally.optional <= 24 && tally.unions <= 16) return { schema: result };
    return { obstacle: "it has too many optional or union-typed properties" };
  } catch (error) {
    if (error instanceof Unenforceable) return { obstacle: error.message };
    throw error;
  }
}
