import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { parseDocuments } from "../../src/support/yaml-file.js";
import { MANIFEST, Sandbox } from "../support/sandbox.js";
import { source } from "../support/sources.js";

const CAPPED = { env: { NODE_OPTIONS: "--max-old-space-size=256" } };

const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const chain = (length, body) =>
  Object.fromEntries(
    range(length, (index) => [`f${index}`, index === length - 1 ? "x" : body(`f${index + 1}`)]),
  );
const withSchema = (text) => source("1.0.0", { main: "" }, { "output-schema.json": text });

test.each([
  ["file size", source("1.0.0", { main: "x".repeat(9 << 20) }), "limit of 8 MB"],
  [
    "lines and tags",
    source("1.0.0", { main: "{{a}}\n".repeat(1_000_000) }),
    "limit of 250000 lines and tags",
  ],
  ["tags", source("1.0.0", { main: "{{a}}".repeat(240_000) }), "limit of 50000 tags"],
  [
    "names",
    source("1.0.0", { main: range(45_000, (n) => `{{v${n}}}`).join("") }),
    "limit of 20000 different names",
  ],
  [
    "YAML values",
    source("1.0.0", undefined, { "metadata.yaml": `a: [${"1,".repeat(500_000)}]` }),
    "limit of 250000 lines and values",
  ],
  [
    "section depth",
    source("1.0.0", { main: "{{#a}}".repeat(20_000) + "{{/a}}".repeat(20_000) }),
    "limit of 64 levels",
  ],
  [
    "partial depth",
    source(
      "1.0.0",
      chain(150, (next) => `{{>${next}}}`),
    ),
    "limit of 100 levels",
  ],
  [
    "partials that multiply",
    source(
      "1.0.0",
      chain(12, (next) => `{{>${next}}}`.repeat(10)),
    ),
    "limit of 64 MB",
  ],
  [
    "compiled steps",
    source(
      "1.0.0",
      chain(800, () => "{{>*next}}"),
    ),
    "limit of 500000 steps",
  ],
  [
    "inference",
    source("1.0.0", { main: "{{>p}}".repeat(550), p: range(1000, (n) => `{{v${n}}}`).join("") }),
    "limit of 500000 steps",
  ],
  [
    "a partial that never ends",
    source("1.0.0", { main: "{{>main}}" }),
    "includes itself more than 100 levels",
  ],
  [
    "schema depth",
    withSchema('{"items":'.repeat(100) + "{}" + "}".repeat(100)),
    "limit of 64 levels",
  ],
  [
    "chained references",
    withSchema({
      $ref: "#/$defs/0",
      $defs: range(5000, (index) => ({ $ref: `#/$defs/${index + 1}` })),
    }),
    "limit of 64 levels",
  ],
  ["JSON depth", withSchema("[".repeat(5_000_000)), "limit of 150 levels"],
  [
    "YAML depth",
    source("1.0.0", undefined, { "metadata.yaml": `a: ${"[".repeat(5_000_000)}` }),
    "limit of 150 levels",
  ],
  [
    "YAML aliases",
    source("1.0.0", undefined, {
      "metadata.yaml": `a0: &a0 x\n${range(12, (n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]\n`).join("")}`,
    }),
    "limit of 100 uses",
  ],
  [
    "a YAML cycle",
    source("1.0.0", undefined, { "metadata.yaml": "a: &a [*a]\n" }),
    "limit of 150 levels",
  ],
])("past the limit on %s, the refusal is clear", async (_, files, message) => {
  expect(await new Sandbox(files).fails("render src", CAPPED)).toContain(message);
});

test.each([
  ["x", "limit of 5000000 steps"],
  ["", "limit of 5000000 steps"],
  ["x".repeat(1000), "limit of 64 MB"],
])("an example that multiplies its sections is refused: %#", async (body, message) => {
  const main = `${"{{#xs}}".repeat(5)}${body}${"{{/xs}}".repeat(5)}`;
  const examples = { big: { inputs: { xs: range(60, (id) => ({ id })) } } };
  const project = new Sandbox(source("1.0.0", { main }, { "examples.yaml": examples }));
  const stderr = await project.fails("check src", CAPPED);
  expect(stderr).toContain(`in the example \`big\`: rendering passes the ${message}`);
  expect(stderr).toContain("src/examples.yaml:");
});

test("a lockfile of 10,000 prompts is within the limit on YAML", () => {
  const entry = {
    package: "@acme/p",
    version: "1.0.0",
    integrity_sha: "sha256-0",
    constraint: "*",
    status: "PUBLISHED",
    resolved_at: "2030-01-31T09:00:00Z",
    content_sha: "sha256-0",
  };
  const resolved = Object.fromEntries(range(10_000, (n) => [`@acme/p${n}`, { ...entry }]));
  const [document] = parseDocuments({ name: "lock", text: stringify({ resolved }) });
  expect(document.get("resolved").items).toHaveLength(10_000);
});

const IMPORT = "import in --workspace acme";

test.each(
  [
    ["a.prompt", `${"{{#if a}}".repeat(5000)}x${"{{/if}}".repeat(5000)}`, "64 levels"],
    ["b.prompt", `{{#if a}}x${"{{else if b}}y".repeat(5000)}{{/if}}`, "64 levels"],
    ["c.prompt", `{{json ${"(a ".repeat(5000)}${")".repeat(5000)}}}`, "64 levels"],
    ["d.prompt", "{{a}}".repeat(1_000_000), "50000 tags"],
    ["e.prompty", `{% if a %}x${"{% elif b %}y".repeat(5000)}{% endif %}`, "64 levels"],
    ["f.txt", "{{a}} ".repeat(1_200_000), "50000 tags"],
    ["g.prompty", "{{a}} ".repeat(1_200_000), "50000 tags"],
    [
      "h.json",
      JSON.stringify(Array(2).fill({ role: "user", content: "{{a}}".repeat(30_000) })),
      "50000 tags",
    ],
    [
      "i.json",
      JSON.stringify(Array(200_000).fill({ role: "user", content: "x" })),
      "250000 lines and values",
    ],
  ].map(([name, text, limit]) => [name, limit, text]),
)("importing %s names the limit of %s", async (name, limit, text) => {
  const { code, stderr } = await new Sandbox({ [`in/${name}`]: text }).run(IMPORT, CAPPED);
  expect(stderr).toContain(`limit of ${limit}`);
  expect(code).toBe(1);
});

test("an import counts neither text as tags, nor what a comment or an escape holds", async () => {
  const inert = `{{!-- ${"{{#if a}}".repeat(99)} --}}${"\\{{#if a}} ".repeat(99)}`;
  const project = new Sandbox({
    "in/a.prompt": inert + "{{>line}}\n".repeat(300),
    "in/_line.prompt": "{{a}} x\n".repeat(100),
  });
  await project.ok(IMPORT, CAPPED);
  expect(project.has("prompts/a/prompt.yaml")).toBe(true);
});

test.skipIf(process.platform === "win32")("an import waits for no named pipe", async () => {
  const project = new Sandbox({
    "in/a.prompt": "Hi {{name}}",
    "in/b.prompt": "{{>part}}",
    "in/c.prompty": "---\nsample: ${file:data.json}\n---\nHi {{name}}",
  });
  const pipes = ["pipe.prompt", "notes.txt", "_part.prompt", "data.json"];
  execFileSync("mkfifo", pipes, { cwd: project.path("in") });
  const { stderr } = await project.run(IMPORT);
  for (const pipe of pipes) expect(stderr).toMatch(new RegExp(`in/${pipe}.*named pipe`));
  expect(stderr).toContain("the partial `part` cannot be read");
  expect(["a", "b", "c"].filter((name) => project.has(`prompts/${name}`))).toEqual(["a", "c"]);
});

function pour(response) {
  const megabyte = Buffer.alloc(1 << 20, " ");
  for (let sent = 0; sent < 64; sent++) response.write(megabyte);
  response.end();
}

test.each([
  ["a long reply", pour, "limit of 32 MB"],
  [
    "a reply that unpacks to too much",
    (response) =>
      response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(Buffer.alloc(64 << 20))),
    "limit of 32 MB",
  ],
  ["a deep reply", (response) => response.end("[".repeat(10_000_000)), "limit of 150 levels"],
])("%s is refused", async (_, respond, message) => {
  const project = new Sandbox({ "sufleur.yaml": MANIFEST });
  await project.useServer((_request, response) => respond(response));
  expect(await project.fails("add @acme/a", CAPPED)).toContain(message);
});

test("schemas that share definitions, and files that choose each other, stay small", async () => {
  const level = (index) => ({
    type: "object",
    required: ["a", "b"],
    properties: {
      a: { $ref: `#/$defs/${index + 1}` },
      b: { anyOf: [{ $ref: `#/$defs/${index + 1}` }, { type: "null" }] },
    },
  });
  const schema = {
    $ref: "#/$defs/0",
    $defs: Object.fromEntries([...range(50, (index) => [index, level(index)]), [50, {}]]),
  };
  const files = Object.fromEntries(range(30, (index) => [`f${index}`, "{{>*next}}"]));
  const project = new Sandbox({
    ...source("1.0.0", files, { "output-schema.json": schema, "input-schemas/f0.json": schema }),
    "sufleur.yaml": MANIFEST,
  });
  for (const args of ["add @acme/p file:src", "generate", "diff src src"])
    await project.ok(args, CAPPED);
  expect(project.read("generated/prompts.py").length).toBeLessThan(500_000);
});
