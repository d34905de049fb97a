// An input schema → the rules by which the runtime judges inputs, in a module and in the CLI.

import { type Defaults, withDefaults } from "../../runtime/typescript/rendering/defaults.js";
import { enter } from "../../runtime/typescript/rendering/scopes.js";
import { inputFindings, type InputRules } from "../../runtime/typescript/validating/inputs.js";
import type { Finding } from "../../runtime/typescript/validating/validator.js";
import { withPatternTimeout } from "../schema/backtracking.js";
import { isRule, type Schema, schemaObjects } from "../schema/keywords.js";
import { type Field, hasInputDefault, modelsInOrder, optionsOf } from "../schema/shape.js";
import { unique } from "../support/collections.js";
import type { JsonObject } from "../support/json.js";
import type { Location } from "../support/location.js";
import { typedAt } from "./places.js";
import { standInDepths } from "./required.js";
import type { InputUses } from "./uses.js";

export interface GivenInputs {
  values: JsonObject;
  /** Where they can be corrected, as a hint says it. */
  origin: string;
  locationOf?: (path: readonly string[]) => Location;
}

interface TypedInputs {
  schema: Schema;
  uses: InputUses;
  defaults: Defaults[] | undefined;
}

/** No function can be typed into a file, a command line or a page. */
export function canBeTyped({ shape }: Field): boolean {
  return !optionsOf(shape).some(
    (option) => option.kind === "special" && option.name === "function",
  );
}

/** A format only describes an input, and a caller may pass a date for one. */
function isChecked(keyword: string): boolean {
  return keyword !== "format" && (isRule(keyword) || ["$ref", "$defs", "allOf"].includes(keyword));
}

function forbidsAny(schema: Schema): boolean {
  return schema === false || Object.keys(schema).length > 0;
}

/** The schema without what forbids nothing. */
function checkedSchema(original: Schema): Schema {
  const schema = JSON.parse(JSON.stringify(original)) as Schema;
  const nodes = schemaObjects(schema);
  const tracksKeys = nodes.some((node) => "unevaluatedProperties" in node);
  for (const node of nodes.reverse()) {
    for (const keyword of Object.keys(node))
      if (!isChecked(keyword)) Reflect.deleteProperty(node, keyword);
    if (tracksKeys || forbidsAny(node.additionalProperties ?? true)) continue;
    delete node.additionalProperties;
    const ruled = Object.entries(node.properties ?? {}).filter(([, inner]) => forbidsAny(inner));
    if (ruled.length > 0) node.properties = Object.fromEntries(ruled);
    else delete node.properties;
  }
  return schema;
}

/** The required fields that an object around them may give. */
function standIns(schema: Schema, uses: InputUses): [string, number[]][] {
  const inner = schemaObjects(schema).slice(JSON.stringify(schema).includes('"$ref":"#"') ? 0 : 1);
  const required = new Set(inner.flatMap((node) => node.required ?? []));
  if (required.size === 0) return [];
  return Array.from(uses.places.values()).flatMap(({ place }): [string, number[]][] => {
    if (place.length < 2 || !required.has(place.at(-1) ?? "")) return [];
    const depths = (typedAt(uses.shape, place)?.fields ?? []).flatMap((field) =>
      hasInputDefault(field) ? uses.around(place).depths : standInDepths(uses, place, field),
    );
    return depths.length > 0 ? [[place.join("."), unique(depths)]] : [];
  });
}

export function schemaRules({ schema, uses }: TypedInputs): InputRules {
  const outer = standIns(schema, uses);
  const functions = modelsInOrder(uses.shape)
    .flatMap(({ fields }) => fields.filter((field) => !canBeTyped(field)))
    .map(({ key }) => key);
  return {
    schema: checkedSchema(schema),
    ...(outer.length > 0 && { outer: Object.fromEntries(outer) }),
    ...(functions.length > 0 && { functions: unique(functions) }),
  };
}

/** Where typed-in inputs break their schema. */
export function inputFaults(entrypoint: TypedInputs, given: JsonObject): Finding[] {
  const { schema, defaults = [] } = entrypoint;
  const rules = schemaRules(entrypoint);
  const { item } = withDefaults(defaults)(enter(undefined, given, 0, 0));
  return withPatternTimeout(schema, () => inputFindings(rules, item, rules.functions));
}
