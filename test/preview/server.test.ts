import { chmodSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { CLI, ROOT, venvTool } from "../../scripts/paths.js";
import { startPreview } from "../support/browser.js";
import { object } from "../support/data.js";
import { Modules } from "../support/modules.js";
import { Sandbox, until } from "../support/sandbox.js";
import { previewProject } from "./project.js";

const project = previewProject();
let url, ask;

beforeAll(async () => {
  await project.ok("generate");
  ({ url, ask } = await startPreview(project));
});

function statusOf(path, headers = {}, method = "GET") {
  return new Promise((resolve, reject) => {
    request(url, { path, headers, method }, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end();
  });
}

const AWKWARD = {
  words: 3,
  history: [
    { role: "user", content: [{ type: "text", text: " a\n" }] },
    { role: "assistant", content: " " },
  ],
  photo: { data: "AAAA", media_type: "image/png" },
  question: '\n \n  "é" \\ 😀 ${x}\u00a0 \n\n',
};

test("its messages, requests and code agree with the generated modules", async () => {
  const before = project.snapshot();
  const { answer } = await ask("render", {
    id: "@acme/advice",
    entrypoint: "main",
    inputs: AWKWARD,
  });
  expect(project.snapshot()).toEqual(before);

  const modules = new Modules(project);
  const [python, typescript] = answer.snippets.map(({ code }) => code);
  const apis = JSON.stringify(answer.requests.map(({ api }) => api));
  const printed = await modules.typescript(`${typescript}
    const requests = ${apis}.map((api) => prompt.request(api, rendered, { model: "your-model" }));
    console.log(JSON.stringify([rendered, requests]));`);
  const [rendered, requests] = JSON.parse(printed);
  expect(answer.requests.map(({ json }) => JSON.parse(json))).toEqual(requests);
  const fromPython = await modules.python(`${python}import json; print(json.dumps(rendered))`);
  expect(JSON.parse(fromPython)).toEqual(rendered);
  const joined = ({ spans }) => spans?.map(({ text }) => text).join("");
  expect(answer.messages.map(({ parts }) => parts.map(joined))).toEqual(
    rendered.messages.map(({ content }) =>
      typeof content === "string" ? [content] : content.map(({ text }) => text),
    ),
  );
});

test("a reply is read as the API that it was written for would have it", async () => {
  const given = { id: "@acme/triage", reply: '{"urgency": 1, "note": null}' };
  const { answer } = await ask("parse", { ...given, api: "openai-chat" });
  expect(answer).toEqual({ success: true, data: { urgency: 1 }, repairs: [] });
  expect((await ask("parse", { ...given, api: null })).answer).not.toEqual(answer);
});

test("it answers only its own page, and serves no file by its path", async () => {
  const { port } = new URL(url);
  expect(url).toBe(`http://127.0.0.1:${port}/`);
  expect(await statusOf("/", { host: `localhost:${port}` })).toBe(200);
  for (const [path, method] of [["/"], ["/changes"], ["/ask", "POST"]])
    for (const headers of [
      { host: `other.test:${port}` },
      { origin: "http://other.test" },
      { origin: "null" },
      { origin: "http://127.0.0.1:9" },
    ])
      expect(await statusOf(path, headers, method)).toBe(403);
  for (const path of ["/sufleur.yaml", "/../sufleur.yaml", "/.env", "//"])
    expect(await statusOf(path)).toBe(404);
  expect((await ask("detail", { id: "prompts/advice" })).fault.message).toContain(
    "there is no prompt",
  );
  expect((await ask("render", { id: "@acme/advice" })).fault.message).toContain("does not know");
  expect((await ask("parse", { reply: "x".repeat(9 << 20) })).fault.message).toContain("8 MB");
  expect((await fetch(url)).headers.get("content-security-policy")).toMatch(
    /^default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';/,
  );
});

test("a key that a registry echoes does not reach the page", async () => {
  const keyed = previewProject()
    .edit("sufleur.yaml", "registries:\n  acme: ./registry", "api_keys:\n  acme: ${ACME_KEY}")
    .write({ ".env": "ACME_KEY=very-secret-key\n" });
  await keyed.useServer((_, response) => {
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify({ errors: [{ message: "no use for very-secret-key" }] }));
  });
  const { fault } = await (await startPreview(keyed)).ask("difference", { id: "@acme/advice" });
  expect(fault.message).toContain("no use for ***");
});

test("a folder needs no project or example, and its list follows new and broken prompts", async () => {
  const properties = {
    code: { type: "string", maxLength: 2 },
    essay: { type: "string", minLength: 30 },
    day: { type: "string", format: "date" },
    share: { type: "number", exclusiveMinimum: 0, exclusiveMaximum: 0.5 },
    size: { type: "integer", exclusiveMinimum: 10, multipleOf: 5 },
    pair: { type: "array", minItems: 2, items: { enum: ["x", "y"] } },
    children: { type: "array", items: { $ref: "#" } },
  };
  const box = new Sandbox({
    "all/a/files/main.mustache": "{{code}}",
    "all/a/input-schema.json": { type: "object", properties, required: Object.keys(properties) },
  });
  const { ask } = await startPreview(box, ["all"]);
  const [{ placeholders }] = (await ask("detail", { id: "all/a" })).answer.entrypoints;
  const { answer } = await ask("render", { id: "all/a", entrypoint: "main", inputs: placeholders });
  expect(answer.snippets[0].notices[0].hint).toContain("sufleur add");
  box.write({ "all/b/prompt.yaml": "name: [\n" });
  await until(async () => (await ask("list")).answer.length === 2);
  expect((await ask("detail", { id: "all/b" })).answer).toMatchObject({
    entrypoints: [],
    problems: [{ severity: "error" }],
  });
  expect((await ask("broken")).answer).toEqual(["all/b"]);
});

test("an installed prompt is shown, and one that is not says what to run", async () => {
  const consumer = previewProject();
  await consumer.ok("publish prompts/triage");
  consumer.edit("sufleur.yaml", "file:./prompts/triage", "^0.3.0");
  const { ask } = await startPreview(consumer);
  const detail = async () => (await ask("detail", { id: "@acme/triage" })).answer;
  expect((await detail()).problems[0].hint).toContain("sufleur install");
  await consumer.ok("install");
  await until(async () => (await detail()).entrypoints.length === 2);
  expect((await ask("list")).answer[1]).toMatchObject({ name: "@acme/triage", version: "0.3.0" });
});

test("types that hold each other get a small placeholder", async () => {
  const names = Array.from("abcdefghijk");
  const schemaOf = (list) => {
    const lists = names.map((name) => [name, { ...list, items: { $ref: `#/$defs/${name}` } }]);
    const type = object(Object.fromEntries(lists));
    return { ...type, $defs: Object.fromEntries(names.map((name) => [name, type])) };
  };
  const box = new Sandbox({
    "p/files/main.mustache": "{{#a}}x{{/a}}",
    "p/files/endless.mustache": "{{#a}}x{{/a}}",
    "p/input-schemas/main.json": schemaOf({ type: "array" }),
    "p/input-schemas/endless.json": schemaOf({ type: "array", minItems: 1 }),
  });
  box.env.NODE_OPTIONS = "--max-old-space-size=256";
  const { ask } = await startPreview(box, ["p"]);
  const { entrypoints } = (await ask("detail", { id: "p" })).answer;
  expect(JSON.stringify(entrypoints).length).toBeLessThan(500_000);
  const inputs = entrypoints.find(({ name }) => name === "main").placeholders;
  const { answer } = await ask("render", { id: "p", entrypoint: "main", inputs });
  expect(answer.messages[0].parts[0].spans.map(({ text }) => text).join("")).toBe("x");
});

test("a recursive type's placeholder is small and valid", async () => {
  const names = Array.from("abcdefghijklmn");
  const to = (name) => ({ $ref: `#/$defs/${name}` });
  const each = (make) => Object.fromEntries(names.map((name) => [name, make(name)]));
  const nullable = object(each((name) => ({ anyOf: [to(name), { type: "null" }] })));
  const branch = object({ left: to("a"), right: { type: "array", minItems: 2, items: to("a") } });
  const cases = {
    linked: [each(() => nullable), each(() => null)],
    tree: [{ a: { anyOf: [branch, { type: "integer" }] } }, { left: 1, right: [1, 1] }],
    grid: [
      {
        a: {
          type: "array",
          minItems: 12,
          items: { type: "array", minItems: 2, items: { const: 0 } },
        },
      },
      Array(12).fill([0, 0]),
    ],
  };
  const box = new Sandbox();
  for (const [name, [$defs]] of Object.entries(cases))
    box.write({
      [`p/files/${name}.mustache`]: "{{#a}}x{{/a}}",
      [`p/input-schemas/${name}.json`]: { ...object({ a: to("a") }), $defs },
    });
  const { ask } = await startPreview(box, ["p"]);
  const { entrypoints } = (await ask("detail", { id: "p" })).answer;
  expect(entrypoints).toHaveLength(3);
  for (const { name, placeholders: inputs } of entrypoints) {
    expect(inputs).toEqual({ a: cases[name][1] });
    const { answer } = await ask("render", { id: "p", entrypoint: name, inputs });
    expect(answer.messages).toHaveLength(1);
  }
});

test("a bad port or folder is an error", async () => {
  expect(await project.fails(`preview --port ${new URL(url).port}`)).toContain("it is in use");
  expect(await project.fails("preview --port 65536", { code: 2 })).toContain("is not a port");
  expect(await project.fails("preview nowhere")).toContain("is not a folder");
});

test("the browser is opened on a terminal, unless that is turned off", async () => {
  const box = new Sandbox({ "files/main.mustache": "Hi", browser: "#!/bin/sh\nexit 1\n" });
  chmodSync(box.path("browser"), 0o755);
  box.env.BROWSER = box.path("browser");
  const onTerminal = (awaited, ...flags) =>
    box.exec(venvTool("python"), [
      join(ROOT, "test/support/terminal.py"),
      JSON.stringify([[awaited, "\x03"]]),
      ...[process.execPath, CLI, "preview", "--port", "0", ...flags],
    ]).done;
  expect((await onTerminal("No browser could be started")).code).toBe(130);

  box.write({ browser: '#!/bin/sh\necho "$1" > opened\n' });
  await startPreview(box);
  await onTerminal("Watching", "--no-open");
  expect(box.has("opened")).toBe(false);
});
