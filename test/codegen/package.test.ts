// An output with `dir`: what is written and removed, and what a program then loads.

import { mkdirSync, readdirSync, statSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { INTEGER, object, STRING } from "../support/data.js";
import { bothOutputs, generateModules } from "../support/modules.js";
import { hostedProject, manifestWith, Sandbox, until } from "../support/sandbox.js";

const PACKAGE = "generated/prompts";

/** A manifest with a source folder for each name. */
function manifestOf(...names) {
  return names.reduce(
    (rest, name) => manifestWith([name], `file:./${name.split("/")[1]}`, rest),
    bothOutputs("none", "dir"),
  );
}

async function generatedProject() {
  const project = new Sandbox({
    "sufleur.yaml": manifestOf("@acme/a-b", "@other/c"),
    "a-b/files/main.mustache": "First {{x}}",
    "c/files/main.mustache": "Second {{y}}",
    "a_b/files/main.mustache": "{{@role user}}Third",
    "a_b/output-schema.json": object({ on: { ...STRING, format: "date" } }),
  });
  await project.ok("generate");
  return project;
}

function packageOf(project) {
  const files = Object.entries(project.snapshot()).filter(([path]) => path.startsWith(PACKAGE));
  return Object.fromEntries(files.map(([path, text]) => [path.slice(PACKAGE.length + 1), text]));
}

/** The files of prompts that a run of `generate` adds, changes or removes. */
async function promptFilesChanged(project) {
  const before = packageOf(project);
  await project.ok("generate");
  const after = packageOf(project);
  return Object.keys({ ...before, ...after })
    .filter((path) => before[path] !== after[path] && !/^_|^index|__init__/.test(path))
    .sort();
}

test("editing, adding or removing a prompt changes no other prompt's file", async () => {
  const project = await generatedProject();
  const original = packageOf(project);
  const { ino } = statSync(project.path(`${PACKAGE}/acme/a_b.py`));
  // Its names clash with those of `a-b`, and it is the first to need Pydantic and zod.
  project.write({ "sufleur.yaml": manifestOf("@acme/a-b", "@acme/a_b", "@other/c") });
  expect(await promptFilesChanged(project)).toEqual(["acme/a__b.py", "acme/a_b.ts"]);
  project.write({ "c/files/main.mustache": "{{#rows}}{{name}}{{/rows}}" });
  expect(await promptFilesChanged(project)).toEqual(["other/c.py", "other/c.ts"]);
  project.write({ "sufleur.yaml": manifestOf("@acme/a-b") });
  expect(await promptFilesChanged(project)).toEqual([
    "acme/a__b.py",
    "acme/a_b.ts",
    "other/c.py",
    "other/c.ts",
  ]);
  expect(project.has(`${PACKAGE}/other`)).toBe(false);
  expect(statSync(project.path(`${PACKAGE}/acme/a_b.py`)).ino).toBe(ino);
  project.write({ "c/files/main.mustache": "Second {{y}}" });
  await project.write({ "sufleur.yaml": manifestOf("@acme/a-b", "@other/c") }).ok("generate");
  expect(packageOf(project)).toEqual(original);
});

test("files that sufleur did not write are never touched", async () => {
  const project = await generatedProject();
  const mine = {
    "notes.md": "Mine",
    "helpers.py": "x = 1",
    "other/helpers.ts": "export {};",
    "other/copy.py": project.read(`${PACKAGE}/other/c.py`),
    "_runtime/extra.py": "",
  };
  for (const [path, text] of Object.entries(mine)) project.write({ [`${PACKAGE}/${path}`]: text });
  await project.ok("generate --check");
  await project.write({ "sufleur.yaml": manifestOf("@acme/a-b") }).ok("generate");
  expect(packageOf(project)).toMatchObject(mine);
  expect(project.has(`${PACKAGE}/other/c.py`)).toBe(false);

  project.write({ "sufleur.yaml": manifestOf("@other/c"), [`${PACKAGE}/other/c.ts`]: "// Mine" });
  expect(await project.fails("generate")).toBe(
    "error: refusing to overwrite `generated/prompts/other/c.ts`, which sufleur did not generate\n\n" +
      "hint: choose another `output.dir` in `sufleur.yaml`, or pass `--force`\n",
  );
  await project.ok("generate --force");
  expect(project.read(`${PACKAGE}/other/c.ts`)).toContain("Second");
});

test("`--check` finds a file that is edited, missing or left over", async () => {
  const project = await generatedProject();
  const path = `${PACKAGE}/other/c.py`;
  const text = project.read(path);
  await project.write({ [path]: `\ufeff${text.replaceAll("\n", "\r\n")}` }).ok("generate --check");
  const stale = `error: \`${path}\` is out of date\n`;
  expect(await project.edit(path, "Second", "2nd").fails("generate --check")).toContain(stale);
  expect(await project.remove(path).fails("generate --check")).toContain(stale);
  await project.write({ "sufleur.yaml": manifestOf("@acme/a-b") }).ok("generate");
  expect(await project.write({ [path]: text }).fails("generate --check")).toContain(stale);
});

test("the runtime's `.gitattributes` is a generated file, and an earlier release's runtime goes", async () => {
  const project = await generatedProject();
  const original = packageOf(project);
  const path = `${PACKAGE}/_runtime/.gitattributes`;
  await project.exec("git", ["init", "--quiet"]).done;
  const asked = ["_runtime/shared.ts", "other/c.ts"].map((name) => `${PACKAGE}/${name}`);
  const { stdout } = await project.exec("git", ["check-attr", "linguist-generated", ...asked]).done;
  expect(stdout.match(/\w+$/gm)).toEqual(["true", "unspecified"]);

  expect(await project.remove(path).fails("generate --check")).toContain(
    `error: \`${path}\` is out of date\n`,
  );
  expect(await project.write({ [path]: "* -diff\n" }).fails("generate")).toContain(
    `refusing to overwrite \`${path}\``,
  );
  for (const extension of ["py", "ts"]) {
    const text = project.read(`${PACKAGE}/_runtime/shared.${extension}`);
    project.write({
      [`${PACKAGE}/_runtime/natives.${extension}`]: text.replace("/shared.", "/natives."),
    });
  }
  await project.ok("generate --force");
  expect(packageOf(project)).toEqual(original);
});

test("a prompt's code names its source, in the same words in every checkout", async () => {
  const { project, registry } = await hostedProject({ "a #b/files/main.mustache": "Hi" });
  registry.publish("@acme/shared", {});
  const prompts = {
    "@acme/here": "file:./a #b",
    "@acme/absolute": `file:${project.path("a #b")}`,
    "@acme/shared": "*",
    "@acme/alias": "@acme/shared@*",
  };
  const output = [
    { language: "python", dir: "py" },
    { language: "typescript", file: "all.ts" },
  ];
  await project.write({ "sufleur.yaml": { prompts, output } }).ok("install");
  await project.ok("generate");
  for (const [name, origin] of Object.entries({
    here: "file:./a %23b",
    absolute: "a source folder",
    shared: "the registry",
    alias: "@acme/shared in the registry",
  })) {
    const title = new RegExp(`@acme/${name} \\S+, from ${origin}`);
    expect(project.read(`py/acme/${name}.py`)).toMatch(title);
    expect(project.read("all.ts")).toMatch(title);
  }
  expect(project.read("all.ts")).not.toContain(project.dir);
});

test("`--watch` adds, rewrites and removes a package's files", async () => {
  const project = await generatedProject();
  const { child, done, text } = project.start("generate --watch");
  try {
    await until(() => text("stderr").includes("Watching"));
    project.write({ "c/files/main.mustache": "Edited" });
    await until(() => project.read(`${PACKAGE}/other/c.ts`).includes("Edited"));
    project.write({ "sufleur.yaml": manifestOf("@acme/a_b") });
    await until(() => project.has(`${PACKAGE}/acme/a__b.py`) && !project.has(`${PACKAGE}/other`));
  } finally {
    child.kill("SIGINT");
  }
  await done;
});

test("an output's place is checked, and a module left by the other layout is reported", async () => {
  const project = new Sandbox();
  for (const args of ["--output a.py --output-dir a", "--output-dir a.py"])
    await project.fails(`init ${args}`, { code: 2 });
  await project.ok("init --language python --output-dir src/prompts");
  const output = { language: "python", dir: "src/prompts" };
  expect(parse(project.read("sufleur.yaml")).output).toEqual(output);
  await project.ok("generate");

  project.write({ taken: "Mine" });
  mkdirSync(project.path("odd/__init__.py"), { recursive: true });
  for (const [given, cause] of [
    [{ ...output, file: "a.py" }, "has both `file` and `dir`"],
    [{ language: "python" }, "needs `file` or `dir`"],
    [{ ...output, dir: "a.py" }, "`a.py` is a file's name"],
    [{ ...output, dir: "taken" }, "taken"],
    [{ ...output, dir: "odd" }, "odd/__init__.py"],
    [{ ...output, import_extension: "ts" }, "only a TypeScript package"],
    [[output, { ...output, dir: "./src/prompts/" }], "two outputs write"],
    [[output, { language: "python", file: "src/prompts/__init__.py" }], "written twice"],
  ])
    expect(await project.write({ "sufleur.yaml": { output: given } }).fails("generate")).toContain(
      cause,
    );

  project.write({ "sufleur.yaml": { output: { language: "python", file: "src/prompts.py" } } });
  expect((await project.ok("generate")).stderr).toContain("`src/prompts` is no longer generated");
  for (const [extension, ending] of Object.entries({ ts: ".ts", none: "" })) {
    const given = { language: "typescript", dir: "web", import_extension: extension };
    await project.write({ "sufleur.yaml": { output: given } }).ok("generate");
    expect(project.read("web/index.ts")).toContain(`from "./_runtime/rendering${ending}";`);
  }
});

test("a package that Python cannot import as it is meant gets a warning", async () => {
  const project = await generatedProject();
  expect((await project.ok("generate")).stderr).not.toContain("warning");
  project.write({ [`${PACKAGE}/other/c/__init__.py`]: "" });
  expect((await project.ok("generate")).stderr).toContain(
    "warning: `generated/prompts/other/c` hides `generated/prompts/other/c.py` from Python's `import`\n",
  );
  project.write({ "sufleur.yaml": { output: { language: "python", dir: "my-prompts" } } });
  expect((await project.ok("generate")).stderr).toContain("cannot name the package `my-prompts`");
});

const TOOL = { alias: "find", ref: "@acme/find", input: object({ id: INTEGER }) };

const PROMPTS = {
  "@acme/a-b": {
    files: { main: "Alpha text" },
    outputSchema: object({ a: STRING }),
    tools: [TOOL],
  },
  "@acme/a_b": { files: { main: "{{@role user}}Beta text" }, outputSchema: object({ b: STRING }) },
  "@other/c": { files: { main: "Gamma text" }, tools: [{ ...TOOL, version: "2.0.0" }] },
};

test("a package exports what one file does, and each name means the same", async () => {
  const describe = async (layout) => {
    const modules = await generateModules(PROMPTS, { layout });
    const python = await modules.python(`
from generated import prompts
from generated.prompts import *
assert set(prompts.__all__) <= set(dir(prompts)) and not hasattr(prompts, "Missing")
print([(name, list(getattr(globals()[name], "model_fields", []))) for name in sorted(prompts.__all__)])`);
    const typescript = await modules.typescript(`
import * as prompts from "./generated/prompts.js";
console.log(JSON.stringify(Object.entries(prompts).map(([name, value]) => [name, Object.keys(value.shape ?? {})]).sort()));`);
    return { python, typescript };
  };
  const single = await describe("file");
  expect(single.python).toContain("('AcmeAB2Output', ['b'])");
  expect(await describe("dir")).toEqual(single);
});

test("a program loads and bundles only the prompts that it uses", async () => {
  const modules = await generateModules(PROMPTS, { layout: "dir" });
  expect(
    await modules.python(`
import sys
def loaded(): print(sorted(name.split(".")[-1] for name in sys.modules if ".acme." in name or ".other." in name or name == "pydantic"))
from generated.prompts import get_prompt
loaded()
from generated.prompts.acme.a__b import AcmeABOutput, prompt
assert prompt is get_prompt("@acme/a_b") and prompt.parse_output('{"b": ""}')["data"] == AcmeABOutput(b="")
loaded()
from generated.prompts import AcmeABPrompt
loaded()`),
  ).toBe("[]\n['a__b', 'pydantic']\n['a__b', 'a_b', 'pydantic']\n");
  const { outputFiles } = await build({
    entryPoints: [modules.project.path(`${PACKAGE}/acme/a-b.ts`)],
    bundle: true,
    write: false,
    packages: "external",
  });
  expect(outputFiles[0].text.match(/\w+ text(?=")/g).filter((one) => /^[A-Z]/.test(one))).toEqual([
    "Alpha text",
  ]);
});

test("the runtime is a few files, and a program loads only those that it needs", async () => {
  const modules = await generateModules(
    { ...PROMPTS, "@other/text": {} },
    {
      layout: "dir",
      apis: ["anthropic", "gemini", "openai-chat", "openai-responses"],
      streaming: true,
    },
  );
  const files = readdirSync(modules.project.path(`${PACKAGE}/_runtime`));
  for (const other of [".py", ".ts"])
    expect(files.filter((name) => !name.endsWith(other)).length).toBeLessThanOrEqual(10);
  expect(
    await modules.python(`
import sys
def loaded(): print([room for room in ("repairing", "streaming") if f"generated.prompts._runtime.{room}" in sys.modules])
from generated.prompts import get_prompt
prompt = get_prompt("@acme/a_b")
prompt.request("anthropic", prompt.render("main"), model="m")
assert prompt.parse_output('{"b": ""}')["success"] and not prompt.parse_output('{"b": []}')["success"]
loaded()
assert prompt.parse_output("Here: {b: 'x'}")["data"].b == "x"
loaded()
prompt.stream_output()
loaded()`),
  ).toBe("[]\n['repairing']\n['repairing', 'streaming']\n");

  const { metafile } = await build({
    entryPoints: [modules.project.path(`${PACKAGE}/other/text.ts`)],
    bundle: true,
    write: false,
    metafile: true,
  });
  const rooms = Object.keys(metafile.inputs).flatMap(
    (path) => /_runtime\/(\w+)/.exec(path)?.[1] ?? [],
  );
  expect(rooms.sort()).toEqual(["calling", "providers", "rendering", "shared", "validating"]);
});
