// A schema → what one API is sent for it, and how to undo that in a reply.

import type { Undo } from "../../runtime/typescript/parsing/undo.js";
import type { Api } from "../prompt/apis.js";
import type { Schema } from "../schema/keywords.js";
import { getOrCreate, nodesInCycles } from "../support/collections.js";
import type { JsonObject } from "../support/json.js";
import { ambiguousNull, nullMapOf } from "./absences.js";
import { ANTHROPIC, GEMINI, OPENAI, UNENFORCED } from "./dialects.js";
import {
  type Form,
  formsIn,
  formsUnder,
  mention,
  type Place,
  recursiveForms,
  takesNull,
} from "./form.js";
import { buildForm } from "./form-builder.js";
import { writeSchema } from "./schema-writer.js";
import { excessOnAnthropic, excessOnOpenai } from "./sizes.js";

/** An output must stay unwrapped where `parse_output` reads the reply, as that undoes nothing. */
type Purpose = "output" | "unwrapped output" | "tool";

/** Why a provider cannot enforce a schema. */
export interface Obstacle {
  cause: string;
  hint: string;
  isSize?: true;
}

export interface Adapted {
  schema: JsonObject;
  undo: Undo;
  /** Undefined where the provider enforces `schema`. */
  obstacle: Obstacle | undefined;
}

/** What Anthropic enforces in the same request already. */
export interface Neighbours {
  schemas: JsonObject[];
  tools: number;
}

const PRESENCE_RULE =
  /^(m(in|ax)Properties|dependent(Required|Schemas)|(all|any|one)Of|not|if|propertyNames)$/;

/** A key that the schema has no use for, so that a wrapper cannot be taken for the answer. */
function wrapperKey(schema: Schema): string {
  const text = JSON.stringify(schema).toLowerCase();
  let key = "value";
  for (let suffix = 2; text.includes(`"${key}"`); suffix++) key = `value${suffix}`;
  return key;
}

function wrapped(place: Place, key: string): Place {
  const properties = [{ ...place, key, required: true, hasDefault: false }];
  const body = { kind: "object", properties, others: undefined } as const;
  return { form: { body, rules: {}, notes: {}, path: "", name: "Root" }, notes: {} };
}

function openness(root: Form): Obstacle | undefined {
  for (const form of formsUnder(root)) {
    const { body } = form;
    if (body.kind === "object" && body.others) {
      return body.properties.length > 0
        ? {
            cause: `${mention(form)} takes properties that it does not list`,
            hint: "list them all under `properties`",
          }
        : {
            cause: `${mention(form)} is a map`,
            hint: "use a list of objects with a key and a value",
          };
    }
    if (body.kind === "any")
      return {
        cause: `${mention(form)} has no type that can be enforced`,
        hint: "give it a `type`",
      };
    if (body.kind === "never") return { cause: "no value fits it", hint: "correct the schema" };
  }
  return undefined;
}

/** Where writing null for an absent property would change what a value says. */
function nullObstacle(root: Form, purpose: Purpose): Obstacle | undefined {
  for (const { body, rules } of formsUnder(root)) {
    const countsKeys = Object.keys(rules).some((keyword) => PRESENCE_RULE.test(keyword));
    // A tool may leave a field alone for one and clear it for the other.
    const lost = (body.kind === "object" ? body.properties : []).find(
      ({ required, hasDefault, form }) =>
        !required && takesNull(form) && (countsKeys || (purpose === "tool" && !hasDefault)),
    );
    if (lost) {
      return {
        cause: `${mention(lost.form)} can be absent or null, and strict mode cannot say both`,
        hint: countsKeys ? "do not let it be null" : "require it, or give it `default: null`",
      };
    }
  }
  const ambiguous = ambiguousNull(root);
  return (
    ambiguous && {
      cause: `${mention(ambiguous)} is optional in one alternative and nullable in another`,
      hint: "give each alternative a required `const` property",
    }
  );
}

function recursion(forms: ReadonlySet<Form>): Obstacle | undefined {
  const form = Array.from(forms).at(-1);
  return form && { cause: `${mention(form)} holds itself`, hint: "write out a fixed depth" };
}

function tooLarge(excess: string | undefined): Obstacle | undefined {
  return excess
    ? { cause: `it comes to ${excess}`, hint: "make the schema smaller", isSize: true }
    : undefined;
}

/** A form is the same for every API, and nothing changes it. */
const FORMS = new WeakMap<object, Place>();

function rootOf(schema: Schema, purpose: Purpose): Place {
  if (typeof schema === "boolean") return buildForm(schema);
  // For a tool, an empty `properties` is the usual way to say that it takes no arguments.
  const isBare =
    purpose === "tool" &&
    Object.keys(schema.properties ?? { some: true }).length === 0 &&
    Object.keys(schema).every((keyword) =>
      /^(type|properties|required|description|title|\$schema)$/.test(keyword),
    ) &&
    !schema.required?.length;
  if (isBare) return buildForm({ ...schema, additionalProperties: false });
  return getOrCreate(FORMS, schema, () => buildForm(schema));
}

export function adaptSchema(
  original: Schema,
  api: Api,
  purpose: Purpose,
  neighbours: Neighbours = { schemas: [], tools: 0 },
): Adapted {
  const answer = rootOf(original, purpose);
  const takesAnyRoot = purpose === "unwrapped output" || (api === "gemini" && purpose === "output");
  const wrapper =
    answer.form.body.kind === "object" || takesAnyRoot ? undefined : wrapperKey(original);
  const root = wrapper === undefined ? answer : wrapped(answer, wrapper);
  const undo: Undo = wrapper === undefined ? {} : { wrapper };
  const strict = writeSchema(
    root,
    api === "gemini" ? GEMINI : api === "anthropic" ? ANTHROPIC : OPENAI,
  );

  let obstacle: Obstacle | undefined;
  if (api === "gemini") {
    // A cycle through a property is given an exit. Any other cannot have one.
    const withoutProperties = (form: Form): Form[] =>
      form.body.kind !== "object" ? formsIn(form) : form.body.others ? [form.body.others.form] : [];
    obstacle = recursion(nodesInCycles(formsUnder(answer.form), withoutProperties));
  } else if (api === "anthropic") {
    const tools = neighbours.tools + Number(purpose === "tool");
    obstacle =
      openness(answer.form) ??
      recursion(recursiveForms(answer.form)) ??
      tooLarge(excessOnAnthropic([...neighbours.schemas, strict], tools));
  } else {
    obstacle =
      openness(answer.form) ??
      nullObstacle(answer.form, purpose) ??
      tooLarge(excessOnOpenai(strict, root.form));
    const nulls = obstacle ? [] : nullMapOf(answer.form);
    if (nulls.length > 0) undo.nulls = nulls;
  }
  return { schema: obstacle ? writeSchema(root, UNENFORCED) : strict, undo, obstacle };
}
