import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { object, STRING } from "../support/data.js";
import { checked, prompt } from "../support/repository.js";
import { Sandbox } from "../support/sandbox.js";
import { source } from "../support/sources.js";

const SCHEMA = object({ name: STRING });

const check = (files, main) => checked(new Sandbox(prompt("p", main, files)));

test("every spelling of a role's file gives the same version", async () => {
  const model = "provider: openai\nmodel: m\n";
  const usual = await check({
    "output-schema.json": SCHEMA,
    "input-schemas/main.json": SCHEMA,
    "metadata.yaml": "a: 1",
    "model-config.yaml": model,
  });
  const other = new Sandbox(
    prompt("p", undefined, {
      "prompt.yml": "name: '@acme/p'\nversion: 1.0.0",
      "output-schema.yml": stringify(SCHEMA),
      "input-schemas/main.yaml": stringify(SCHEMA),
      "metadata.yml": "a: 1",
      "model-config.yml": model,
    }),
  );
  expect(await checked(other.remove("prompts/p/prompt.yaml"))).toEqual(usual);
});

test.each([
  [
    { "output-schema.json": SCHEMA, "output-schema.yaml": "type: string" },
    "output-schema.yaml:1 error invalid-file",
  ],
  [{ "prompt.yml": "" }, "prompt.yml:1 error invalid-file"],
  [{ "examples.yaml": "", "examples.yml": "" }, "examples.yml:1 error invalid-example"],
  [
    { "input-schemas/main.json": SCHEMA, "input-schemas/main.yml": "{}" },
    "input-schemas/main.yml:1 error invalid-file",
  ],
  ...[
    "output_schema.json",
    "outputSchema.yaml",
    "Output-Schema.json",
    "ouput-schema.json",
    "output-schema.json.txt",
    "output.schema.json",
    "model_config.yml",
    "input-shema.json",
  ].map((name) => [{ [name]: "{}" }, `${name}:1 error near-miss`]),
  ...[
    "files/system.md",
    "files/a.mustache.txt",
    "files/metadata.yaml",
    "main.mustache",
    "schema.json",
    "metadata.json",
    "example.yaml",
    "promt.yaml",
    "tools.yaml",
    "input-schemas/main.txt",
  ].map((name) => [{ [name]: "x" }, `${name}:1 warning near-miss`]),
  [{ "input_schemas/main.json": SCHEMA }, "input_schemas:1 error near-miss"],
  [{ "examples/one.yaml": "x" }, "examples:1 warning near-miss"],
  [{ "partials/a.mustache": "x" }, "partials:1 warning near-miss"],
  [{ "files/blank.mustache": " \n" }, "files/blank.mustache:1 warning empty-file"],
  [{ "output-schema.json": "" }, "output-schema.json:1 warning empty-file"],
  [{ "output-schema.yaml": "# to do\n" }, "output-schema.yaml:1 warning empty-file"],
  [{ "input-schema.json": "null" }, "input-schema.json:1 warning empty-file"],
  [
    { "files/main.mustache": "Hi\n{{@outputSchema}}" },
    "files/main.mustache:2 warning missing-schema",
  ],
  [
    { "files/main.mustache": "{{@outputSchema}}", "output-schema.json": "{" },
    "output-schema.json:1 error invalid-file",
  ],
  [
    { "files/style.mustache": "../../shared/style.mustache" },
    "files/style.mustache:1 error link-as-text",
  ],
  [
    { "files/style.mustache": "../README.md", "README.md": "x" },
    "files/style.mustache:1 error link-as-text",
  ],
  [{ "metadata.yaml": "a: 1\nv: 1.10\nok: True" }, "metadata.yaml:2 warning changed-value"],
  [
    { "model-config.yaml": "provider: a\nmodel: 4.10\nparameters:\n  t: 1.0\n  seed: 007" },
    "model-config.yaml:5 warning changed-value",
  ],
  [
    { "output-schema.yaml": "minimum: 0.0\nenum: [1.10]" },
    "output-schema.yaml:2 warning changed-value",
  ],
  [{ "metadata.yaml": "modelConfig: a\nversion: 7" }, "metadata.yaml:2 warning shadowed-key"],
  [
    { "metadata.yaml": "version: 1.0.0\noutputSchema: a", "output-schema.json": SCHEMA },
    "metadata.yaml:2 warning shadowed-key",
  ],
])("check finds the fault in %j", async (files, finding) => {
  expect((await check(files)).found).toEqual([finding]);
});

test("files that are plainly something else are left alone", async () => {
  const others = [
    "README.md",
    "eval.yaml",
    "prompt.md",
    "notes/output.txt",
    "output-schema.json.bak",
    "files/.DS_Store",
    "files/main.mustache~",
    "test_prompt.py",
  ];
  const { found } = await check({
    ...Object.fromEntries(others.map((name) => [name, "x"])),
    "files/site.mustache": "example.com",
    "output-schema.json": { $ref: "schema.json" },
    "schema.json": SCHEMA,
    "partials/a.mustache": "x",
    yaml: "include: partials",
  });
  expect(found).toEqual([]);
});

test("a link to a folder of templates is reported, since it is not followed", async () => {
  const project = new Sandbox({ ...prompt("p"), "shared/a.mustache": "x" });
  symlinkSync(project.path("shared"), project.path("prompts/p/files/shared"));
  expect((await checked(project)).found).toEqual(["files/shared:1 warning near-miss"]);
});

test.each([
  [{ name: "n", strict: true, schema: SCHEMA }, SCHEMA],
  [{ response_format: { type: "json_schema", json_schema: { schema: SCHEMA } } }, SCHEMA],
  [{ type: "function", function: { name: "n", parameters: SCHEMA } }, SCHEMA],
  [{ type: "json_schema", json_schema: { name: "n", schema: SCHEMA } }, SCHEMA],
  [
    { type: "json_schema", name: "n", description: "D", schema: SCHEMA },
    { description: "D", ...SCHEMA },
  ],
  [object({ name: STRING, schema: SCHEMA }), object({ name: STRING, schema: SCHEMA })],
])("the output schema in %j", async (written, meant) => {
  const { content, found } = await check({ "output-schema.json": written });
  expect([content.outputSchema, found]).toEqual([meant, []]);
});

test("a YAML schema keeps the text of a string's values", async () => {
  const { content, found } = await check({
    "output-schema.yaml": "type: string\nenum: [1.10, 2, 02134]\ndefault: 02134",
  });
  expect([content.outputSchema, found]).toEqual([
    { type: "string", enum: ["1.10", "2", "02134"], default: "02134" },
    [],
  ]);
});

test.each([
  ['{\n  "type": "object",\n  "type": "string"\n}', "3:3", "type"],
  ['{"title": "a\\\\", "enum": [{"\\":": 1,\n"\\"\\u003a": 2}]}', "2:1", '":'],
])("a key that %j has twice is refused at %s", async (schema, place, key) => {
  const project = new Sandbox(source("1.0.0", { main: "Hi" }, { "output-schema.json": schema }));
  const message = await project.fails("render src");
  expect(message).toContain(`duplicate key \`${key}\``);
  expect(message).toContain(`--> src/output-schema.json:${place}\n`);
});

test("inputs that lie beyond what inference follows are an error, until a schema lists them", async () => {
  const files = { "files/main.mustache": "{{>p0}}{{>last}}", "files/last.mustache": "{{name}}" };
  for (let level = 0; level <= 18; level++)
    files[`files/p${level}.mustache`] = level < 18 ? `{{>p${level + 1}}}`.repeat(2) : "x";
  expect((await check(files)).found).toEqual(["files/main.mustache:1 error invalid-file"]);
  const { problems } = await check({ ...files, "input-schema.json": SCHEMA });
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
});

test("`.inf` is named as a number that a version cannot store", async () => {
  expect((await check({ "metadata.yaml": "limit: .inf" })).problems).toMatchObject([
    {
      message: "YAML reads `.inf` as the number Infinity, which JSON cannot hold",
      hint: "put it in quotes to keep the text, or write a finite number",
    },
  ]);
});

test("a YAML schema that is saved again is read again", async () => {
  const project = new Sandbox(prompt("p"));
  for (const type of ["string", "number"]) {
    project.write({ "prompts/p/output-schema.yaml": `type: ${type}` });
    expect((await checked(project)).content.outputSchema).toEqual({ type });
  }
});
