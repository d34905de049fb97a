// Judges typed-in inputs with the validator that judges replies, as a template would see them.

import { type Defaults, withDefaults } from "../../runtime/typescript/rendering/defaults.js";
import { enter } from "../../runtime/typescript/rendering/scopes.js";
import { toText } from "../../runtime/typescript/shared/to-text.js";
import {
  checkAdditionalProperties,
  checkPatternProperties,
  checkProperties,
  checkRequired,
} from "../../runtime/typescript/validating/object-rules.js";
import { RULES } from "../../runtime/typescript/validating/rule-table.js";
import { type Finding, type Rules, Visit } from "../../runtime/typescript/validating/validator.js";
import { withPatternTimeout } from "../schema/backtracking.js";
import type { Schema } from "../schema/keywords.js";
import { type Field, hasInputDefault, optionsOf, type Shape } from "../schema/shape.js";
import { unique } from "../support/collections.js";
import { isJsonObject, type Json, type JsonObject, mapValues, own } from "../support/json.js";
import type { Location } from "../support/location.js";
import { itemsOf, VALUES } from "./declared.js";
import type { Place } from "./places.js";
import { standInDepths } from "./required.js";
import type { InputUses } from "./uses.js";

export interface GivenInputs {
  values: JsonObject;
  /** Where they can be corrected, as a hint says it. */
  origin: string;
  locationOf?: (path: readonly string[]) => Location;
}

/** No function can be typed into a file, a command line or a page. */
export function canBeTyped({ shape }: Field): boolean {
  return !(shape.kind === "special" && shape.name === "function");
}

/** The names that each object among the inputs may lack, whatever the schema requires. */
class Excuses {
  readonly byObject = new Map<unknown, Set<string>>();
  private readonly uses: InputUses;

  constructor(uses: InputUses) {
    this.uses = uses;
  }

  /** `holders` are the objects on the way to the value, one for each key of its place. */
  note(value: Json, shapes: readonly Shape[], place: Place, holders: readonly JsonObject[]): void {
    const options = shapes.flatMap(optionsOf);
    if (Array.isArray(value)) {
      const items = unique(options.flatMap((option) => itemsOf(option) ?? []));
      for (const item of value) this.note(item, items, place, holders);
    }
    if (!isJsonObject(value)) return;
    const fields = unique(
      options.flatMap((one) => (one.kind === "object" ? one.model.fields : [])),
    );
    const excused = fields.filter((field) => this.mayLack(field, [...place, field.key], holders));
    this.byObject.set(value, new Set(excused.map(({ key }) => key)));
    const values = unique(options.flatMap((option) => (option.kind === "map" ? option.value : [])));
    for (const [key, part] of Object.entries(value)) {
      const named = fields.filter((field) => field.key === key).map(({ shape }) => shape);
      const [inner, step] = named.length > 0 ? [named, key] : [values, VALUES];
      this.note(part, inner, [...place, step], [...holders, value]);
    }
  }

  private mayLack(field: Field, place: Place, holders: readonly JsonObject[]): boolean {
    if (!canBeTyped(field)) return true;
    const depths = hasInputDefault(field)
      ? this.uses.around(place).depths
      : standInDepths(this.uses, place, field);
    return depths.some((depth) => own(holders[depth] ?? {}, field.key) !== undefined);
  }
}

/** A null stands for an input that is left out. */
function orNull(schema: Schema): Schema {
  return { if: { type: "null" }, else: schema };
}

function inputRules({ byObject }: Excuses): Rules {
  return {
    ...RULES,
    // A format only describes an input, and a caller may pass a date for one.
    format: () => undefined,
    required(visit, keys: string[]) {
      checkRequired(
        visit,
        keys.filter((key) => !byObject.get(visit.value)?.has(key)),
      );
    },
    properties(visit, schemas: Record<string, Schema>) {
      const { required = [] } = visit.schema;
      checkProperties(
        visit,
        mapValues(schemas, (one, key) => (required.includes(key) ? one : orNull(one))),
      );
    },
    patternProperties(visit, schemas: Record<string, Schema>) {
      checkPatternProperties(visit, mapValues(schemas, orNull));
    },
    additionalProperties(visit, schema: Schema) {
      checkAdditionalProperties(visit, orNull(schema));
    },
  };
}

/** Where inputs break their schema. */
export function inputFaults(
  {
    schema,
    uses,
    defaults = [],
  }: { schema: Schema; uses: InputUses; defaults: Defaults[] | undefined },
  given: JsonObject,
): Finding[] {
  const fill = withDefaults(({ item }) => item as Json, defaults);
  // A copy, since an alias in YAML can put one object in several places.
  const inputs = JSON.parse(JSON.stringify(fill(enter(undefined, given, 0, 0), toText))) as Json;
  const excuses = new Excuses(uses);
  excuses.note(inputs, [uses.shape], [], []);
  const run = { root: schema, rules: inputRules(excuses) };
  return withPatternTimeout(schema, () => new Visit(schema, inputs, run).problems);
}
