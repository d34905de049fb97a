import { expect, test } from "vitest";
import { checkSource } from "../../src/check/source.js";
import { loadSource } from "../../src/source/load.js";
import { INTEGER, object, STRING } from "../support/data.js";
import { Sandbox } from "../support/sandbox.js";
import { source } from "../support/sources.js";
import { problemsIn } from "../support/versions.js";

test("a misused function has its place, and hides no other problem", async () => {
  const files = {
    a: "-{{#f}}{{@type function}}{{@role user}}{{/f}}",
    b: '{{#f}}{{@type boolean}}-{{/f}}{{x}}{{@enum a}}{{@default "c"}}',
  };
  const project = new Sandbox(source("1.0.0", files));
  const problems = await checkSource(loadSource(project.path("src")));
  expect(problems.map(({ rule, location }) => [rule, location.start.column])).toEqual([
    ["wrong-type", 2],
    ["wrong-type", 1],
    ["invalid-default", 31],
  ]);
  expect(await project.fails("render src -e a")).toContain("gets only text");
});

test("a default that depends on a position is reported, and a union's constant is in use", async () => {
  const withDefault = (others) =>
    object({ ...others, then: { ...STRING, default: "T" } }, Object.keys(others));
  const schema = object({
    pair: { type: "array", prefixItems: [withDefault({})] },
    pet: { oneOf: ["cat", "dog"].map((kind) => withDefault({ kind: { const: kind } })) },
  });
  expect(await problemsIn("{{pair}}{{pet.then}}", { "input-schema.json": schema })).toEqual([
    expect.stringMatching(/^warning: this default depends on a position/),
  ]);
});

test("a tag that a supplied schema overrules is reported", async () => {
  const schema = object({ a: INTEGER, b: STRING, c: { ...STRING, default: "x" } });
  const main = '{{a}}{{@type string}}{{b}}{{@enum p q}}{{c}}{{@default "y"}}';
  expect(await problemsIn(main, { "input-schema.json": schema })).toEqual(
    ["another type", "other values", "another default"].map((text) =>
      expect.stringContaining(text),
    ),
  );
});

test("a schema's default of another type than its input is reported", async () => {
  const schema = object({
    a: object({ n: { ...INTEGER, default: "3" } }),
    b: { ...STRING, default: null },
  });
  expect(await problemsIn("{{a}}{{b}}", { "input-schema.json": schema })).toEqual([
    expect.stringMatching(/^warning: .*n\/default`: this default does not fit/),
  ]);
});
