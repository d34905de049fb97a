import { readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import fc from "fast-check";
import { expect, test } from "vitest";
import { dataSet, INTEGER, object, STRING, testWithData } from "../support/data.js";
import { generateModules, numbered } from "../support/modules.js";

/** Each group is `[schema, values]`. Returns each value's result in strict mode. */
async function judge(groups) {
  const modules = await generateModules(
    numbered(groups.map(([outputSchema]) => ({ outputSchema }))),
  );
  const results = await modules.call(
    groups.flatMap(([, values], index) =>
      values.map((value) => [`@t/p${index}`, "parse", JSON.stringify(value), true]),
    ),
  );
  return { modules, results: groups.map(([, values]) => results.splice(0, values.length)) };
}

testWithData("no case of the JSON Schema Test Suite is wrong without a warning", async () => {
  const groups = Object.values(dataSet("json-schema-suite", ".json")).flatMap((text) =>
    JSON.parse(text),
  );
  const { modules, results } = await judge(
    groups.map(({ schema, tests }) => [schema, tests.map(({ data }) => data)]),
  );
  const counts = { right: 0, rightWithWarning: 0, wrongWithWarning: 0 };
  const silentlyWrong = [];
  groups.forEach((group, index) => {
    const warned = modules.warnings.includes(`\`@t/p${index}\``);
    group.tests.forEach(({ valid, description }, place) => {
      const result = results[index][place];
      if (result.success === valid) counts[warned ? "rightWithWarning" : "right"]++;
      else if (warned) counts.wrongWithWarning++;
      else silentlyWrong.push([group.description, description, result]);
    });
  });
  expect(silentlyWrong).toEqual([]);
  expect(counts.right + counts.rightWithWarning + counts.wrongWithWarning).toBe(1130);
  expect(counts.right).toBeGreaterThanOrEqual(820);
  const manual = readFileSync(new URL("../../docs/parsing.md", import.meta.url), "utf8");
  const stated = Array.from(
    manual.matchAll(/^\| (?:Right|Wrong), .*\| ([\d,]+) \|$/gm),
    ([, figure]) => Number(figure.replace(",", "")),
  );
  expect.soft(stated).toEqual([...Object.values(counts), 0]);
  await modules.check();
});

test("drawn schemas judge drawn values as ajv does", async () => {
  const key = fc.constantFrom("a", "b", "c-d");
  const small = fc.integer({ min: 0, max: 3 });
  const scalar = fc.constantFrom(
    null,
    true,
    false,
    0,
    1,
    2,
    -1,
    2.5,
    "",
    "a",
    "ab",
    "😀",
    "1",
    "a\n",
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      scalar,
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(key, tie("value")),
    ),
  }));
  const some = (fields) => fc.record(fields, { requiredKeys: "type" in fields ? ["type"] : [] });
  const type = (...names) => fc.constantFrom(...names, [names[0], "null"]);
  const { schema } = fc.letrec((tie) => {
    const list = fc.array(tie("schema"), { minLength: 1, maxLength: 2 });
    const member = fc.oneof(
      { weight: 8, arbitrary: tie("schema") },
      fc.constantFrom(true, false, { $ref: "#" }),
    );
    const keys = fc.uniqueArray(key, { maxLength: 2 });
    return {
      schema: fc.oneof(
        { maxDepth: 3, depthSize: "medium" },
        some({
          type: type("string"),
          pattern: fc.constantFrom("^a$", "^.$", "b"),
          minLength: small,
          maxLength: small,
        }),
        some({ type: type("integer", "number"), minimum: small, exclusiveMaximum: small }),
        fc.constantFrom(
          { type: "boolean" },
          { pattern: "^a.?$" },
          { multipleOf: 2 },
          { uniqueItems: true },
          { minProperties: 1 },
          { propertyNames: { maxLength: 1 } },
          { dependentRequired: { a: ["b"] } },
        ),
        fc.record({ enum: fc.uniqueArray(scalar, { minLength: 1, maxLength: 4 }) }),
        some({ type: type("array"), items: member, maxItems: small }),
        some({ type: type("array"), prefixItems: list, items: member, minItems: small }),
        some({
          type: type("object"),
          properties: fc.dictionary(key, member),
          required: keys,
          additionalProperties: member,
        }),
        some({ type: type("object"), properties: fc.dictionary(key, member), required: keys }),
        some({
          properties: fc.dictionary(key, member),
          patternProperties: fc.record({ "^[ab]": member }),
          contains: member,
        }),
        fc
          .tuple(fc.constantFrom("anyOf", "oneOf", "allOf"), list)
          .map(([keyword, options]) => ({ [keyword]: options })),
        fc.oneof(
          fc.record({ not: tie("schema") }),
          fc.record({ if: tie("schema"), then: tie("schema"), else: tie("schema") }),
        ),
      ),
    };
  });
  const drawn = fc.tuple(
    schema.filter((one) => Object.keys(one).length > 0),
    fc.array(value, { minLength: 25, maxLength: 25 }),
  );
  const groups = JSON.parse(JSON.stringify(fc.sample(drawn, { seed: 7, numRuns: 600 })));
  const { modules, results } = await judge(groups);
  expect(modules.warnings).not.toContain("warning");
  const ajv = new Ajv2020({ strict: false, validateSchema: false });
  let passed = 0;
  groups.forEach(([one, values], index) => {
    const validate = ajv.compile(one);
    values.forEach((data, place) => {
      const expected = validate(data) ? (passed++, { success: true, data }) : { success: false };
      expect(results[index][place], JSON.stringify([one, data])).toMatchObject(expected);
    });
  });
  expect(passed).toBeGreaterThan(2000);
});

test("formats accept what ajv-formats accepts", async () => {
  const values = {
    date: ["2024-02-29", "2023-02-29", "2024-13-01", "2024-1-1", "2024-01-01\n", "٢٠٢٤-01-01"],
    "date-time": [
      "2024-01-01T10:00:00Z",
      "2024-01-01t10:00:00.5+02:00",
      "2024-01-01T10:00:00",
      "2024-01-01T24:00:00Z",
      "1998-12-31T23:59:60Z",
      "1998-12-31T22:59:60Z",
    ],
    time: ["10:00:00Z", "10:00", "10:61:00Z"],
    email: [
      "a.b+c@example.com",
      "a@b",
      "a..b@example.com",
      "@example.com",
      "a b@example.com",
      "a@b@example.com",
    ],
    uri: [
      "https://example.com/a?b=c#d",
      "mailto:a@example.com",
      "/relative",
      "http://a b",
      "http://example.com/%zz",
    ],
    uuid: ["123e4567-e89b-12d3-A456-426614174000", "123e4567e89b12d3a456426614174000"],
    ipv4: ["127.0.0.1", "256.0.0.1", "01.0.0.1"],
    hostname: ["a-b.example.com", "-a.example.com", "a_b"],
  };
  const groups = Object.entries(values).map(([format, texts]) => [{ ...STRING, format }, texts]);
  const ajv = addFormats(new Ajv2020());
  const { results } = await judge(groups);
  expect(results.map((row) => row.map(({ success }) => success))).toEqual(
    groups.map(([schema, texts]) => texts.map((text) => ajv.validate(schema, text))),
  );
});

test("older drafts, OpenAPI and JavaScript's patterns mean what they say", async () => {
  const rows = [
    [{ type: "array", items: [INTEGER], additionalItems: false }, [1], [1, 2]],
    [{ dependencies: { a: ["b"], c: { required: ["d"] } } }, { a: 1, b: 1 }, { c: 1 }],
    [{ $ref: "#/definitions/a b", definitions: { "a b": INTEGER } }, 1, "1"],
    [{ ...STRING, nullable: true }, null, 1],
    [object({ a: { $ref: "#/$defs/n", nullable: true } }), { a: null }, { a: "x" }].map(
      (one, index) => (index ? one : { ...one, $defs: { n: INTEGER } }),
    ),
    [{ type: "number", minimum: 1, exclusiveMinimum: true }, 1.5, 1],
    [{ type: "number", multipleOf: 0.1 }, 0.3, 0.35],
    [{ pattern: "^\\d+$" }, "12", "12\n"],
    [{ pattern: "^\\w\\s\\p{Lu}$" }, "a\u00a0É", "é É"],
    [{ pattern: "^a\\-b\\@[\\w-.]$" }, "a-b@.", "a-b@,"],
  ];
  const { modules, results } = await judge(rows.map(([schema, ...values]) => [schema, values]));
  expect(results.map((row) => row.map(({ success }) => success))).toEqual(
    rows.map(() => [true, false]),
  );
  expect(modules.warnings).not.toContain("warning");
});

test("what cannot be enforced is named, with its pointer", async () => {
  const outputSchema = object({
    a: { $ref: "https://example.invalid/a.json" },
    "b/c": { format: "iri", minLenght: 1 },
    d: { pattern: "(a)\\1" },
  });
  expect(
    (await generateModules({ "@t/p": { outputSchema } })).warnings.split("\n").slice(0, 4),
  ).toEqual([
    "warning: `@t/p`, output schema at `#/properties/a/$ref`: `https://example.invalid/a.json` is another document, which is never fetched, so it is not enforced",
    "warning: `@t/p`, output schema at `#/properties/b~1c/format`: the format `iri` is not supported, so it is not enforced",
    "warning: `@t/p`, output schema at `#/properties/b~1c/minLenght`: `minLenght` is not supported, so it is not enforced",
    "warning: `@t/p`, output schema at `#/properties/d/pattern`: the pattern `(a)\\1` is not enforced: Python and JavaScript disagree on backreferences",
  ]);
});

test("a pattern that is not enforced does not get its keys refused", async () => {
  const patternProperties = { "^(a)\\1": STRING, "^n": INTEGER };
  const { modules, results } = await judge(
    ["additionalProperties", "unevaluatedProperties"].map((keyword) => [
      { type: "object", patternProperties, [keyword]: false },
      [{ aa: "x" }, { n: "x" }],
    ]),
  );
  expect(results.flat().map(({ success }) => success)).toEqual([true, false, true, false]);
  expect(modules.warnings).toContain("`additionalProperties` is not enforced");
  expect(modules.warnings).toContain("`unevaluatedProperties` is not enforced");
});

test("everyday schemas give the models that a person would write", async () => {
  const shape = (kind, size) =>
    object({ kind: { const: kind }, [size]: { type: "number", exclusiveMinimum: 0 } });
  const schema = {
    ...object(
      {
        shapes: {
          type: "array",
          items: { oneOf: [shape("circle", "radius"), shape("square", "side")] },
        },
        code: { ...STRING, pattern: '^[a-z"]+\\d$', minLength: 2 },
        "reply-to": { ...STRING, format: "email", description: "Who to tell" },
        tree: { $ref: "#/$defs/Node" },
        at: {
          type: "array",
          prefixItems: [INTEGER, INTEGER],
          items: false,
          minItems: 2,
          default: [0, 0],
        },
        style: { ...object({ width: { ...INTEGER, default: 1 } }, []), default: {} },
      },
      ["shapes"],
    ),
    $defs: { Node: object({ kids: { type: "array", items: { $ref: "#/$defs/Node" } } }, []) },
  };
  const value = {
    shapes: [{ kind: "square", side: 2 }],
    "reply-to": "a@example.com",
    code: "a1",
    tree: { kids: [{}] },
  };
  const { modules, results } = await judge([
    [schema, [value, { shapes: [{ kind: "square", radius: 2 }] }]],
  ]);
  expect(results[0]).toEqual([
    { success: true, data: { ...value, at: [0, 0], style: { width: 1 } }, repairs: [] },
    { success: false, code: "schema-validation", error: "shapes[0].side: is required" },
  ]);
  const [python, typescript] = ["py", "ts"].map((extension) =>
    modules.project.read(`generated/prompts.${extension}`),
  );
  expect(python).toContain(
    'list[Annotated[TP0OutputShapeCircle | TP0OutputShapeSquare, Field(discriminator="kind", json_schema_extra=_as_any_of)]]',
  );
  expect(python).toContain(
    'reply_to: Annotated[str, _format("email")] | None = Field(\n        default=None,\n        alias="reply-to",',
  );
  expect(python).toContain(
    "class TP0OutputNode(_Model):\n    kids: list[TP0OutputNode] | None = None",
  );
  expect(typescript).toContain(
    'z.discriminatedUnion("kind", [\n    TP0OutputShapeCircleSchema,\n    TP0OutputShapeSquareSchema,\n',
  );
  const viaZod = await modules.typescript(
    `import { TP0OutputSchema } from "./generated/prompts.js"; console.log(JSON.stringify(TP0OutputSchema.parse(${JSON.stringify(value)})));`,
  );
  expect(JSON.parse(viaZod)).toEqual(results[0][0].data);
  await modules.check();
});
