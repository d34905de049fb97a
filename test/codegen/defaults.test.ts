import fc from "fast-check";
import { expect, test } from "vitest";
import { INTEGER, object, STRING } from "../support/data.js";
import { generateModules, numbered } from "../support/modules.js";

const optional = (properties, more = {}) => ({ ...object(properties, []), ...more });

const integer = (fallback) => ({ ...INTEGER, default: fallback });

async function parse(rows) {
  const modules = await generateModules(numbered(rows.map(([outputSchema]) => ({ outputSchema }))));
  const calls = rows.flatMap(([, values], index) =>
    values.map((value) => [`@t/p${index}`, "parse", JSON.stringify(value)]),
  );
  return { modules, results: await modules.call(calls) };
}

test("both languages fill in the defaults that the type promises", async () => {
  const overlapping = {
    anyOf: [
      optional({ x: INTEGER, p: integer(1) }),
      optional({ x: INTEGER, q: INTEGER, r: integer(2) }),
    ],
  };
  const dependent = optional(
    { a: integer(1), b: INTEGER, c: integer(2) },
    { dependentRequired: { a: ["b"] } },
  );
  const misfit = {
    ...optional({ mode: { ...STRING, default: "a" }, n: integer(1) }),
    allOf: [optional({ mode: { const: "b" } })],
  };
  const { modules, results } = await parse([
    [overlapping, [{ x: 0 }, { x: 0, q: 5 }]],
    [dependent, [{}]],
    [misfit, [{}]],
  ]);
  expect(results.map(({ data }) => data)).toEqual([
    { x: 0, p: 1 },
    { x: 0, q: 5, r: 2 },
    { a: 1, c: 2 },
    { n: 1 },
  ]);
  expect(modules.warnings).toContain("the default of `a` is filled in even when `b` is absent");
});

test("drawn schemas with defaults give the same data in both languages", async () => {
  const key = fc.constantFrom("a", "b", "c");
  const { member } = fc.letrec((tie) => ({
    plain: fc.record(
      {
        type: fc.constant("object"),
        properties: fc.dictionary(key, tie("member"), { minKeys: 1 }),
        required: fc.uniqueArray(key, { maxLength: 1 }),
        additionalProperties: fc.boolean(),
        dependentRequired: fc.constantFrom({ a: ["b"] }, { c: ["a"] }),
        maxProperties: fc.constantFrom(1, 2),
      },
      { requiredKeys: ["type", "properties"] },
    ),
    member: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(INTEGER, integer(7), integer(8), { ...STRING, default: "s" }),
      tie("plain"),
      fc.record({ anyOf: fc.array(tie("plain"), { minLength: 2, maxLength: 3 }) }),
      fc.record({ allOf: fc.array(tie("plain"), { minLength: 2, maxLength: 2 }) }),
    ),
  }));
  const value = fc.dictionary(key, fc.constantFrom(1, "t", {}, { a: 1 }), { maxKeys: 2 });
  const drawn = fc.tuple(
    member.filter((schema) => schema.default === undefined && schema !== INTEGER),
    fc.array(value, { minLength: 12, maxLength: 12 }),
  );
  const rows = JSON.parse(JSON.stringify(fc.sample(drawn, { seed: 5, numRuns: 200 })));
  const { results } = await parse(rows);
  const filled = results.filter(({ data }) => /7|8|"s"/.test(JSON.stringify(data ?? null)));
  expect(filled.length).toBeGreaterThan(200);
});

test("draft 7 ignores the rules beside a `$ref`, and says so", async () => {
  const schema = {
    ...object({ n: { $ref: "#/definitions/n", maximum: 1, description: "Kept" } }),
    definitions: { n: INTEGER },
  };
  const old = { $schema: "http://json-schema.org/draft-07/schema#", ...schema };
  const { modules, results } = await parse(
    [old, schema].map((one) => [one, [{ n: 2 }, { n: "x" }]]),
  );
  expect(results.map(({ success }) => success)).toEqual([true, false, false, false]);
  expect(modules.warnings.match(/^warning: .*/gm)).toEqual([
    "warning: `@t/p0`, output schema at `#/properties/n/maximum`: this draft ignores `maximum` beside a `$ref`; put the `$ref` in an `allOf` to enforce both",
  ]);
});
