// A normalised schema → its form.

import { hasType, matchesPattern } from "../../runtime/typescript/validating/value-rules.js";
import {
  commonTypes,
  commonValues,
  flatten,
  hasRules,
  prefixLength,
  schemasOfItem,
  schemasOfOtherKeys,
  unionToSplit,
} from "../schema/conjunction.js";
import { DEFS, isRule, type Schema, type SchemaObject, type TypeName } from "../schema/keywords.js";
import type { Literal } from "../schema/shape.js";
import { identities, unique } from "../support/collections.js";
import { type Json, own } from "../support/json.js";
import { type Body, type Form, formsUnder, type Place, type Property } from "./form.js";
import { invitesOtherKeys, notesOf, rulesOf } from "./leftovers.js";

/** Alternatives beside other alternatives multiply. Past this many forms they are only described. */
const BUDGET = 20_000;

/** The schemas that one value must satisfy, less the unions that have been split. */
interface Conjunction {
  parts: SchemaObject[];
  split: readonly Schema[][];
}

function isScalar(value: Json): value is Literal | null {
  return value === null || typeof value !== "object";
}

/** Nobody who writes `properties` and no `type` wants a string back. */
function impliedTypes(parts: readonly SchemaObject[]): TypeName[] | undefined {
  if (parts.some(({ properties }) => properties)) return ["object"];
  return parts.some(({ items, prefixItems }) => items ?? prefixItems) ? ["array"] : undefined;
}

function schemasOfKey(part: SchemaObject, key: string): Schema[] {
  const named = own(part.properties ?? {}, key);
  const matched = Object.entries(part.patternProperties ?? {}).flatMap(([pattern, schema]) =>
    matchesPattern(pattern, key) ? [schema] : [],
  );
  if (named !== undefined) return [named, ...matched];
  return matched.length > 0 ? matched : [part.additionalProperties ?? true];
}

function blank(path: string, name: string): Form {
  return { body: { kind: "any" }, rules: {}, notes: {}, path, name };
}

class FormBuilder {
  private readonly root: Schema;
  private readonly idOf = identities();
  private readonly forms = new Map<string, Form>();
  private readonly unfinished: (() => void)[] = [];

  constructor(root: Schema) {
    this.root = root;
  }

  run(): Place {
    const place = this.place([this.root], "");
    for (const finish of this.unfinished) finish();
    return place;
  }

  private place(schemas: readonly Schema[], path: string, outer?: Conjunction): Place {
    const written = flatten(this.root, schemas);
    if (!written) return { form: { ...blank(path, ""), body: { kind: "never" } }, notes: {} };
    const ruling = written.filter(hasRules);
    const parts = unique([...(outer?.parts ?? []), ...ruling]);
    const split = outer?.split ?? [];
    const notes = notesOf(written.filter((part) => !ruling.includes(part)));
    const key = `${parts.map(this.idOf).join()}|${split.map(this.idOf).join()}`;
    const known = parts.length > 0 ? this.forms.get(key) : undefined;
    if (known) return { form: known, notes };
    const ref = written.find(({ $ref }) => $ref?.startsWith(DEFS))?.$ref;
    const form = blank(path, ref?.slice(DEFS.length) ?? /\w+(?=\W*$)/.exec(path)?.[0] ?? "Root");
    form.notes = notesOf(ruling);
    this.forms.set(key, form);
    this.unfinished.push(() => {
      this.fill(form, { parts, split });
    });
    return { form, notes };
  }

  private fill(form: Form, conjunction: Conjunction): void {
    const { parts, split } = conjunction;
    const types = commonTypes(parts) ?? impliedTypes(parts);
    const values = commonValues(parts)?.filter(
      (value) => types?.some((type) => hasType(value, type)) ?? true,
    );
    const maySplit = !values && this.forms.size <= BUDGET;
    const union = maySplit ? unionToSplit(this.root, parts, split) : undefined;
    if (union) {
      const isAlone = parts.every((part) =>
        Object.keys(part).every((keyword) => part[keyword] === union || !isRule(keyword)),
      );
      const outer = isAlone ? undefined : { parts, split: [...split, union] };
      const options = union.map((option) => this.place([option], form.path, outer));
      form.body = { kind: "union", options };
    } else if (values?.every(isScalar)) {
      form.body = { kind: "enum", values: unique(values) };
      form.rules = rulesOf(this.root, parts, split, "enum");
    } else if (values || !types) {
      form.rules = rulesOf(this.root, parts, split, "any");
    } else if (types.length === 1) {
      for (const type of types) this.fillAs(type, form, conjunction);
    } else {
      const options = types.map((type) => {
        const option = blank(form.path, form.name);
        this.fillAs(type, option, conjunction);
        return { form: option, notes: {} };
      });
      form.body = { kind: "union", options };
    }
  }

  private fillAs(type: TypeName, form: Form, conjunction: Conjunction): void {
    form.rules = rulesOf(this.root, conjunction.parts, conjunction.split, type);
    if (type === "object") form.body = this.object(conjunction, form.path);
    else if (type === "array") form.body = this.array(conjunction, form);
    else form.body = { kind: type };
  }

  private array({ parts }: Conjunction, { path, rules }: Form): Body {
    const length = prefixLength(parts);
    const at = (index: number, step: string): Place =>
      this.place(schemasOfItem(parts, index), path + step);
    const isFull =
      Number(rules.maxItems ?? Infinity) <= length ||
      parts.some(({ unevaluatedItems, items }) => unevaluatedItems === false && !items && length);
    return {
      kind: "array",
      leading: Array.from({ length }, (_, index) => at(index, `[${index}]`)),
      rest: isFull ? undefined : at(length, "[]"),
    };
  }

  private object({ parts, split }: Conjunction, path: string): Body {
    const required = new Set(parts.flatMap((part) => part.required ?? []));
    const keys = unique([
      ...parts.flatMap(({ properties = {} }) => Object.keys(properties)),
      ...required,
    ]);
    const properties = keys.map((key): Property => {
      const schemas = parts.flatMap((part) => schemasOfKey(part, key));
      return {
        ...this.place(schemas, path ? `${path}.${key}` : key),
        key,
        required: required.has(key),
        hasDefault: schemas.some((one) => typeof one === "object" && one.default !== undefined),
      };
    });
    const others = schemasOfOtherKeys(parts);
    const isOpen = !others.includes(false) && invitesOtherKeys(this.root, parts, split, keys);
    return {
      kind: "object",
      properties,
      others: isOpen ? this.place(others, `${path}.*`) : undefined,
    };
  }
}

function isPossible({ form }: Place): boolean {
  return form.body.kind !== "never";
}

/** The body without its parts that no value can fit. */
function possiblePart(body: Body): Body {
  switch (body.kind) {
    case "enum":
      return body.values.length > 0 ? body : { kind: "never" };
    case "union":
      return body.options.some(isPossible)
        ? { ...body, options: body.options.filter(isPossible) }
        : { kind: "never" };
    case "array": {
      const end = body.leading.findIndex((place) => !isPossible(place));
      if (end >= 0) return { ...body, leading: body.leading.slice(0, end), rest: undefined };
      return body.rest && !isPossible(body.rest) ? { ...body, rest: undefined } : body;
    }
    case "object":
      if (body.properties.some((one) => one.required && !isPossible(one))) return { kind: "never" };
      return {
        ...body,
        properties: body.properties.filter(isPossible),
        others: body.others && isPossible(body.others) ? body.others : undefined,
      };
    default:
      return body;
  }
}

export function buildForm(schema: Schema): Place {
  const root = new FormBuilder(schema).run();
  const forms = formsUnder(root.form).reverse();
  const impossible = (): number => forms.filter(({ body }) => body.kind === "never").length;
  for (let before = -1; before !== impossible();) {
    before = impossible();
    for (const form of forms) form.body = possiblePart(form.body);
  }
  return root;
}
