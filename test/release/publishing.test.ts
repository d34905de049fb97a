import { expect, test } from "vitest";
import { parsePromptYaml } from "../../src/source/prompt-yaml.js";
import { loadWholeSource } from "../../src/source/load.js";
import { withVersion } from "../../src/source/version-edit.js";
import { ReleasePlanner } from "../../src/release/planner.js";
import { readText } from "../../src/support/text-file.js";
import { Sandbox } from "../support/sandbox.js";
import { prompt } from "../support/repository.js";

const TEXTS = {
  same: "Hi {{name}}",
  patch: "Hey {{name}}",
  other: "Ho {{name}}",
  minor: "Hi {{name}}{{mark}}{{@optional}}",
  major: "Hi {{who}}",
};

function judge(project, name, options = {}, run = new ReleasePlanner(options)) {
  const folder = project.path(`prompts/${name}`);
  return run.judge({
    folder,
    source: loadWholeSource(folder),
    registry: { root: project.path("registry"), shown: "" },
  });
}

test.each([
  [{}, "1.0.0", "same", "1.0.0"],
  [{}, "", "same", "0.1.0"],
  [{ "1.2.3": "same" }, "1.2.3", "same", "1.2.3"],
  [{ "1.2.3": "same" }, "1.2.3", "patch", "1.2.4"],
  [{ "1.2.3": "same" }, "1.2.3", "minor", "1.3.0"],
  [{ "1.2.3": "same" }, "1.2.3", "major", "2.0.0"],
  [{ "1.2.3": "same" }, "", "minor", "1.3.0"],
  [{ "0.2.3": "same" }, "0.2.3", "major", "0.3.0"],
  // A number that the author raised is kept if it is enough.
  [{ "1.2.3": "same" }, "3.0.0", "patch", "3.0.0"],
  [{ "1.2.3": "same" }, "1.2.4", "major", "2.0.0"],
  // The folder is behind the registry.
  [{ "1.0.0": "same", "1.0.1": "patch" }, "1.0.0", "other", "1.0.2"],
  [{ "1.0.0": "same", "1.0.1": "patch" }, "1.0.0", "patch", "1.0.1"],
  [{ "1.0.0": "same", "2.0.0": "major" }, "1.0.0", "patch", "1.0.1"],
  [{ "1.0.0": "same", "1.4.0": "patch" }, "1.0.0", "minor", "1.5.0"],
  // Going back to an older text is a new version.
  [{ "1.0.0": "same", "1.0.1": "patch" }, "1.0.1", "same", "1.0.2"],
  [{ "1.0.0": "same", "1.1.0-rc.1": "minor" }, "1.1.0-rc.1", "patch", "1.1.0-rc.2"],
  [{ "1.0.0": "same", "1.1.0-rc.1": "minor" }, "1.1.0-rc.1", "major", "2.0.0-rc.2"],
])(
  "with %j published, --bump takes %j and a %s text to %s",
  async (history, written, text, wanted) => {
    const project = new Sandbox();
    for (const [version, kind] of Object.entries(history))
      await (await judge(project.write(prompt("p", TEXTS[kind], { version })), "p")).store();
    const release = await judge(
      project.write(prompt("p", TEXTS[text], { version: written })),
      "p",
      { bump: true },
    );
    expect(release.version).toBe(wanted);
    expect(release.store === undefined).toBe(wanted in history);
    expect(release.edit?.after.toString()).toBe(
      wanted === written ? undefined : `name: '@acme/p'\nversion: ${wanted}\n`,
    );
  },
);

test.each([
  [
    "name: '@a/p'\r\nversion:   \"1.0.0\"  # ours\r\n",
    "name: '@a/p'\r\nversion:   \"2.0.0\"  # ours\r\n",
  ],
  ["\ufeff{name: '@a/p', version: 1.0.0}", "\ufeff{name: '@a/p', version: 2.0.0}"],
  ["name: '@a/p'\nversion:\n", "name: '@a/p'\nversion: 2.0.0\n"],
  [
    "# c\r\nname: '@a/p' # d\r\ntools: []\r\n",
    "# c\r\nname: '@a/p' # d\r\nversion: 2.0.0\r\ntools: []\r\n",
  ],
  [
    "tools: [{alias: t, version: 1.0.0}]\nversion: 1.0.0\nname: '@a/p'",
    "tools: [{alias: t, version: 1.0.0}]\nversion: 2.0.0\nname: '@a/p'",
  ],
])("setting the version of %j changes nothing else", (before, after) => {
  const path = new Sandbox({ "prompt.yaml": before }).path("prompt.yaml");
  expect(withVersion(parsePromptYaml(readText(path), path), "2.0.0").after.toString()).toBe(after);
});

test.each([
  ["con", {}, "for a device"],
  ["Nul.v2", {}, "for a device"],
  ["p.", {}, "drops a dot"],
  ["Taken", {}, "cannot tell `acme/Taken` from `acme/taken`"],
  [
    "p",
    { yaml: "", "prompt.yaml": "name: '@ACME/p'\nversion: 1.0.0" },
    "cannot tell `ACME` from `acme`",
  ],
  ["p", { "files/Main.mustache": "x" }, "cannot tell"],
  ["p", { "files/aux/a.mustache": "x" }, "for a device"],
  ["p", { "files/a:b.mustache": "x" }, "allows no `:`"],
])("publish refuses %s with %j", async (name, files, reason) => {
  const project = new Sandbox({ ...prompt("taken"), ...prompt(name, "x", files) });
  await (await judge(project, "taken")).store();
  await expect(judge(project, name)).rejects.toThrow(reason);
});

test("names clash within one run, and a name that a registry has already stays usable", async () => {
  const project = new Sandbox({
    ...prompt("a"),
    ...prompt("A"),
    ...prompt("aux"),
    ...prompt("console"),
  });
  const run = new ReleasePlanner({});
  await judge(project, "a", {}, run);
  await expect(judge(project, "A", {}, run)).rejects.toThrow("cannot tell");
  project.write({ "registry/acme/aux/index.json": { versions: {} } });
  for (const name of ["aux", "console"]) expect((await judge(project, name)).store).toBeDefined();
});
