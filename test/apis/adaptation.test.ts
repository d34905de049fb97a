import { transformJSONSchema } from "@anthropic-ai/sdk/lib/transform-json-schema";
import { toStrictJsonSchema } from "openai/lib/transform";
import { describe, expect, test } from "vitest";
import { adaptSchema } from "../../src/apis/adapt.js";
import { normalizeSchema } from "../../src/schema/normalize.js";
import { replyReader } from "../../runtime/typescript/parsing/restoring.js";
import { cases, INTEGER, object, STRING } from "../support/data.js";
import {
  answersFor,
  asSent,
  drawnSchemas,
  sameButForNulls,
} from "../support/providers/drawn-schemas.js";
import { anthropicFaults, geminiFaults, openaiFaults } from "../support/providers/schema-rules.js";

const adapt = (schema, api = "openai-chat", purpose = "output") =>
  adaptSchema(normalizeSchema(schema).schema, api, purpose);

const FAULTS = {
  anthropic: ({ schema, obstacle }) => (obstacle ? [] : anthropicFaults([schema])),
  gemini: ({ schema, obstacle }) => (obstacle ? [] : geminiFaults(schema)),
  "openai-chat": ({ schema, obstacle }) => openaiFaults(schema, !obstacle),
};

const SHARED = cases("provider-schemas");

const SCHEMAS = [...SHARED.map(({ schema }) => schema), ...drawnSchemas(200)];

test.each(Object.keys(FAULTS))("%s takes each schema, and answers survive the trip", (api) => {
  const counts = { enforced: 0, answers: 0, changed: 0 };
  for (const [index, original] of SCHEMAS.entries()) {
    const { schema } = normalizeSchema(original);
    const adapted = adaptSchema(schema, api, "output");
    const context = JSON.stringify({ original, adapted });
    expect([...FAULTS[api](adapted)], context).toEqual([]);
    const isStrictOpenai = api === "openai-chat" && !adapted.obstacle;
    if (isStrictOpenai) expect(toStrictJsonSchema(adapted.schema), context).toEqual(adapted.schema);
    if (!adapted.obstacle) counts.enforced++;

    const read = replyReader(schema);
    for (const answer of answersFor(original, index)) {
      const sent = asSent(answer, adapted.schema, adapted.undo.wrapper, isStrictOpenai);
      const trip = `${JSON.stringify(answer)} as ${JSON.stringify(sent)} for ${context}`;
      expect(sent, trip).not.toBeUndefined();
      const [direct, back] = [
        read(JSON.stringify(answer)),
        read(JSON.stringify(sent), adapted.undo),
      ];
      if (!direct.success) continue;
      expect(back, trip).toMatchObject({ success: true });
      // Strict mode cannot leave out a property that may be null, so it comes back as null.
      if (isStrictOpenai)
        expect(sameButForNulls(direct.data, back.data), `${JSON.stringify(back)} ${trip}`).toBe(
          true,
        );
      else expect(back.data, trip).toEqual(direct.data);
      counts.answers++;
      if (JSON.stringify(sent) !== JSON.stringify(answer)) counts.changed++;
    }
  }
  expect(counts.enforced).toBeGreaterThan(SCHEMAS.length * 0.7);
  expect(counts.answers).toBeGreaterThan(SCHEMAS.length * 4);
  if (api !== "gemini") expect(counts.changed).toBeGreaterThan(SCHEMAS.length);
});

test("of the everyday schemas, only a map and recursion on Anthropic are not enforced", () => {
  const unenforced = (api) =>
    SHARED.filter(({ schema }) => adapt(schema, api).obstacle).map(({ name }) => name);
  expect(Object.keys(FAULTS).map(unenforced)).toEqual([["map", "tree"], [], ["map"]]);
  // The SDK's own transform is stricter than the API on `pattern`.
  for (const { name, schema } of SHARED.filter((one) => !/^(map|tree|fmt)$/.test(one.name))) {
    const sent = adapt(schema, "anthropic").schema;
    expect(transformJSONSchema(sent), name).toEqual(sent);
  }
});

describe("a rule or a description is enforced or told, never lost", () => {
  const NULL = { type: "null" };
  const limited = { type: "integer", exclusiveMinimum: 0, maximum: 5, description: "Stars" };
  const labels = { oneOf: [{ const: "a", description: "First" }, { const: "b" }] };
  const list = { type: "array", items: { ...STRING, description: "A tag" }, minItems: 2 };
  // prettier-ignore
  test.each([
    ["openai-chat", limited, limited],
    ["anthropic", limited, { type: "integer", description: "Stars\n\n{exclusiveMinimum: 0, maximum: 5}" }],
    ["gemini", limited, { type: "integer", minimum: 1, maximum: 5, description: "Stars\n\n{exclusiveMinimum: 0}" }],
    ["gemini", { ...limited, minimum: 3 }, { type: "integer", minimum: 3, maximum: 5, description: "Stars\n\n{exclusiveMinimum: 0}" }],
    ["anthropic", list, { ...list, minItems: 1, description: "{minItems: 2}" }],
    ["openai-chat", labels, { anyOf: [{ type: "string", enum: ["a"], description: "First" }, { type: "string", enum: ["b"] }] }],
    ["openai-chat", { ...STRING, format: "uri", examples: ["x:y"] }, { ...STRING, description: '{examples: ["x:y"], format: "uri"}' }],
    ["anthropic", { ...STRING, format: "uri", pattern: "\\bx" }, { ...STRING, format: "uri", description: '{pattern: "\\\\bx"}' }],
    ["openai-chat", { allOf: [{ ...STRING, pattern: "a" }, { pattern: "b" }] }, { ...STRING, pattern: "a", description: '{allOf: [{"pattern":"b"}]}' }],
    ["openai-chat", { ...INTEGER, nullable: true }, { anyOf: [INTEGER, NULL] }],
    ["gemini", { const: true }, { type: "boolean", description: "{enum: [true]}" }],
  ])("%s, %j", (api, given, wanted) => {
    expect(adapt(object({ x: given }), api).schema.properties.x).toEqual(wanted);
  });
});

const many = (count, schema) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`p${index}`, schema]));

const nested = (levels) => (levels === 0 ? STRING : object({ inner: nested(levels - 1) }));

const NULLABLE = { type: ["string", "null"] };

// prettier-ignore
test.each([
  ["openai-chat", "output", { ...object({ a: STRING }), additionalProperties: true }, "its root takes properties that it does not list"],
  ["openai-chat", "output", { ...object({ a: STRING }), if: { required: ["a"] }, then: { required: ["b"] } }, "takes properties"],
  ["openai-chat", "output", object({ a: { type: "array" } }), "`a[]` has no type"],
  ["openai-chat", "output", { ...object({ a: NULLABLE, b: STRING }, []), maxProperties: 1 }, "`a` can be absent or null"],
  ["openai-chat", "tool", object({ a: NULLABLE }, []), "`a` can be absent or null"],
  ["openai-chat", "tool", object({ a: { ...NULLABLE, default: null } }, []), undefined],
  ["openai-chat", "tool", object({}), undefined],
  ["openai-chat", "output", object({}), "its root is a map"],
  ["openai-chat", "output", { anyOf: [object({ a: STRING, x: STRING }, ["x"]), object({ a: NULLABLE })] }, "`a` is optional in one alternative"],
  ["openai-chat", "output", nested(10), undefined],
  ["openai-chat", "output", nested(11), "11 levels of nesting, where the limit is 10"],
  ["openai-chat", "output", object(many(5001, STRING)), "5,001 properties"],
  ["openai-chat", "output", { enum: Object.keys(many(1001)) }, "1,001 enum values"],
  ["anthropic", "output", object(many(24, STRING), []), undefined],
  ["anthropic", "output", object(many(25, STRING), []), "25 optional properties"],
  ["anthropic", "output", object(many(17, NULLABLE)), "17 union-typed properties"],
  ["gemini", "output", { type: "array", items: { $ref: "#" } }, "its root holds itself"],
])("why %s cannot enforce %s schema %#", (api, purpose, schema, cause) => {
  const { obstacle } = adapt(schema, api, purpose);
  expect(obstacle?.cause).toEqual(cause && expect.stringContaining(cause));
});

test("the way back can be followed by path, through lists and recursion", () => {
  const node = object({ note: STRING, kids: { type: "array", items: { $ref: "#/$defs/Node" } } }, [
    "kids",
  ]);
  expect(
    adapt({ type: "array", items: { $ref: "#/$defs/Node" }, $defs: { Node: node } }).undo,
  ).toEqual({
    wrapper: "value",
    nulls: [{ items: 1 }, { absent: ["note"], properties: { kids: 2 } }, { items: 1 }],
  });
});
