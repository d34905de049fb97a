import { describe, expect, test } from "vitest";
import { checkSource } from "../../src/check/source.js";
import { loadSource } from "../../src/source/load.js";
import { object, STRING } from "../support/data.js";
import { Sandbox } from "../support/sandbox.js";
import { PUBLISH, source } from "../support/sources.js";

/** Each warning as `file:line:column message; hint`. There must be no error. */
async function warningsOf(templates, others = {}) {
  const problems = await checkSource(
    loadSource(`${new Sandbox(source("1.0.0", templates, others)).dir}/src`),
  );
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
  return problems.map(
    ({ location: { file, start }, message, hint }) =>
      `${file.split(/[\\/]/).at(-1)}:${start.line}:${start.column} ${message}; ${hint}`,
  );
}

const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const block = (name, text = "x") => `{{$${name}}}${text}{{/${name}}}`;
const parent = (name, text) => `{{<${name}}}${text}{{/${name}}}`;
const example = (inputs) => ({ "examples.yaml": `one:\n  inputs:\n    ${inputs}\n` });

describe("a parent tag", () => {
  const base = `{{@role system}}Hi ${block("task", "")}`;
  const main = parent("base", `\n  Never promise\na refund.\n${block("taks")}\n`);

  test.each([
    [{ base, main }, [/main.mustache:2:3 this never renders/, /:4:1 .*`taks`.*mean `task`/]],
    [{ base, main: parent("base", `{{@role user}}${block("task")}{{q}}`) }, [/:1:10 /, /:1:43 /]],
    [{ base, main: parent("base", `{{#a}}${block("task")}{{/a}}`) }, [/:1:10 this never/]],
    [{ base, main: parent("base", block("task") + block("task")) }, [/:1:10 .*a later one/]],
    [{ base: "Hi", main: parent("base", block("task")) }, [/in the layout, where/]],
    [{ base, main: parent("*layout", block("taks")) }, [/mean `task`/]],
    [
      { base: block("a", block("b")), main: parent("base", block("a") + block("b")) },
      [/`b` never renders, since its place is inside `a`/],
    ],
    [
      { base, mid: parent("base", block("z")), main: parent("mid", block("z")) },
      [/main.mustache.*`mid` has no block/, /mid.mustache.*`base` has no block/],
    ],
  ])("loses a part of %j", async (templates, patterns) => {
    expect(await warningsOf(templates)).toEqual(matching(...patterns));
  });

  test.each([
    { base, main: parent("base", `\r\n {{! why }}\n\t${block("task")} \n`) },
    { base, mid: parent("base", ""), main: parent("mid", block("task")) },
    { base, mid: parent("base", block("task")), main: parent("mid", block("task")) },
    { base, mid: parent("base", block("task", block("b"))), main: parent("mid", block("b")) },
    { base: "{{#a}}{{>base}}{{>part}}{{/a}}", part: block("b"), main: parent("base", block("b")) },
    { base: "{{>*which}}", part: block("b"), main: parent("base", block("b")) },
    { base: block("a", block("b")), main: parent("base", block("b")) },
  ])("loses nothing of %j", async (templates) => {
    expect(await warningsOf(templates)).toEqual([]);
  });

  test("is warned of by each command that reads the folder", async () => {
    const project = new Sandbox({
      ...source("1.0.0", { base, main }),
      "sufleur.yaml":
        "prompts:\n  '@acme/p': file:./src\noutput:\n  language: python\n  file: ./prompts.py\n",
    });
    for (const command of ["generate", "render src", PUBLISH])
      expect((await project.ok(command)).stderr).toMatch(/this never renders[^]*mean `task`/);
  });
});

describe("a dynamic name", () => {
  const schema = (t) => ({ "input-schema.json": object({ t }) });

  test.each([
    ["{{#t}}{{@enum formal casual}}{{>*t}}{{/t}}", {}, /:1:30 .*`t` is `casual`, since/],
    ['{{#t}}{{@default "forml"}}{{>*t}}{{/t}}', {}, /`forml`.*mean `formal`/],
    ["{{#ts}}{{.}}{{@enum formal a b}}{{>*.}}{{/ts}}", {}, /is `a` or `b`/],
    ["{{t}}{{@enum A}}{{>*lowercase(t)}}", {}, /`lowercase\(t\)` is `a`/],
    ["{{>*t}}", schema({ enum: ["formal", "casual"] }), /`t` is `casual`/],
    ["{{>*t}}", schema({ ...STRING, default: "casual" }), /`t` is `casual`/],
    ["{{>*t}}", example("t: casual"), /example `one`.*no file is named `casual`/],
    ["{{#xs}}{{>*t}}{{/xs}}", example("xs: [{}]"), /no `t` was found/],
  ])("can find no file in %s", async (main, others, pattern) => {
    expect(await warningsOf({ main, formal: "Dear" }, others)).toEqual(matching(pattern));
  });

  test.each([
    ['{{#t}}{{@enum formal ""}}{{>*t}}{{/t}}', example("{}")],
    ["{{t}}{{@enum FORMAL}}{{>*lowercase(t)}}", example("t: FORMAL")],
    ["{{t}}{{@enum FORMAL}}{{#lowercase(t)}}{{>*.}}{{/lowercase(t)}}", {}],
    ["{{>*t}}", example("t: ''")],
  ])("finds what it asks for in %s", async (main, others) => {
    const listed = { "prompt.yaml": "entrypoints: [main]\n", ...others };
    expect(await warningsOf({ main, formal: "Dear" }, listed)).toEqual([]);
  });
});

describe("YAML", () => {
  const main = "{{q}}{{@optional}}{{#urgent}}!{{/urgent}}";

  test.each([
    [example("q: Order #123 is late"), /examples.yaml:3:14 YAML leaves `#123`/],
    [example("q: #general"), /:3:8 YAML leaves `#general`/],
    [example("q:\n      - a #1"), /`#1`/],
    [{ "examples.yaml": "x-a: &a\n  q: a #1\none:\n  inputs: *a\ntwo:\n  inputs: *a\n" }, /`#1`/],
    [{ "output-schema.yaml": "type: string\ndescription: As #123, or none\n" }, /:2:17 /],
    [{ "output-schema.yaml": "$ref: ./t.yaml\n", "t.yaml": "title: a #1\n" }, /^t.yaml/],
    [{ "prompt.yaml": "description: Our #1 prompt\n" }, /^prompt.yaml/],
    [{ "metadata.yaml": "colour: #fff\n" }, /^metadata.yaml/],
    [{ "model-config.yaml": "provider: x\nmodel: m #2\n" }, /^model-config.yaml/],
    [example("urgent: no"), /:3:5 YAML reads `no` as text, so a section counts `urgent` as true/],
    [{ "examples.yaml": "x-a: &a { urgent: Off }\none:\n  inputs: { <<: *a }\n" }, /`Off`/],
  ])("changes a value in %j", async (others, pattern) => {
    expect(await warningsOf({ main }, others)).toEqual(matching(pattern));
  });

  test.each([
    "q: Order # a comment, as in #1",
    "q: Order ## a comment",
    "q: 'Order #123' #quoted",
    "q: Order#123\n    #q: other",
    "q: |\n      Order #123",
    "q: 5 #items",
    "q: #list\n      - a",
    "q: no",
    "urgent: 'no'",
    "urgent: false",
  ])("keeps %j", async (inputs) => {
    expect(await warningsOf({ main }, example(inputs))).toEqual([]);
  });

  test("keeps `no` for a string", async () => {
    const typed = "{{#language}}{{@type string}}{{language}}{{/language}}";
    expect(await warningsOf({ main: typed }, example("language: no"))).toEqual([]);
  });

  test("`render` warns of the values that it renders, and of no others", async () => {
    const inputs = "q: Order #123\nurgent: no\nt: casual\n";
    const examples = `one:\n  inputs:\n${inputs.replace(/^(?=.)/gm, "    ")}two:\n  inputs: { t: '' }\n`;
    const files = source("1.0.0", { main: `${main}{{>*t}}` }, { "examples.yaml": examples });
    const project = new Sandbox({ ...files, "inputs.yaml": inputs });
    for (const option of ["--vars-file inputs.yaml", "--example one"]) {
      const { stdout, stderr } = await project.ok(`render src ${option}`);
      expect(stdout).toBe("Order!");
      expect(stderr).toMatch(/`#123`[^]*`urgent` as true[^]*no file is named `casual`/);
    }
    expect((await project.ok("render src --example two")).stderr).toBe("");
  });
});

test("a file that no entrypoint reaches is reported", async () => {
  const listed = { "prompt.yaml": "entrypoints: [main]\n" };
  const templates = { main: "{{>a}}", a: "{{>b}}", b: "B", de: "Hallo" };
  expect(await warningsOf(templates, listed)).toEqual(matching(/^de.mustache.*never renders/));
  expect(await warningsOf(templates)).toEqual([]);
  expect(await warningsOf({ ...templates, b: "{{>*language}}" }, listed)).toEqual([]);
});

test.each([
  ["antropic", "anthropic"],
  ["Open AI", "openai"],
  ["opneai", "openai"],
  ["gemeni", "gemini"],
  ...["Anthropic", "vertex_ai", "vercel", "cortex", "edenai", "ollama"].map((name) => [name]),
])("the provider %s is taken for %s", async (provider, likely = undefined) => {
  const config = { "model-config.yaml": { provider, model: "m" } };
  expect(await warningsOf({ main: "Hi" }, config)).toEqual(
    likely ? matching(`did you mean \`${likely}\``) : [],
  );
});

describe("a required name", () => {
  const lacking = object({ a: STRING }, ["b"]);
  const described = { properties: { b: STRING } };
  const warningsOfSchema = (schema) => warningsOf({ main: "Hi" }, { "output-schema.json": schema });

  test.each([
    lacking,
    { ...lacking, additionalProperties: false },
    object({ b: { type: "array", items: lacking } }),
    { anyOf: [lacking, { type: "null" }] },
  ])("is described by nothing in %j", async (schema) => {
    expect(await warningsOfSchema(schema)).toEqual(matching(/`b` is required, but/));
  });

  test.each([
    { type: "object", required: ["b"] },
    { ...lacking, additionalProperties: STRING },
    { ...lacking, patternProperties: { "^b": STRING } },
    { allOf: [lacking, described] },
    { ...described, oneOf: [lacking] },
    { ...lacking, $ref: "#/$defs/B", $defs: { B: described } },
    { ...object({ a: STRING }), examples: [lacking] },
  ])("may be described in %j", async (schema) => {
    expect(await warningsOfSchema(schema)).toEqual([]);
  });
});
