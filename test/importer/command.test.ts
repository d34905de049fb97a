// The command: where it writes, what it says, and installed prompts.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI_FOLDER } from "../../scripts/paths.js";
import { object, STRING } from "../support/data.js";
import { hostedProject, MANIFEST, Sandbox } from "../support/sandbox.js";

const IMPORT = "import old --workspace acme";

test("the summary names what was imported, skipped and refused", async () => {
  const project = new Sandbox({
    "sufleur.yaml": MANIFEST,
    "old/good.prompt": "---\ntools: [clock]\n---\nHi {{name}}",
    "old/bad.prompt": "Hi {{shout name}}",
    "old/_idle.prompt": "x",
    "old/notes.md": "No inputs",
    "old/README.md": "Write {{name}}",
  });
  const { code, stdout, stderr } = await project.run(`${IMPORT} --into made --add`);
  expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
  expect(stderr).toMatchInlineSnapshot(`
    "warning: the tool \`clock\` is left out: it is defined in code
      --> old/good.prompt:2:9
    hint: list it under \`tools\` in \`prompt.yaml\`, with its \`input_schema\`, or pass it to the model yourself
    error: \`old/bad.prompt\` was not imported: the helper \`shout\` cannot be imported
      --> old/bad.prompt:1:4
       1 | Hi {{shout name}}
         |    ^

    hint: write out what it does with \`{{#each}}\` and \`{{#if}}\`, or call it in your code and pass the text as an input

    Skipped \`old/notes.md\`: it has no \`{{name}}\`; to import it anyway, name the file itself
    Skipped \`old/_idle.prompt\`: it is a partial, and no imported prompt includes it
    Created \`@acme/good\` in \`made/good\` from \`old/good.prompt\`, with 1 warning to look at
    Refused \`old/bad.prompt\`
    Imported 1 prompt, of which 1 needs a look; refused 1
    + @acme/good file:./made/good
    \`@acme/good\` gives its reply as text in \`data\`; for a typed answer, add \`made/good/output-schema.json\`
    Next: run \`sufleur generate\`
    "
  `);
  await project.ok("generate");
  expect(project.read("generated/prompts.py")).toContain("@acme/good");
});

test("a folder is replaced only with --force, and keeps its other files", async () => {
  const project = new Sandbox({
    "old/hi.txt": "Hi {{name}}",
    "prompts/hi/files/stale.mustache": "x",
    "prompts/hi/output-schema.yaml": "type: object",
    "prompts/hi/NOTES.md": "mine",
    "prompts/hi/examples.yaml": "mine: {inputs: {name: Ada}}",
  });
  expect(await project.fails(IMPORT)).toContain("`prompts/hi` already exists");
  expect((await project.ok(`${IMPORT} --force`)).stderr).toContain(
    "`prompts/hi/output-schema.yaml` was removed",
  );
  expect(Object.keys(project.snapshot()).sort()).toEqual([
    "old/hi.txt",
    "prompts/hi/NOTES.md",
    "prompts/hi/examples.yaml",
    "prompts/hi/files/main.mustache",
    "prompts/hi/prompt.yaml",
  ]);
});

test("originals may lie beside the new folders, but are never written over", async () => {
  const project = new Sandbox({
    "prompts/hi.prompt": "Hi",
    "own/chat/prompt.yml": "messages: []",
    "own/chat.prompt": "Hi",
  });
  await project.ok("import prompts --workspace acme");
  expect((await project.ok("import prompts --workspace acme --force")).stderr).toContain(
    "Imported 1 prompt\n",
  );
  const before = project.snapshot();
  expect((await project.run("import own --workspace acme --into own --force")).stderr).toContain(
    "`own/chat` holds files that are being imported",
  );
  expect(project.snapshot()).toEqual(before);
});

test("a variant that was not named is mentioned", async () => {
  const project = new Sandbox({ "hi.prompt": "Hi", "hi.loud.prompt": "HI" });
  const { skipped } = await project.json("import hi.prompt --workspace acme --json");
  expect(skipped.map(({ from }) => from)).toEqual(["hi.loud.prompt"]);
});

test("a wrong command line writes nothing", async () => {
  const project = new Sandbox({ "old/hi.prompt": "Hi", "empty/photo.png": "x" });
  expect(await project.fails("import old", { code: 2 })).toContain("--workspace");
  expect(await project.fails("import old --workspace a/b", { code: 2 })).toContain(
    "not a workspace",
  );
  expect(await project.fails("import old gone --workspace acme")).toContain(
    "`gone` does not exist",
  );
  expect(await project.fails("import empty --workspace acme")).toContain("no prompt to import");
  expect(await project.fails(`${IMPORT} --add`)).toContain("sufleur.yaml");
});

test("a file that Windows saved gives the same folder", async () => {
  const text = "---\nmodel: openai/gpt-4o\n---\n{{#if a}}\nGrüß {{a}}\n{{/if}}\n";
  const saved = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const project = new Sandbox({ "old/a.prompt": text, "old/b.prompt": saved });
  await project.ok(IMPORT);
  for (const path of ["files/main.mustache", "model-config.yaml"])
    expect(project.read(`prompts/b/${path}`)).toBe(project.read(`prompts/a/${path}`));
});

const REVIEW = {
  version: "2.3.0",
  description: "Reviews a diff",
  files: {
    en: "{{>parts/rules}}{{diff}}{{@type string}}",
    de: "{{diff}}",
    bare: "{{x}}",
    "_parts/rules": "Be kind.\n",
  },
  inputs: { en: object({ diff: STRING }), de: object({ diff: { ...STRING, maxLength: 9 } }) },
  outputSchema: object({ verdict: STRING }),
  metadata: { owner: "yes", build: "1.10" },
  modelConfig: { provider: "ANTHROPIC", model: "m", parameters: { max_tokens: 9 } },
  tools: [
    {
      alias: "blame",
      ref: "@tools/git-blame",
      version: "1.2.0",
      description: "Blames",
      input: object({ file: STRING }),
    },
  ],
};

test("an installed prompt moves to a folder, and its generated code stays the same", async () => {
  const { project, registry } = await hostedProject();
  registry.publish("@acme/review", REVIEW);
  await project.ok("add @acme/review");
  await project.ok("generate");
  const [module, lock] = [project.read("generated/prompts.py"), project.read("sufleur-lock.yaml")];
  registry.publish("@acme/review", { version: "2.4.0", description: REVIEW.description });
  await project.ok("import @acme/review --add");
  expect(project.read("sufleur.yaml")).toContain("file:./prompts/review");
  expect(project.read("prompts/review/prompt.yaml")).toContain("description: Reviews a diff");
  await project.ok("generate");
  expect(project.read("generated/prompts.py")).toBe(
    module.replace("2.3.0, from the registry", "2.3.0, from file:./prompts/review"),
  );
  await project.ok("publish prompts/review --registry registry");
  expect(project.read("registry/acme/review/index.json")).toContain(
    /content_sha: (\S+)/.exec(lock)[1],
  );
  expect(await project.fails("import @acme/review")).toContain("is a source folder already");
});

test("a registry that is gone costs only the description, and a template's name cannot leave the folder", async () => {
  const { project, registry } = await hostedProject();
  registry
    .publish("@acme/a", { description: "Lost" })
    .publish("@acme/b", { files: { "../../out": "x" } });
  await project.ok("add @acme/a");
  await project.ok("add @acme/b");
  registry.prompts.delete("@acme/a");
  expect((await project.ok("import @acme/a --workspace ours")).stderr).toContain(
    "the description of `@acme/a` is left out",
  );
  expect(project.read("prompts/a/prompt.yaml")).toContain("'@ours/a'");
  expect(await project.fails("import @acme/b")).toContain("cannot be a file in a folder");
});

test("the other tools' parsers are in a chunk of their own", () => {
  const marks = ["Picoschema: unsupported", "Missing end of comment tag", "Lexical error on line"];
  const marksIn = (chunk) =>
    marks.filter((mark) => readFileSync(join(CLI_FOLDER, `${chunk}.chunk`), "utf8").includes(mark));
  expect([marksIn("main"), marksIn("import-parsers")]).toEqual([[], marks]);
});
