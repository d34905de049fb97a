// What `generate` says when it replaces the Go CLI's module, held against what both modules render.

import { expect, test } from "vitest";
import { GO_CLI, INTEGER, list, object, STRING, testWithGoCli } from "../support/data.js";
import { Modules } from "../support/modules.js";
import { hostedProject, manifestWith, succeeded } from "../support/sandbox.js";

const PEOPLE = [{ people: list(object({ name: STRING })) }, { people: [{ name: "Ada" }] }];

const NONE = [{}, {}];

/** Templates, the inputs' schemas and values, and the reasons given in Python and in TypeScript. */
const CASES = {
  plain: [
    "Hi {{{x}}}{{@type string}} {{n}}",
    [
      { x: STRING, n: INTEGER },
      { x: "<'>", n: 1 },
    ],
    "",
  ],
  list: ["{{#people}}\n- {{&name}}\n{{/people}}\n{{! note }}\n", PEOPLE, ""],
  choice: ["{{x}}", [{ x: { enum: ["a", "b"] } }, { x: "a" }], ""],
  partial: [{ main: "{{>end}}\n", _end: "a\nb\n", _unused: "{{x}}" }, NONE, ""],
  sorted: ["{{@outputSchema}}", NONE, "", "", { properties: { a: STRING }, type: "object" }],
  markup: ["{{x}}", [{ x: STRING }, { x: "a < b's" }], "escaping"],
  annotated: ["{{#people}}{{@type array}}\n- {{&name}}\n{{/people}}", PEOPLE, "blank lines"],
  nested: ["{{#people}}{{#name}}\nx\n{{/name}}{{/people}}\n", PEOPLE, "", "blank lines"],
  spaces: ["x\n{{! note }}  ", NONE, "blank lines", ""],
  tabs: ["x\n\t{{! note }}\ny", NONE, "blank lines", ""],
  letter: ["{{&x.0}}", [{ x: STRING }, { x: "ab" }], "lookups"],
  nbsp: ["{{#people}}\u00a0\nx\n{{/people}}", PEOPLE, "blank lines"],
  raw: ["{{{@outputSchema}}}", NONE, "output schema", undefined, { type: "object" }],
  real: [
    "{{#n}}{{real}}{{/n}}",
    [
      { n: INTEGER, real: INTEGER },
      { n: 3, real: 1 },
    ],
    "lookups",
    "",
  ],
  inherited: ["{{{constructor}}}", [{ constructor: STRING }, {}], "", "lookups"],
  inverted: [
    "{{#x}}{{^b}}{{&.}}{{/b}}{{/x}}",
    [
      { x: STRING, b: { type: "boolean" } },
      { x: "a", b: false },
    ],
    "lookups",
    "",
  ],
  crlf: ["a\r\nb", NONE, "", "line ends"],
  method: [
    "{{#x}}{{&title}}{{/x}}",
    [
      { x: STRING, title: STRING },
      { x: "a", title: "b" },
    ],
    "lookups",
    "",
  ],
  flag: ["{{x}}", [{ x: { type: "boolean" } }, { x: true }], "printed values", ""],
  float: ["{{x}}", [{ x: { type: "number" } }, { x: 1e-7 }], "printed values", ""],
  words: ["{{{x}}}", [{ x: list(STRING) }, { x: ["a", "b"] }], "printed values"],
  entrypoint: [{ main: "{{>other}}", other: "text" }, NONE, "partials"],
  indented: [{ main: "  {{>p}} end", _p: "a\nb" }, NONE, "partials"],
  zeros: ["{{#x}}{{.}};{{/x}}", [{ x: list(INTEGER) }, { x: [0, 1] }], "sections", ""],
  empty: ["{{#x}}open{{/x}}", [{ x: { type: "object" } }, { x: {} }], "sections", ""],
  length: ["{{people.length}}", PEOPLE, "lookups", ""],
  default: ["{{n}}", [{ n: { ...INTEGER, default: 3 } }, {}], "defaults"],
  schema: ["{{@outputSchema}}", NONE, "output schema", undefined, object({ b: STRING, a: STRING })],
  role: ["{{@role user}}\nHi", NONE, "newer tags"],
};

const FILES = { python: "generated/prompts.py", typescript: "generated/prompts.ts" };

async function setUp(language, cases, escape = "none") {
  const keys = Object.keys(cases).map((name) => `@t/${name}`);
  const output = `output: { language: ${language}, file: ${FILES[language]}, escape: ${escape} }\n`;
  const { project, registry } = await hostedProject({
    "sufleur.yaml": manifestWith(keys, "*", `prompts:\n${output}`),
  });
  for (const [name, [files, [schemas, values], , , outputSchema]] of Object.entries(cases)) {
    registry.publish(`@t/${name}`, {
      files: typeof files === "string" ? { main: files } : files,
      inputs: { main: object(schemas, Object.keys(values)) },
      outputSchema,
    });
  }
  return project;
}

function reasonsIn(stderr) {
  const lines = stderr.matchAll(/^ {2}`@t\/(\w+)`: (.*)/gm);
  return Object.fromEntries(
    Array.from(lines, ([, name, reasons]) => [name, reasons.replace(/ \(.*?\)/g, "")]),
  );
}

const PROGRAMS = {
  python: `import json, sys
from generated.prompts import get_prompt
print(json.dumps([get_prompt(key).render("main", values)["prompt"] for key, values in json.load(sys.stdin)]))`,
  typescript: `import { readFileSync } from "node:fs";
import { getPrompt } from "./generated/prompts.js";
console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(([key, values]) => getPrompt(key).render("main", values).prompt)));`,
};

for (const [language, escape] of [
  ["python", "none"],
  ["typescript", "none"],
  ["python", "html"],
  ["typescript", "html"],
]) {
  testWithGoCli(
    `in ${language}, with escape: ${escape}, just the prompts that change are named`,
    async () => {
      const cases = escape === "none" ? CASES : { markup: CASES.markup };
      const project = await setUp(language, cases, escape);
      const modules = new Modules(project);
      const names = Object.keys(cases);
      const input = JSON.stringify(names.map((name) => [`@t/${name}`, cases[name][1][1]]));
      const render = async () => JSON.parse(await modules[language](PROGRAMS[language], { input }));
      project.env.HOME = project.dir;
      for (const command of ["install", "generate"])
        succeeded(await project.exec(GO_CLI, [command]).done);
      const before = await render();
      await project.ok("install --frozen");
      const said = reasonsIn((await project.ok("generate")).stderr);
      const after = await render();
      const changed = names.filter((_, index) => before[index] !== after[index]);
      expect(Object.keys(said).sort()).toEqual(changed.toSorted());
      for (const name of changed) {
        const [, , inPython, inTypeScript = inPython] = cases[name];
        expect(said[name], name).toBe(language === "python" ? inPython : inTypeScript);
      }
      expect(changed.includes("markup")).toBe(language === "typescript" || escape === "none");
    },
  );
}

test("the warning comes once, and only for prompts that the Go CLI's module had", async () => {
  const { markup, annotated, plain, words } = CASES;
  const project = await setUp("python", { markup, annotated, plain, words });
  await project.ok("install");
  const theirs = `# ⚠️ AUTO-GENERATED by Sufleur CLI — do not edit manually
PromptName = Literal["@t/annotated", "@t/markup", "@t/plain"]\n`;
  project.write({ [FILES.python]: theirs });
  expect(await project.fails("generate --check")).not.toContain("other text");
  expect((await project.ok("generate")).stderr).toMatchInlineSnapshot(`
    "warning: \`generated/prompts.py\` was the Go CLI's, and 2 prompts can now render other text:
      \`@t/markup\`: escaping (\`main:1\`)
      \`@t/annotated\`: blank lines (\`main:1\`)
    What changes:
      escaping: \`{{x}}\` no longer escapes HTML, so \`a < b\` stays as it is
      blank lines: a line with only a section's tag and annotations such as \`{{@type array}}\` no longer leaves a blank line, and no lone tag leaves its tabs or spaces
    hint: preview each with \`sufleur render\` before you ship, since this is said only once; \`escape: html\` on the output escapes \`& < > "\` again, but does not restore the former text in full
    Generated \`generated/prompts.py\` with 4 prompts
    "
  `);
  project.edit(FILES.python, /$/, "# stale\n");
  expect((await project.ok("generate")).stderr).not.toContain("warning");
  await project.write({ [FILES.python]: theirs }).edit("sufleur.yaml", /file: (.*)\.py/, "dir: $1");
  for (const isFirst of [true, false])
    expect((await project.ok("generate")).stderr.includes("other text")).toBe(isFirst);
});
