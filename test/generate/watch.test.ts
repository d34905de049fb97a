import { renameSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { object, STRING } from "../support/data.js";
import { prompt } from "../support/repository.js";
import { later, manifestWith, Sandbox, until } from "../support/sandbox.js";
import { source } from "../support/sources.js";

test("edits to a `file:` source reach generate, and leave the lockfile fresh", async () => {
  const project = new Sandbox({ ...source("1.0.0"), "sufleur.yaml": manifestWith([]) });
  await project.ok("add @acme/p file:.", { cwd: "src" });
  expect(project.read("sufleur.yaml")).toContain("'@acme/p': 'file:./src'");
  await project.ok("generate");
  await project.write({ "src/files/main.mustache": "Goodbye" }).ok("install --frozen");
  await project.fails("generate --check");
  expect((await project.ok("render @acme/p")).stdout).toBe("Goodbye");
});

test("generate --watch follows sources and the manifest, and outlives an error", async () => {
  const project = new Sandbox({
    ...source("1.0.0"),
    "sufleur.yaml": manifestWith(["@acme/p"], "file:./src"),
    "other/files/a.mustache": "One",
  });
  const { child, done, text } = project.start("generate --watch");
  try {
    await until(() => text("stderr").includes("Watching"));
    project.write({ "src/files/main.mustache": "{{#open}}" });
    await until(() => text("stderr").includes("is never closed"));
    project.write({ "src/files/main.mustache": "Mended" });
    await until(() => project.read("generated/prompts.py").includes("Mended"));
    await project.ok("add @acme/other file:./other");
    await until(() => project.read("generated/prompts.py").includes('"One"'));
    project.write({ "other/files/b.mustache": "Two" });
    await until(() => project.read("generated/prompts.py").includes('"Two"'));
  } finally {
    child.kill("SIGINT");
  }
  expect((await done).code).toBe("SIGINT");
});

test("generate --watch follows shared partials and schemas, also those named later", async () => {
  const project = new Sandbox({
    "app/sufleur.yaml": manifestWith(["@acme/p"], "file:../prompts/p"),
    "shared/style.mustache": "First",
    ...prompt("p", "{{>style}}", { yaml: "include: [../../shared]\n" }),
  });
  const { child, done, text } = project.start("generate --watch", { cwd: "app" });
  const generates = (word) => until(() => project.read("app/generated/prompts.py").includes(word));
  try {
    await until(() => text("stderr").includes("Watching"));
    project.write({ "shared/style.mustache": "Second" });
    await generates("Second");
    project.write({ "prompts/p/output-schema.json": { $ref: "../../types/later/out.json" } });
    await until(() => text("stderr").includes("does not exist"));
    project.write({ "types/later/out.json": object({ third: STRING }) });
    await generates("third");
  } finally {
    child.kill("SIGINT");
  }
  await done;
});

test("generate --watch follows a link that comes to lead to another folder", async () => {
  const project = new Sandbox({
    "sufleur.yaml": manifestWith(["@acme/p"], "file:./p"),
    "p/prompt.yaml": "include: [../shared]",
    "p/files/main.mustache": "{{>style}}",
    "v1/style.mustache": "Terse",
    "v2/style.mustache": "Florid",
  });
  symlinkSync("v1", project.path("shared"));
  const { child, text } = project.start("generate --watch");
  later(() => child.kill());
  await until(() => text("stderr").includes("Watching"));
  symlinkSync("v2", project.path("next"));
  renameSync(project.path("next"), project.path("shared"));
  await until(() => project.read("generated/prompts.py").includes("Florid"));
  project.write({ "v2/style.mustache": "Plain" });
  await until(() => project.read("generated/prompts.py").includes('Plain"'));
  child.kill();
});
