import { getFileInfo } from "prettier";
import { expect, test } from "vitest";
import { Sandbox } from "../support/sandbox.js";

const INIT = "init --language typescript --output-dir ./src/[id]/prompts/";

test.each([
  [{ ".prettierignore": "dist" }, true],
  [{ ".prettierrc": "{}" }, true],
  [{ "package.json": { devDependencies: { prettier: "3" } } }, true],
  [{ "package.json": "{}" }, false],
])("with %j, init has Prettier pass over the output: %s", async (files, isIgnored) => {
  const project = new Sandbox(files);
  await project.ok(INIT);
  const ignorePath = project.path(".prettierignore");
  const { ignored } = await getFileInfo(project.path("src/[id]/prompts/index.ts"), { ignorePath });
  expect([ignored, project.has(".prettierignore")]).toEqual([isIgnored, isIgnored]);
});

test.each([
  ["{}", { includes: ["**", "!generated/prompts.ts"] }],
  ['{"files": {"includes": ["src/**"]}}', { includes: ["src/**", "!generated/prompts.ts"] }],
  ['{"files": {"ignore": []}}', { ignore: ["generated/prompts.ts"] }],
  ['{"$schema": "./schemas/1.9.4/schema.json"}', { ignore: ["generated/prompts.ts"] }],
])("init adds the output to Biome's %s", async (config, files) => {
  const project = new Sandbox({ "biome.json": config });
  await project.ok("init --language typescript");
  expect(JSON.parse(project.read("biome.json")).files).toEqual(files);
});

test("Biome's comments stay, and a list that is not its own is left with a hint", async () => {
  const project = new Sandbox({ "biome.jsonc": '{\n  // ours\n  "linter": {},\n}\n' });
  await project.ok("init --language typescript");
  expect(project.read("biome.jsonc")).toMatch(/\/\/ ours[^]*"!generated\/prompts.ts"/);
  for (const config of ['{"extends": "//"}', "{", '{"files": {"includes": "**"}}']) {
    const other = new Sandbox({ "biome.json": config });
    const { stderr } = await other.ok("init --language typescript");
    expect(stderr).toContain('add `"!generated/prompts.ts"` to `files.includes`');
    expect(other.read("biome.json")).toBe(config);
  }
});

test.each([
  [{ ".git/HEAD": "" }, "app/generated/prompts.ts\n"],
  [{}, ""],
])("with %j, the lists of the folder above come to hold %j", async (files, listed) => {
  const project = new Sandbox({ ...files, ".prettierignore": "", "biome.json": "{}", "app/x": "" });
  await project.ok("init --language typescript", { cwd: "app" });
  expect(project.read(".prettierignore")).toBe(listed);
  expect(project.read("biome.json").includes("!app/generated/prompts.ts")).toBe(listed !== "");
});
