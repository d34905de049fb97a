// `format-2-inferred` is a folder and what the release of format 2 published from it.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../scripts/paths.js";
import { expectEverywhere } from "../support/previews.js";
import { manifestWith, Sandbox } from "../support/sandbox.js";
import { FOLDER_REGISTRY, PUBLISH } from "../support/sources.js";

const OUTPUT = "prompts:\noutput:\n  language: typescript\n  file: prompts.ts\n";
const SWITCH = "`AcmeP_PeopleInputUser` is `user` from the registry, and `users[]` from the folder";

function published() {
  const project = new Sandbox();
  cpSync(join(ROOT, "test/fixtures/format-2-inferred"), project.dir, { recursive: true });
  return project;
}

/** The field of the type that two objects want to name, and what was said on the way. */
async function generated(project, range, commands = ["install", "generate"]) {
  project.write({ "sufleur.yaml": FOLDER_REGISTRY + manifestWith(["@acme/p"], range, OUTPUT) });
  let said = "";
  for (const command of commands) said += (await project.ok(command)).stderr;
  const [, field] = /AcmeP_PeopleInputUser = \{\s+(\w+)/.exec(project.read("prompts.ts"));
  return { field, isWarned: said.includes(SWITCH) };
}

test("a published folder is unchanged, and a patch keeps its callers' types", async () => {
  const project = published();
  const before = project.snapshot();
  expect((await project.ok(PUBLISH)).stderr).toContain("already published, with the same content");
  expect(project.snapshot()).toEqual(before);
  project
    .edit("src/files/people.mustache", "Hello", "Hi")
    .edit("src/files/languages.mustache", ";", ".");
  const { stderr } = await project.ok(`${PUBLISH} --bump`);
  expect(stderr).toContain("Published `@acme/p` 1.0.1");
  expect(stderr).toContain(SWITCH);
  const schemas = (version) =>
    JSON.stringify(
      JSON.parse(project.read(`registry/acme/p/${version}.json`)).files.map(
        (file) => file.inputSchema,
      ),
    );
  expect(schemas("1.0.1")).toBe(schemas("1.0.0"));
});

test("a new optional input is a minor version, which keeps the published names", async () => {
  const project = published().edit("src/files/people.mustache", "Hello", "{{a.b}}{{@optional}}");
  expect((await project.ok(`${PUBLISH} --bump`)).stderr).toContain("Published `@acme/p` 1.1.0");
  expect((await project.ok(PUBLISH)).stderr).toContain("already published, with the same content");
  expect((await generated(project, "1.1.0")).field).toBe("name");
});

test("a version and its folder keep their names, and a switch between them is warned of", async () => {
  const project = published();
  expect(await generated(project, "file:./src")).toEqual({ field: "id", isWarned: false });
  expect(await generated(project, "^1.0.0")).toEqual({ field: "name", isWarned: true });
  expect(await generated(project, "^1.0.0")).toEqual({ field: "name", isWarned: false });
  expect(await generated(project, "file:./src", ["generate"])).toEqual({
    field: "id",
    isWarned: true,
  });
  expect(await generated(project, "file:./src", ["install"])).toEqual({
    field: "id",
    isWarned: true,
  });
  expect(await generated(project, "file:./src")).toEqual({ field: "id", isWarned: false });
  expect((await project.ok("diff src")).stderr).toContain(SWITCH);
});

test.each([
  ["a first version", "1.0.0", (project) => project.remove("registry")],
  ["a major version", "2.0.0", (project) => project.edit("src/prompt.yaml", "1.0.0", "2.0.0")],
])("%s has the names of its folder", async (_, version, change) => {
  const project = change(published());
  expect((await project.ok(PUBLISH)).stderr).not.toContain("warning");
  expect(await generated(project, version)).toEqual({ field: "id", isWarned: false });
  expect((await project.ok(PUBLISH)).stderr).toContain("already published, with the same content");
});

test("a field that a loop also reads through `../` is not demanded of each item", async () => {
  const main = "{{#items}}{{@type array}}{{lang}} {{../lang}};{{/items}}";
  const modules = await expectEverywhere([
    [main, { lang: "de", items: [{}, { lang: "fr" }] }, "de de;fr de;"],
    [main, { items: [{ lang: "fr" }] }, /"lang"/],
    [main.replace("{{lang}}", "{{./lang}}"), { lang: "de", items: [{}] }, /"items\[0\]\.lang"/],
  ]);
  await modules.check({
    "usage.py": `from generated.prompts import get_prompt
get_prompt("@t/p0").render("main", {"lang": "de", "items": [{}]})
`,
    "usage.ts": `import { getPrompt } from "./generated/prompts.js";
getPrompt("@t/p0").render("main", { lang: "de", items: [{}] });
`,
  });
});
