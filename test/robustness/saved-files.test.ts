import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { object, STRING } from "../support/data.js";
import { hostedProject, MANIFEST, manifestWith, Sandbox } from "../support/sandbox.js";
import { PUBLISH, source } from "../support/sources.js";

const crlf = (text) => text.replaceAll("\n", "\r\n");

const SAVINGS = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16 from PowerShell": (text) => Buffer.from(`\ufeff${crlf(text)}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  CRLF: (text) => Buffer.from(crlf(text)),
  // In a template these are content.
  "trailing spaces and blank lines": (text, name = "") =>
    Buffer.from(name.endsWith(".mustache") ? text : `\n${text.replaceAll("\n", "  \n\n")}`),
};

const FILES = {
  ...source(
    "1.10.0",
    { main: "Grüße,\n{{#xs}}\n- {{.}}\n{{/xs}}\n" },
    {
      "output-schema.json": `${JSON.stringify(object({ größe: STRING }), null, 2)}\n`,
      "metadata.yaml": "owner: Zoë\n",
      "model-config.yaml": "provider: openai\nmodel: m\n",
    },
  ),
  "sufleur.yaml": `api_keys:\n  acme: \${KEY}\n${manifestWith(["@acme/a"]).replace("prompts:\n", "prompts:\n  '@acme/p': file:./src\n")}`,
  ".env": "# keys\nexport KEY=key-of-acme\n",
  "vars.yaml": "xs:\n  - é\n",
};

test.each(Object.keys(SAVINGS))("files saved with %s give the same result", async (name) => {
  const save = SAVINGS[name];
  const { project, registry } = await hostedProject(FILES);
  registry.publish("@acme/a").publish("@acme/b").keys.set("acme", "key-of-acme");
  for (const args of ["install", "generate", PUBLISH]) await project.ok(args);
  for (const path of [...Object.keys(FILES), "sufleur-lock.yaml"])
    project.write({ [path]: save(project.read(path), path) });
  project
    .write({ "generated/prompts.py": crlf(project.read("generated/prompts.py")) })
    .remove(".sufleur");
  for (const args of ["install --frozen", "generate --check"]) await project.ok(args);
  expect((await project.ok(PUBLISH)).stderr).toContain("with the same content");
  expect((await project.ok("render src --vars-file vars.yaml")).stdout).toBe("Grüße,\n- é\n");
  await project.ok("add @acme/b");
  if (!name.startsWith("trailing")) {
    expect(readFileSync(project.path("sufleur.yaml"))).toEqual(
      save(FILES["sufleur.yaml"].replace("output:", "  '@acme/b': '*'\noutput:")),
    );
  }
  await project.ok("remove @acme/b");
  expect(readFileSync(project.path("sufleur.yaml"))).toEqual(save(FILES["sufleur.yaml"]));
});

test("an unquoted 1.10 is not 1.1, and a language may have capitals", async () => {
  const { project, registry } = await hostedProject({
    "sufleur.yaml": "prompts:\n  '@acme/a': 1.10\noutput:\n  language: Python\n  file: p.py\n",
  });
  registry.publish("@acme/a", { version: "1.1.5" }).publish("@acme/a", { version: "1.10.2" });
  expect((await project.ok("install")).stderr).toContain("+ @acme/a 1.10.2");
  await project.ok("install --frozen");
  await project.ok("generate");
});

test.each([
  ["prompts:\n  @acme/a: ^1\n", "2:3", "starts with `@` is not quoted"],
  ["prompts:\n  '@acme/a': @acme/b@^1\n", "2:14", "starts with `@` is not quoted"],
  ["prompts:\n  '@acme/a': *\n", "2:14", "`*` is not quoted"],
  ["prompts:\n  '@acme/a': >=1.0.0\n", "2:15", "starts with `>` is not quoted"],
  ["prompts:\n\t'@acme/a': ^1\n", "2:1", "tab"],
  ["prompts:\n  '@acme/a': ^1\n  '@acme/a': ^2\n", "3:3", "duplicate key `@acme/a`"],
  ["# ours\npromts:\n", "2:1", "did you mean `prompts`?"],
  ["output:\n  langauge: python\n  file: p.py\n", "2:3", "did you mean `language`?"],
  ["output:\n  language: pyton\n  file: p.py\n", "2:3", "did you mean `python`?"],
  ["output:\n  language: python\n", "1:1", "an output needs `file` or `dir`"],
  ["prompts:\n  - '@acme/a'\n", "1:1", "`prompts` must be a mapping"],
  ["prompts:\n  '@acme/a': newest\n", "2:3", "`newest` is not a version range"],
  [
    "prompts:\n<<<<<<< HEAD\n  '@acme/a': ^1\n=======\n>>>>>>> other\n",
    "2:1",
    "merge-conflict markers",
  ],
  ["output:\n  language:\u00a0python\n  file: p.py\n", "2:12", "a no-break space"],
  ["api_keys:\n  acme:\u00a0${KEY}\n", "2:8", "a no-break space"],
  ["```yaml\nprompts:\n```\n", "1:1", "a Markdown fence"],
  [Buffer.from("prompts:\n# größe\n", "latin1"), "2:5", "legacy code page"],
])("the manifest %j is refused at %s", async (text, place, cause) => {
  const message = await new Sandbox({ "sufleur.yaml": text }).fails("install");
  expect(message).toContain(cause);
  expect(message).toContain(`--> sufleur.yaml:${place}\n`);
});

test("an unknown key that is no misspelling only warns", async () => {
  expect(
    (await new Sandbox({ "sufleur.yaml": `${MANIFEST}telemetry: off\n` }).ok("generate")).stderr,
  ).toContain("warning: `sufleur.yaml` has an unknown key `telemetry`");
});

test("a key of `output` that lost its indent is told where it belongs", async () => {
  const project = new Sandbox({ "sufleur.yaml": `${MANIFEST}streaming: true\n` });
  expect((await project.ok("generate")).stderr).toContain("hint: move it under `output`");
});

test.each([
  ["integer", '"12"', "remove the quotes, which make it text"],
  ["number", "'-1.5'", "remove the quotes, which make it text"],
  ["boolean", '"true"', "remove the quotes, which make it text"],
  ["integer", '"1.5"', "correct the value"],
  ["number", "1,5", "correct the value"],
])("an example's %s written as %s gets the hint to %s", async (type, written, hint) => {
  const project = new Sandbox({
    "p/files/main.mustache": `{{x}}{{@type ${type}}}`,
    "p/examples.yaml": `one:\n  inputs:\n    x: ${written}\n`,
  });
  expect(await project.fails("render p --example one")).toContain(`hint: ${hint}\n`);
});

test("an empty `examples.yaml` gets the hint to write an example", async () => {
  const project = new Sandbox({ "p/files/main.mustache": "Hi", "p/examples.yaml": "" });
  expect(await project.fails("render p --example one")).toContain("hint: write one in its");
});

test.each([
  ["registries:\n  acme:\n", "`registries.acme` in `sufleur.yaml` is empty", "2:3"],
  ["registries:\n  acme: ' '\n", "is on the hosted registry", "2:3"],
  ["registries:\n  acme: ~/registry\n", "not your home", "2:3"],
  ["registries:\n  acme: ${REGISTRY}\n", "taken as plain text", "2:3"],
  ["output:\n  language: python\n  dir: ~/p\n", "`output.dir` in `sufleur.yaml` starts", "3:3"],
  ["output:\n- language: python\n  file: ${OUT}/p.py\n", "`output.0.file`", "3:3"],
])("the manifest %j opens with a warning", async (text, cause, place) => {
  const { stderr } = await new Sandbox({ "sufleur.yaml": text }).ok("list");
  expect(stderr).toContain(cause);
  expect(stderr).toContain(`--> sufleur.yaml:${place}\n`);
});

test("a key's variable, a `~` range and a `~` inside a path give no warning", async () => {
  const project = new Sandbox({
    "sufleur.yaml":
      "api_keys:\n  acme: ${KEY}\nregistries:\n  acme: https://example.com/~ada/r\nprompts:\n  '@acme/a': ~1.2.0\noutput:\n  language: python\n  dir: ./~/p\n",
  });
  expect((await project.ok("list")).stderr).toBe("");
});
