import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { Modules } from "../support/modules.js";
import { Sandbox } from "../support/sandbox.js";
import { PUBLISH } from "../support/sources.js";

function storedProject() {
  const project = new Sandbox();
  cpSync(new URL("../fixtures/format-1", import.meta.url), project.dir, { recursive: true });
  return project;
}

test("what format version 1 stored still opens whole", async () => {
  const project = storedProject();
  const lock = project.read("sufleur-lock.yaml");
  for (const args of ["install --frozen", "install", "generate"]) await project.ok(args);
  expect(project.read("sufleur-lock.yaml")).toBe(lock);
  expect((await project.ok(PUBLISH)).stderr).toContain("with the same content");
  const calls = ["@acme/p", "@acme/old", "@acme/local"].map((key) => [
    key,
    "render",
    "main",
    { name: "Ada", tags: ["<a>", "b"] },
  ]);
  expect(await new Modules(project).call(calls)).toEqual(
    ["Hi Ada: <a>, b\n", "Hello Ada\n", "Hi Ada: <a>, b\n"].map((prompt) => ({ prompt })),
  );
});

test.each([
  ["sufleur.yaml", "install", 2],
  ["sufleur-lock.yaml", "install", 2],
  ["src/prompt.yaml", "render src", 3],
  ["registry/acme/p/index.json", "install", 2],
  ["registry/acme/p/1.0.0.json", "install", 3],
])("a newer format of %s is refused by name", async (path, args, format) => {
  const project = storedProject();
  if (path.endsWith(".json"))
    project.edit(path, '"format_version": 1', `"format_version": ${format}`);
  else project.edit(path, /^/, `format_version: ${format}\n`);
  expect(await project.fails(args)).toBe(
    `error: \`${path}\` has format version ${format}, but this sufleur reads version ${format - 1}\n\nhint: upgrade sufleur\n`,
  );
});
