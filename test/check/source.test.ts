import { expect, test } from "vitest";
import { INTEGER, object, STRING } from "../support/data.js";
import { Sandbox } from "../support/sandbox.js";
import { source } from "../support/sources.js";

async function problemsIn(files) {
  const { problems } = await new Sandbox(files).json("check src --json");
  return problems.map(
    ({ severity, rule, file, line, column }) => `${file}:${line}:${column} ${severity} ${rule}`,
  );
}

test("a new prompt passes check and renders", async () => {
  const project = new Sandbox();
  await project.ok("new @acme/faq");
  expect(await project.json("check prompts/faq --json")).toEqual({ ok: true, problems: [] });
  expect((await project.ok(["render", "prompts/faq", "--vars", "question: Why?"])).stdout).toMatch(
    /\n\nWhy\?$/,
  );
  expect(await project.fails("new @acme/faq")).toContain("already exists");
});

test("a problem shows its place and its line", async () => {
  expect(
    await new Sandbox(source("1.0.0", { main: "Hi\n😀 {{x}}{{@tpye string}}\n" })).run("check src"),
  ).toEqual({
    code: 1,
    stdout: "",
    stderr:
      "error: unknown directive `@tpye`\n  --> src/files/main.mustache:2:8\n   2 | 😀 {{x}}{{@tpye string}}\n     |        ^\n\nhint: did you mean `@type`?\n\n`src` has 1 error and 0 warnings\n",
  });
});

test("every problem is reported in one run", async () => {
  const main = "{{#a}}\n{{>gone}}\n{{/b}} {{x}}{{@type text}}\n{{@role boss}} {{unclosed\n{{}}";
  const schema =
    '{\n  "type": "objekt",\n  "properties": {\n    "a": { "$ref": "#/nowhere" },\n    "b": { "format": "iri" }\n  }\n}';
  expect(
    await problemsIn(
      source(
        "1.0",
        { main },
        {
          "output-schema.json": schema,
          "metadata.yaml": "a: 1\na: 2\n",
          "input-schema.json": '{"a": 1,}',
        },
      ),
    ),
  ).toEqual([
    "src/files/main.mustache:1:1 error syntax",
    "src/files/main.mustache:2:1 error missing-partial",
    "src/files/main.mustache:3:1 error syntax",
    "src/files/main.mustache:3:13 error directive",
    "src/files/main.mustache:4:1 error syntax",
    "src/files/main.mustache:4:16 error syntax",
    "src/files/main.mustache:5:1 error syntax",
    "src/input-schema.json:1:9 error invalid-file",
    "src/metadata.yaml:2:1 error invalid-file",
    "src/output-schema.json:2:3 error invalid-schema",
    "src/output-schema.json:4:12 error invalid-schema",
    "src/output-schema.json:5:12 warning unenforced-keyword",
    "src/prompt.yaml:2:1 error invalid-file",
  ]);
});

test("a supplied schema is compared with the names in use, through partials", async () => {
  const schema = object({
    title: STRING,
    rows: { type: "array", items: object({ id: INTEGER, spare: STRING }) },
    unused: STRING,
  });
  const files = {
    main: "{{#rows}}{{>row}}{{/rows}}{{rows.length}} {{titel}}",
    row: "{{id}} {{title}} {{id.x}}",
  };
  expect(await problemsIn(source("1.0.0", files, { "input-schemas/main.json": schema }))).toEqual([
    "src/files/main.mustache:1:43 error undeclared-input",
    "src/files/row.mustache:1:18 error undeclared-input",
    "src/input-schemas/main.json:15:11 warning unused-input",
    "src/input-schemas/main.json:25:5 warning unused-input",
  ]);
});
