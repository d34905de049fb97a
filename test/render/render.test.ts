import { expect, test } from "vitest";
import { object, STRING } from "../support/data.js";
import { prompt } from "../support/repository.js";
import { Sandbox } from "../support/sandbox.js";
import { source } from "../support/sources.js";

const FILES = {
  hi: "Hi {{name}}{{@type string}}{{>mark}}",
  chat: "{{@role system}}Be {{tone}}",
  mark: "!",
};

test("render takes JSON, YAML, stdin and several documents", async () => {
  const project = new Sandbox({
    ...source("1.0.0", FILES),
    "cases.yaml": "---\nname: Ada\n---\nname: Bo\n---\n",
  }).remove("src/prompt.yaml");
  expect((await project.ok('render src --entrypoint hi --vars {"name":"<Ada>"}')).stdout).toBe(
    "Hi <Ada>!",
  );
  expect((await project.ok("prompt render src --entrypoint mark")).stdout).toBe("!");
  expect((await project.ok("render src -e hi --vars-file cases.yaml")).stdout).toBe(
    "Hi Ada!\n---\nHi Bo!",
  );
  expect(
    (await project.ok("prompt render src --entrypoint hi --vars-file cases.yaml --json")).stdout,
  ).toBe('{"rendered":"Hi Ada!"}\n{"rendered":"Hi Bo!"}\n');
  expect(
    await project.json("render src -e chat --vars-file - --json", { input: "tone: kind" }),
  ).toEqual({ rendered: "Be kind", messages: [{ role: "system", content: "Be kind" }] });
});

test("render explains what is wrong with its arguments", async () => {
  const project = new Sandbox(source("1.0.0", FILES));
  expect(await project.fails("render src", { code: 2 })).toContain("`chat`");
  expect(await project.fails("render src -e mark")).toContain("has no entrypoint `mark`");
  expect(await project.fails("render src -e hi")).toContain(
    'missing required input "name" for entrypoint "hi" of prompt "@acme/p"',
  );
  expect(await project.fails('render src -e hi --vars {"name":1}')).toContain(
    "input `name` of entrypoint `hi` must be of type string",
  );
  expect(await project.fails("render src -e hi --vars [1]")).toContain("must hold a mapping");
  expect(await project.fails("render nowhere")).toContain("`nowhere` is not a folder");
});

test("an integer that JSON inputs cannot keep gets a warning", async () => {
  const vars = '{"a":12345678901234567890,"b":"12345678901234567891","c":9007199254740991}';
  const project = new Sandbox({ ...source("1.0.0", { hi: "{{a}} {{b}} {{c}}" }), "v.json": vars });
  for (const given of [`--vars ${vars}`, "--vars-file v.json"]) {
    const { stderr } = await project.ok(`render src ${given}`);
    expect(stderr.match(/^warning: .*/gm)).toEqual([
      "warning: `12345678901234567890` is read as the number 12345678901234567000",
    ]);
  }
});

test("entrypoints of one letter are listed, and not taken for a likely spelling", async () => {
  const project = new Sandbox(source("1.0.0", { a: "A", b: "B" }));
  expect(await project.fails("render src", { code: 2 })).toContain("choose from `a`, `b`");
});

test("a key that JSON inputs give twice gets a warning", async () => {
  const project = new Sandbox(source("1.0.0", { hi: "{{a}} {{b.a}}" }));
  const vars = String.raw`{"a":"{:","b":{"a":"\"a\":"},"\u0061":3}`;
  const { stdout, stderr } = await project.ok(`render src --vars ${vars}`);
  expect(stdout).toBe('3 "a":');
  expect(stderr.match(/^warning: .*/gm)).toEqual([
    "warning: `a` is given again, and only its last value counts",
  ]);
});

test("an input is judged as a reply would be", async () => {
  const price = { type: "number", multipleOf: 0.01 };
  const pair = { type: "array", prefixItems: [object({ id: STRING })], items: false };
  const project = new Sandbox({
    "p/files/main.mustache": "{{price}}{{pair.0.id}}",
    "p/input-schema.json": object({ price, pair }, ["price"]),
    "p/examples.yaml": "cheap:\n  inputs: { price: 19.99 }\n",
  });
  await project.ok("check p --strict");
  expect((await project.ok("render p --example cheap")).stdout).toBe("19.99");
  expect(await project.fails('render p --vars {"price":19.999}')).toContain(
    "input `price` of entrypoint `main` must be a multiple of 0.01",
  );
  expect(await project.fails('render p --vars {"price":1,"pair":[{"id":null}]}')).toContain(
    "input `pair.0.id` of entrypoint `main` must be of type string",
  );
});

test("an input that is a recursive union is judged 60 levels deep", async () => {
  const branch = (op) => object({ left: { $ref: "#/$defs/Sum" }, op: { const: op } });
  const Sum = { anyOf: [...["+", "-", "*", "/"].map(branch), { type: "integer" }] };
  const project = new Sandbox({
    "p/files/main.mustache": "{{sum.op}}",
    "p/input-schema.json": { ...object({ sum: { $ref: "#/$defs/Sum" } }), $defs: { Sum } },
  });
  const vars = (leaf) =>
    JSON.stringify({ sum: Array.from({ length: 60 }).reduce((left) => ({ left, op: "/" }), leaf) });
  expect((await project.ok(["render", "p", "--vars", vars(1)])).stdout).toBe("/");
  expect(await project.fails(["render", "p", "--vars", vars("x")])).toContain("sum.left.left");
});

test("`render` warns of a variable that nothing takes", async () => {
  const main =
    "{{tone}}{{@optional}}{{#docs}}{{@type array}}{{lang}}{{note}}{{@optional}}{{/docs}}{{any}}{{#fit}}{{@type function}}-{{/fit}}";
  const vars = {
    tonne: "x",
    lang: "de",
    docs: [{ nite: 1 }, { nite: 2 }],
    any: { free: 1 },
    fit: false,
  };
  const { stderr } = await new Sandbox(source("1.0.0", { main })).ok([
    "render",
    "src",
    "--vars",
    JSON.stringify(vars),
  ]);
  expect(stderr.match(/variable `.*`|did you mean `.*`/g)).toEqual([
    "variable `tonne`",
    "did you mean `tone`",
    "variable `docs[].nite`",
    "did you mean `note`",
    "variable `fit`",
  ]);
});

test("render keeps the text of a string input, and warns of any other that YAML changes", async () => {
  const project = new Sandbox(
    prompt("p", "{{zip}}{{@type string}} {{#to}}{{v}}{{@type string}}{{/to}} {{n}}{{@messages h}}"),
  );
  const vars = "zip: 02134\nto: [{v: 1.10}]\nn: 1.50\nh: [{role: user, content: 42}]";
  const { stdout, stderr } = await project.ok(["render", "prompts/p", "--json", "--vars", vars]);
  expect(JSON.parse(stdout).messages.map(({ content }) => content)).toEqual([
    "02134 1.10 1.5",
    "42",
  ]);
  expect(stderr.match(/^warning.*\n.*/gm)).toEqual([
    "warning: YAML reads `1.50` as the number 1.5\n  --> --vars:3:1",
  ]);
});
