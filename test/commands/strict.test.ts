import { expect, test } from "vitest";
import { venvTool } from "../../scripts/paths.js";
import { slowPatterns } from "../../src/schema/backtracking.js";
import { object } from "../support/data.js";
import { manifestWith, Sandbox } from "../support/sandbox.js";
import { FOLDER_REGISTRY, PUBLISH, source } from "../support/sources.js";

const manifest = (range = "file:./src", apis = "[]") =>
  `${FOLDER_REGISTRY}prompts:\n  '@acme/p': ${range}\noutput: { language: python, file: p.py, apis: ${apis} }\n`;

const headlines = ({ stderr }) => stderr.match(/^(error|warning): .*/gm) ?? [];

const severities = (result) => headlines(result).map((line) => line.split(":")[0]);

/** What `generate` says of the folder once it is published and installed. */
async function installed(project, apis) {
  await project.write({ "sufleur.yaml": manifest("1.0.0", apis) }).ok(PUBLISH);
  await project.ok("install");
  return headlines(await project.ok("generate"));
}

test("generate shows errors as check does, and fails on them only with --strict", async () => {
  const main = "{{>gone}} {{a}}{{@tpye string}}";
  const project = new Sandbox({
    ...source("1.0.0", { main }, { "output_schema.json": {}, "metadata.yaml": "version: x\n" }),
    "sufleur.yaml": manifest(),
  });
  const checked = severities(await project.run("check src"));
  expect(checked).toEqual(["error", "error", "warning", "error"]);
  const refused = await project.run("generate --strict");
  expect(refused.code).toBe(1);
  expect(headlines(refused).at(-1)).toBe("error: `--strict` found 3 errors and 1 warning");
  expect(project.has("p.py")).toBe(false);
  for (const args of ["generate", "generate --check", "render src --vars {a:\tb}"])
    expect(severities(await project.ok(args))).toEqual(checked);
  expect((await project.run("generate --check --strict")).code).toBe(1);
});

test("--strict passes a notice, and fails on a warning", async () => {
  const project = new Sandbox({
    ...source("1.0.0", { main: "{{@role user}}Hi{{@cache}}" }),
    "sufleur.yaml": manifest("file:./src", "[gemini]"),
  });
  expect(severities(await project.ok("generate --strict"))).toEqual(["warning"]);
  project.write({ "src/files/main.mustache": "{{@role system}}Hi" });
  expect(await project.fails("generate --strict")).toContain("0 errors and 1 warning");
  project.write({ ...source("1.0.0"), "sufleur.yaml": `${manifest()}colour: red\n` });
  expect(await project.fails("generate --strict")).toContain("0 errors and 1 warning");
});

test("a parameter of the wrong type is reported, and never sent so", async () => {
  const config = `provider: mistral
model: m
parameters:
  max_tokens: "1024"
  temperature: 0,7
  stop: [1]
  seed: 1.5
  generationConfig: { topP: 0,9 }
  presence_penalty: 1
`;
  const project = new Sandbox(source("1.0.0", undefined, { "model-config.yaml": config }));
  const { ok, problems } = await project.json("check src --strict --json");
  expect(ok).toBe(false);
  expect(problems.map(({ rule, line }) => `${line} ${rule}`)).toEqual(
    [4, 5, 6, 7, 8].map((line) => `${line} invalid-parameter`),
  );
  const warnings = await installed(project, "[openai-chat]");
  expect(warnings).toHaveLength(5);
  expect(warnings.filter((line) => /max_tokens|temperature/.test(line))).toEqual([
    'warning: `@acme/p`: the parameter `max_tokens` must be a whole number, but is `"1024"`; a request has it without the quotes',
    'warning: `@acme/p`: the parameter `temperature` must be a number, but is `"0,7"`; a request leaves it out',
  ]);
  const { stdout, stderr } = await project.exec(venvTool("python"), [
    "-c",
    `import json, p
prompt = p.get_prompt("@acme/p")
print(json.dumps(prompt.request("openai-chat", prompt.render("main", {"name": "A"}), model="m")))`,
  ]).done;
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual({
    model: "m",
    messages: [{ role: "user", content: "Hello A" }],
    max_completion_tokens: 1024,
    top_p: 0,
    presence_penalty: 1,
  });
});

test.each([
  ["reasoning_effort: false", "must be a text, but is `false`; a request leaves it out"],
  ["reasoning: { effort: [low] }", "`reasoning.effort` must be a text"],
  ["output_config: { effort: 5 }", "`output_config.effort` must be a text"],
  ["modalities: text", "must be a list"],
  ["logit_bias: 5", "must be a mapping"],
  ["tool_choice: true", "must be a text or a mapping"],
  ['seed: "9007199254740993"', "has it rounded, as `9007199254740992`"],
  ["seed: 9007199254740993", "has it rounded, as `9007199254740992`"],
])("--strict fails on the parameter %s", async (line, message) => {
  const config = `provider: openai\nmodel: m\nparameters:\n  ${line}\n`;
  const project = new Sandbox({
    ...source("1.0.0", undefined, { "model-config.yaml": config }),
    "sufleur.yaml": manifest("file:./src", "[openai-chat]"),
  });
  expect(await project.fails("generate --strict")).toContain(message);
});

const SLOW = String.raw`^(\w+\s?)*$`;

test("a pattern that backtracks is reported in every kind of schema, installed or not", async () => {
  const schema = object({ name: { type: "string", pattern: SLOW } });
  const tool = { alias: "t", ref: "@acme/t", version: "1.0.0", description: "Does it." };
  const project = new Sandbox({
    ...source("1.0.0", undefined, {
      "prompt.yaml": {
        name: "@acme/p",
        version: "1.0.0",
        tools: [{ ...tool, input_schema: schema, output_schema: schema }],
      },
      "input-schema.json": schema,
      "output-schema.json": { type: "object", patternProperties: { [SLOW]: {} } },
    }),
    "sufleur.yaml": manifest(),
  });
  const { problems } = await project.json("check src --json");
  expect(problems.map(({ severity, rule, file }) => `${severity} ${rule} ${file}`)).toEqual(
    ["input-schema.json", "output-schema.json", "prompt.yaml", "prompt.yaml"].map(
      (file) => `warning slow-pattern src/${file}`,
    ),
  );
  const four = Array(4).fill(expect.stringContaining("can take exponential time"));
  expect(headlines(await project.ok("generate"))).toEqual(four);
  expect(await installed(project)).toEqual(four);
  const name = "An ordinary sentence that happens to end in a full stop is quite enough.";
  project.write({
    "src/examples.yaml": { long: { inputs: { name } }, short: { inputs: { name: "A" } } },
  });
  expect(await project.fails("check src")).toContain(
    "`long`: checking the inputs passed the limit",
  );
});

test.each([
  [true, /^(\w|\d)+$/],
  [true, /^(\w+\s?){1,50}$/],
  [true, /^(?=(a+)+$)/],
  [true, /^(\p{L}+\s?)*$/u],
  [true, /^\w+([.-]?\w+)*@\w+$/],
  [false, /^\w+(\s\w+)*$/],
  [false, /^.{25}-(.)*$/],
  [false, new RegExp(`^(${Array.from({ length: 400 }, (_, n) => `word${n};`).join("|")})+$`)],
  [false, /^[^\s@]+@[^\s@]+\.[^\s@]+$/],
  [false, /^[\w.+-]+@[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?(?:\.[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?)*$/],
  [false, /^(?!\.)(?!.*\.\.)([\w'+.-]*)[\w+-]@([A-Za-z0-9][A-Za-z0-9-]*\.)+[A-Za-z]{2,}$/],
  [false, /^\d{4}(-\d{2}){2}$/],
  [false, /^[a-z0-9]+(?:-[a-z0-9]+)*$/],
  [false, /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/],
  [
    false,
    /^(0|[1-9]\d*)(\.(0|[1-9]\d*)){2}(?:-((?:0|[1-9]\d*|\d*[a-zA-Z-][0-9a-zA-Z-]*)(?:\.(?:0|[1-9]\d*|\d*[a-zA-Z-][0-9a-zA-Z-]*))*))?(?:\+([0-9a-zA-Z-]+(?:\.[0-9a-zA-Z-]+)*))?$/,
  ],
  [false, /^\+?(\d[ -]?){7,15}$/],
  [false, /^(\+\d{1,3}[ -]?)?(\(?\d{1,4}\)?[ -]?){2,5}$/],
  [false, /^((25[0-5]|2[0-4]\d|[01]?\d\d?)\.){3}(25[0-5]|2[0-4]\d|[01]?\d\d?)$/],
])("is exponential: %s, for pattern %#", async (isSlow, { source: pattern }) => {
  expect(await slowPatterns({ pattern })).toHaveLength(Number(isSlow));
});

test.each([
  ["typescript", "prompts.js", "name it `prompts.ts`; for JavaScript, compile that file"],
  ["typescript", "prompts.d.ts", "name it `prompts.ts`"],
  ["typescript", "prompts.py", "name it `prompts.ts`, or choose the language `python`"],
  ["python", "prompts.pyi", "name it `prompts.py`"],
])("%s in %s is refused by init, and generated with a warning", async (language, file, hint) => {
  const project = new Sandbox();
  const args = `init --language ${language} --output ${file}`;
  expect(await project.fails(args, { code: 2 })).toContain(`hint: ${hint}\n`);
  project.write({ "sufleur.yaml": { prompts: {}, output: { language, file } } });
  expect(await project.fails("generate --strict")).toContain("1 warning");
  expect((await project.ok("generate")).stderr).toContain(`${hint}\n`);
  expect(project.has(file)).toBe(true);
});

test("a name that promises no language is only warned of", async () => {
  const project = new Sandbox();
  for (const args of ["init --output a.b/prompts", "generate"])
    expect((await project.ok(args)).stderr).toContain("name it `a.b/prompts.py`");
});

test("`check --strict` fails on a warning", async () => {
  const project = new Sandbox(source("1.0.0", { main: "{{this}}" }));
  await project.ok("check src");
  expect((await project.run("check src --strict")).code).toBe(1);
  expect((await project.json("check src --strict --json")).ok).toBe(false);
});

test("`generate` and `render` print what `check` finds in a source folder, once", async () => {
  const project = new Sandbox({
    ...source("1.0.0", { main: "{{#vip}}Dear{{else}}Hi{{/vip}}{{@nope}}" }),
    "sufleur.yaml": manifestWith(["@acme/p"], "file:./src"),
  });
  for (const args of ["generate", "render src", "render @acme/p"]) {
    const { stderr } = await project.ok(args);
    expect(stderr.match(/^error: /gm), stderr).toHaveLength(2);
    expect(stderr).toContain("hint: write `{{@else}}`");
  }
});
