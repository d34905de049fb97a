// Withdrawing a version, as its authors and its consumers see it.

import { expect, test } from "vitest";
import { parse } from "yaml";
import * as z from "zod/mini";
import { later, MANIFEST, Sandbox } from "../support/sandbox.js";
import { serve } from "../support/servers.js";
import { prompt, published, repository } from "../support/repository.js";

const INDEX = "registry/acme/p/index.json";
const [GOOD, BAD] = ["Hi {{name}}", "Hi {{name}}{{tone}}{{@optional}}"];
const NOTICE = "`@acme/p` 1.1.0 is yanked: rude";
const YANK = "yank @acme/p@1.1.0 --reason rude";

const locked = (project) => parse(project.read("sufleur-lock.yaml")).resolved["@acme/p"].version;
const stderrOf = async (project, args) => (await project.ok(args)).stderr;

async function withReleases(releases = { "1.0.0": GOOD, "1.1.0": BAD }) {
  const project = repository();
  for (const [version, text] of Object.entries(releases))
    await project.write(prompt("p", text, { version })).ok("publish");
  return project;
}

test("a yanked version installs where it is locked, and is never chosen anew", async () => {
  const project = await withReleases();
  await project.ok("add @acme/p ^1.0.0");
  const lock = project.read("sufleur-lock.yaml");
  expect(await stderrOf(project, YANK)).toBe("Yanked `@acme/p` 1.1.0 in `./registry`\n");
  expect(await stderrOf(project, YANK)).toBe("`@acme/p` 1.1.0 is already yanked\n");
  const warning = `warning: ${NOTICE}\nhint: to move off it, run \`sufleur update @acme/p\`\n`;
  expect(await stderrOf(project, "install")).toBe(`${warning}1 prompt installed, 0 fetched\n`);
  expect(await stderrOf(project.remove(".sufleur"), "install --frozen")).toBe(
    `${warning}1 prompt installed, 1 fetched\n`,
  );
  expect(project.read("sufleur-lock.yaml")).toBe(lock);
  expect((await project.ok("outdated")).stdout).toMatch(/@acme\/p +1.1.0 \(yanked\) +1.0.0 +1.0.0/);
  expect(await project.json("outdated --json")).toMatchObject([
    { locked: "1.1.0", yanked: "rude" },
  ]);
  expect((await project.ok("info @acme/p")).stdout).toContain("1.0.0, 1.1.0\nYanked 1.1.0: rude\n");
  expect(await project.json("info @acme/p@1.1.0 --json")).toMatchObject({
    version: "1.1.0",
    versions: ["1.0.0", "1.1.0"],
    yanked: [{ version: "1.1.0", reason: "rude" }],
  });
  for (const range of ["1.1.0", "^1.1.0"])
    expect(await project.fails(`add @acme/p ${range} --alias q`)).toMatch(
      new RegExp(`${NOTICE}[^]*not yanked is 1.0.0`),
    );
  expect(await stderrOf(project, "add @acme/p --alias q")).toContain("+ @acme/q 1.0.0");
  expect(await stderrOf(project.remove(".sufleur"), "update")).toMatch(/1.1.0 → 1.0.0\n.*`tone`/);
  await project.ok(`${YANK} --undo`);
  expect(project.has("registry/acme/p/1.1.0.yanked")).toBe(false);
  await project.ok("update");
  expect(locked(project)).toBe("1.1.0");
});

test("a range with no other version keeps the yanked one, until --latest moves it", async () => {
  const project = await withReleases();
  for (const args of ["add @acme/p ^1.1.0", YANK]) await project.ok(args);
  expect(await stderrOf(project, "update")).toMatch(/yanked: rude\n.*--latest`\nNothing was/);
  expect(locked(project)).toBe("1.1.0");
  expect(await stderrOf(project, "update --latest")).toContain("from `^1.1.0` to `^1.0.0`");
  expect(locked(project)).toBe("1.0.0");
});

test("a static host tells of a yank, and its reason stays text", async () => {
  const author = await withReleases();
  let requests = 0;
  const { url, close } = await serve((request, response) => {
    requests++;
    const text = author.snapshot()[request.url.slice(1)];
    response.writeHead(text ? 200 : 403).end(text);
  });
  later(close);
  const project = new Sandbox({
    "sufleur.yaml": `registries:\n  acme: ${url}/registry\n${MANIFEST}`,
  });
  await project.ok("add @acme/p ^1.0.0");
  await author.ok(["yank", "@acme/p@1.1.0", "--reason", "rude\nerror: \u001b[2J"]);
  expect(await project.fails(YANK, { code: 2 })).toContain("writes only to a folder");
  requests = 0;
  await project.ok("install");
  expect(requests).toBe(0);
  project.remove(".sufleur");
  for (const args of ["install", "outdated"])
    expect(await stderrOf(project, args)).toContain(`${NOTICE} error: \\u001b[2J\n`);
  await project.ok("update");
  expect(locked(project)).toBe("1.0.0");
});

test("the fix of a yanked version is judged against the release before it", async () => {
  const project = await withReleases();
  for (const args of ["add @acme/p ^1.0.0", YANK]) await project.ok(args);
  expect(await stderrOf(project, "publish --bump")).toContain(NOTICE);
  expect(await stderrOf(project.write(prompt("p")), "publish")).not.toContain("warning");
  const wouldPublish = async (text, version) =>
    /Would publish \S+ (\S+)/.exec(
      await stderrOf(project.write(prompt("p", text, { version })), "publish --bump --dry-run"),
    )[1];
  expect(await wouldPublish("Ho {{name}}", "1.0.0")).toBe("1.1.1");
  expect(await wouldPublish("Hi {{who}}", "1.1.0")).toBe("2.0.0");
  project.write(prompt("p", `Ho ${BAD}`, { version: "1.0.1" }));
  expect(await project.fails("publish prompts/p")).toContain("set `version: 1.1.1`");
  expect((await project.ok("diff --format github")).stdout).toContain("honest version is 1.1.1");
  project.write(prompt("p", GOOD, { version: "1.1.0" }));
  expect(await stderrOf(project, "diff prompts/p")).toMatch(/is yanked[^]*Comparing \S+ 1.0.0/);
  expect(await stderrOf(project, "publish --bump")).toMatch(
    /1.1.1 is a major change for those who still have the yanked 1.1.0:\n.*`tone`/,
  );
  await project.ok("update");
  expect(locked(project)).toBe("1.1.1");
  expect(await stderrOf(project, "yank @acme/p@1.1.0 --undo")).toContain(
    "1.1.0 → 1.1.1 is too small",
  );
});

test("a yanked release that starts its caret range still binds the next", async () => {
  const project = await withReleases({ "1.1.0": BAD });
  expect(await stderrOf(project, YANK)).toContain("`update` cannot move off it");
  expect(await project.fails("add @acme/p")).toContain("ask its authors");
  project.write(prompt("p", GOOD, { version: "1.1.1" }));
  expect((await project.json("diff prompts/p --json")).bump).toBe("major");
  expect(await project.fails("publish prompts/p")).toContain("1.1.0 → 1.1.1 is too small");
});

/** The index as the first two releases read it, and so as they write it back. */
const EarlierIndex = z.object({
  format_version: z.literal(1),
  versions: z.record(
    z.string().check(z.regex(/^[\w.+-]{1,128}$/)),
    z.object({ content_sha: z.string() }),
  ),
});

test("earlier releases read the index, and a yank that they or a merge drop comes back", async () => {
  const project = await withReleases();
  const before = project.read(INDEX);
  await project.ok(YANK);
  const yanked = project.read(INDEX);
  expect(EarlierIndex.parse(JSON.parse(yanked))).toEqual(JSON.parse(before));
  project.write({ [INDEX]: before });
  expect(await stderrOf(project, "add @acme/p")).toContain("+ @acme/p 1.0.0");
  await project.ok("update");
  expect(locked(project)).toBe("1.0.0");
  for (const args of ["diff prompts", "publish prompts"])
    expect(await stderrOf(project, args)).toContain("`index.json` has lost that");
  expect(await stderrOf(project, "publish --reindex")).toContain("1.1.0 (yanked) in");
  expect(project.read(INDEX)).toBe(yanked);
  await project.remove(INDEX).ok("publish --reindex");
  expect(project.read(INDEX)).toBe(yanked);
  await project.write({ [INDEX]: before, ...prompt("p", "Ho {{name}}") }).ok("publish --bump");
  expect(published(project, "p")).toEqual(["1.0.0", "1.1.0", "1.1.1"]);
  expect(JSON.parse(project.read(INDEX))).toMatchObject(JSON.parse(yanked));
});

test("a yank that was undone stays so, when a merge keeps an index that has it", async () => {
  const project = await withReleases();
  const before = project.read(INDEX);
  await project.ok(YANK);
  const yanked = project.read(INDEX);
  await project.ok(`${YANK} --undo`);
  project.write({ [INDEX]: yanked });
  expect(await stderrOf(project, "diff")).toContain("still calls it yanked");
  expect(await stderrOf(project, "publish --reindex")).toContain("1.1.0 (no longer yanked) in");
  expect([project.read(INDEX), project.has("registry/acme/p/1.1.0.yanked")]).toEqual([
    before,
    false,
  ]);
});

test("`diff` says so where `publish` judges the step from a yanked release", async () => {
  const project = await withReleases({ "1.0.0": GOOD, "2.0.0": "Hi {{who}}" });
  await project.ok("yank @acme/p@2.0.0 --reason rude");
  project.write(prompt("p", GOOD, { version: "2.0.0" }));
  expect(await stderrOf(project, "publish --bump --dry-run")).toContain("`@acme/p` 3.0.0");
  for (const args of ["diff prompts/p", "diff --json"])
    expect(await stderrOf(project, args)).toMatch(
      /chooses 3.0.0 .* major change since the yanked 2.0.0/,
    );
  expect((await project.json("diff @acme/p@2.0.0 prompts/p --json")).bump).toBe("major");
  expect(await stderrOf(project.write(prompt("p", GOOD)), "diff")).not.toContain("warning");
});

test("with every release yanked, no command advises `--latest`", async () => {
  const project = await withReleases({ "1.1.0": BAD });
  for (const args of ["add @acme/p", YANK]) await project.ok(args);
  for (const args of ["update", "update --latest", "outdated"])
    expect(await stderrOf(project, args)).toContain("hint: it has no release that is not yanked");
});

test("a wrong yank changes nothing", async () => {
  const project = await withReleases({ "1.0.0": GOOD });
  for (const [args, code, words] of [
    ["@acme/p@1.0.0", 2, "needs a reason"],
    ["@acme/p@^1.0.0 --reason x", 2, "not one version"],
    ["@other/p@1.0.0 --reason x", 2, "no folder registry"],
    ["@acme/p@1.0.1 --reason x", 1, "its versions are 1.0.0"],
    ["@acme/p@1.0.0 --reason x --registry registy", 1, "does not list"],
  ])
    expect(await project.fails(`yank ${args}`, { code })).toContain(words);
  expect(project.has("registy")).toBe(false);
});
