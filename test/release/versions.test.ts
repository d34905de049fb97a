import { expect, test } from "vitest";
import { manifestWith, Sandbox } from "../support/sandbox.js";
import { FOLDER_REGISTRY, PUBLISH, source } from "../support/sources.js";

const BREAKING = { main: "Hello {{name}} of {{team}}" };

const ADDITIVE = { main: "Hello {{name}}{{mark}}{{@optional}}" };

async function published(version) {
  const project = new Sandbox(source(version));
  await project.ok(PUBLISH);
  return project;
}

test("versions are immutable", async () => {
  const project = await published("1.0.0");
  const before = project.snapshot();
  expect((await project.ok(PUBLISH)).stderr).toContain("already published, with the same content");
  expect(project.snapshot()).toEqual(before);
  expect(
    await project
      .write(source("1.0.0", { main: "Hi {{name}}" }))
      .fails(`${PUBLISH} --allow-breaking`),
  ).toMatch(/different content[^]*`version: 1.0.1`/);
  project
    .write({ "sufleur.yaml": FOLDER_REGISTRY + manifestWith(["@acme/p"]) })
    .edit("registry/acme/p/1.0.0.json", "Hello", "Howdy");
  expect(await project.fails("install")).toContain(
    "`@acme/p@1.0.0` was changed in `registry` after it was published",
  );
});

test("publish names the rule and the version to use", async () => {
  const project = (await published("1.2.3")).write(source("1.3.0", BREAKING));
  expect(await project.fails(PUBLISH))
    .toBe(`error: 1.2.3 → 1.3.0 is too small a step for \`@acme/p\`, which has a major change:
  required-input-added: input \`team\` of entrypoint \`main\` was added, and is required

hint: set \`version: 2.0.0\` in \`prompt.yaml\`, or pass \`--allow-breaking\`
`);
  expect((await project.ok(`${PUBLISH} --allow-breaking`)).stderr).toMatch(
    /^warning: [^]*Published `@acme\/p` 1.3.0/,
  );
});

test.each([
  ["1.2.3", "1.2.4", ADDITIVE, "1.3.0"],
  ["0.2.3", "0.2.4", BREAKING, "0.3.0"],
  ["0.2.3", "0.2.4", ADDITIVE, undefined],
  ["0.0.3", "0.0.4", BREAKING, undefined],
  ["1.2.3", "2.0.0-rc.1", BREAKING, undefined],
  ["1.2.3", "1.3.0-rc.1", BREAKING, "2.0.0"],
])("after %s, publishing %s", async (first, second, files, needed) => {
  const project = (await published(first)).write(source(second, files));
  if (needed) expect(await project.fails(PUBLISH)).toContain(`version: ${needed}`);
  else await project.ok(PUBLISH);
});

test("a backport is judged against both its neighbours", async () => {
  const project = await published("1.0.0");
  await project.write(source("1.4.0", { main: "Hi {{name}}" })).ok(PUBLISH);
  await project.write(source("1.0.1", { main: "Hey {{name}}" })).ok(PUBLISH);
  expect(await project.write(source("1.1.0", ADDITIVE)).fails(PUBLISH)).toContain(
    "1.1.0 → 1.4.0 is too small a step",
  );
});

test("diff shows the text, the contract and the bump", async () => {
  const project = (await published("1.0.0")).write({ "sufleur.yaml": FOLDER_REGISTRY });
  expect(await project.json("diff @acme/p@1.0.0 src --json")).toEqual({
    bump: "none",
    changes: [],
    diff: "",
  });
  project.write(source("1.0.0", { main: "Hi {{name}}\n" })).remove("sufleur.yaml");
  expect((await project.ok("diff @acme/p@1.0.0 src --registry registry")).stdout)
    .toBe(`--- a/files/main.mustache
+++ b/files/main.mustache
@@ -1,1 +1,1 @@
-Hello {{name}}
\\ No newline at end of file
+Hi {{name}}

patch: the text of file \`main\` changed (wording-changed)

Required bump: patch
`);
  project.write(source("1.0.0", BREAKING));
  expect((await project.json("diff @acme/p@1.0.0 src --registry registry --json")).bump).toBe(
    "major",
  );
  expect(
    (await project.ok("diff @acme/p src --registry registry", { env: { FORCE_COLOR: "1" } }))
      .stdout,
  ).toContain("\x1b[32m+Hello {{name}} of");
});
