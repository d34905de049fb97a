// `format-1-inferred` is a folder and what the first release published from it.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../scripts/paths.js";
import { formatOf } from "../../src/prompt/templates.js";
import { bothOutputs, Modules } from "../support/modules.js";
import { manifestWith, Sandbox } from "../support/sandbox.js";
import { FOLDER_REGISTRY, PUBLISH, source } from "../support/sources.js";

const MAIN = "src/files/main.mustache";

function published() {
  const project = new Sandbox();
  cpSync(join(ROOT, "test/fixtures/format-1-inferred"), project.dir, { recursive: true });
  return project;
}

const bumpOf = async (project, sides = "@acme/p src") =>
  (await project.json(`diff ${sides} --registry registry --json`)).bump;

const stored = (project, version) => JSON.parse(project.read(`registry/acme/p/${version}.json`));

test("a folder that the first release published is unchanged", async () => {
  const project = published();
  const before = project.snapshot();
  expect((await project.ok(PUBLISH)).stderr).toContain("already published, with the same content");
  expect(project.snapshot()).toEqual(before);
  expect([await bumpOf(project), await bumpOf(project, "src @acme/p")]).toEqual(["none", "none"]);
});

test("its wording can change in a patch, which leaves its callers' types alone", async () => {
  const project = published().edit(MAIN, "Hello", "Hi");
  expect(await bumpOf(project)).toBe("patch");
  expect(await project.fails(PUBLISH)).toContain("set `version: 1.0.1`");
  await project.edit("src/prompt.yaml", "1.0.0", "1.0.1").ok(PUBLISH);
  const schemas = (version) => stored(project, version).files.map(({ inputSchema }) => inputSchema);
  expect(JSON.stringify(schemas("1.0.1"))).toBe(JSON.stringify(schemas("1.0.0")));
  expect((await project.ok(PUBLISH)).stderr).toContain("already published, with the same content");
});

test.each([
  ["user.name", "user.full_name"],
  ["docs.0.title", "docs.0.heading"],
])("renaming %s, which that release did not see, is major", async (from, to) => {
  expect(await bumpOf(published().edit(MAIN, from, to))).toBe("major");
});

test("a new description is a patch, and an edit of the inputs says why it is more", async () => {
  expect(await bumpOf(published().edit(MAIN, "{{zone}}", "{{zone}}{{@doc Where}}"))).toBe("patch");
  const { stderr } = await published()
    .edit(MAIN, "{{zone}}", "{{zone}}{{x}}{{@optional}}")
    .ok("diff @acme/p src --registry registry");
  expect(stderr.match(/an earlier sufleur inferred the inputs of `\w+`/g)).toHaveLength(1);
});

test("a published folder that `check` now refuses is still unchanged", async () => {
  const project = published();
  expect((await project.run("check odd")).code).toBe(1);
  expect((await project.ok("publish odd --registry registry")).stderr).toContain(
    "already published",
  );
  expect(await bumpOf(project, "@acme/odd odd")).toBe("none");
  const vars = JSON.stringify({ "price(usd)": 1, "count(x)": 2, "diff | trim": 3 });
  await project
    .write({ "sufleur.yaml": FOLDER_REGISTRY + manifestWith(["@acme/odd"]) })
    .ok("install");
  expect((await project.ok(["render", "@acme/odd", "--vars", vars])).stdout).toBe("1 2 3\n");
  project.edit("odd/files/main.mustache", "\n", "!");
  expect((await project.run("publish odd --registry registry")).stderr).toContain("cannot publish");
});

test("removing a supplied schema is an edit", async () => {
  const schema = { type: "object", properties: { name: { type: "string" } }, required: ["name"] };
  const project = new Sandbox(source("1.0.0", undefined, { "input-schema.json": schema }));
  await project.ok(PUBLISH);
  expect(await project.remove("src/input-schema.json").fails(PUBLISH)).toContain(
    "different content",
  );
});

test("as a `file:` source it keeps its type names, and its stored version finds outer names", async () => {
  const manifest = manifestWith(
    ["@acme/live"],
    "file:./src",
    manifestWith(["@acme/p"], "*", bothOutputs()),
  );
  const project = published().write({ "sufleur.yaml": FOLDER_REGISTRY + manifest });
  for (const args of ["install", "install --frozen", "generate"]) await project.ok(args);
  expect(project.read("generated/prompts.ts")).toMatch(/AcmeLive_PeopleInputUser = \{\s+id:/);
  expect(project.read("generated/prompts.ts")).toMatch(/AcmeLive_PeopleInputUser2 = \{\s+name:/);
  const input = { users: [{ id: 1 }], lang: "de", user: { name: "Ada" } };
  expect(
    await new Modules(project).call(
      ["p", "live"].map((key) => [`@acme/${key}`, "render", "people", input]),
    ),
  ).toEqual([{ prompt: "1 in de; Ada\n" }, { prompt: "1 in de; Ada\n" }]);
});

test("only a version with newer tags is stored in format 2, in the cache too", async () => {
  const project = published().write({
    [MAIN]: "{{#xs}}{{../lang}}{{/xs}}",
    "sufleur.yaml": FOLDER_REGISTRY + manifestWith(["@acme/p"]),
  });
  await project.edit("src/prompt.yaml", "1.0.0", "2.0.0").ok(PUBLISH);
  expect(["index", "1.0.0", "2.0.0"].map((name) => stored(project, name).format_version)).toEqual([
    1, 1, 2,
  ]);
  for (const args of ["install", "generate"]) await project.ok(args);
  expect(Object.keys(project.snapshot()).filter((path) => path.includes("store"))).toEqual([
    expect.stringMatching(/\.2\.json$/),
  ]);
});

test.each([
  ["{{@messages h}}", 2],
  ["{{@media m}}", 2],
  ["{{@cache}}", 2],
  ["{{x}}{{@default 1}}", 2],
  ["{{x}}{{@enum a}}", 2],
  ["{{#x}}{{@else}}{{/x}}", 2],
  ["{{{trim(x)}}}", 2],
  ["{{^present(x)}}{{/present(x)}}", 2],
  ["{{>*lowercase(x)}}", 2],
  ["{{#f}}{{@type function}}{{/f}}", 2],
  ["{{@role user}}{{x}}{{@type string}}{{@doc trim(x) or @cache}}{{! @else }} trim(x)", 1],
])("%s needs format %i, in a partial too", (content, format) => {
  const files = [
    { name: "main", content: "{{>part}}" },
    { name: "part", content },
  ];
  expect(formatOf({ files })).toBe(format);
});
