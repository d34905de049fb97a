// Publishing where the registry's history is not what the folder expects.

import { expect, test } from "vitest";
import { prompt, published, repository } from "../support/repository.js";
import { later } from "../support/sandbox.js";
import { serve } from "../support/servers.js";

const INDEX = "registry/acme/p/index.json";

test("a version's file is never replaced, even if the index has lost it", async () => {
  const project = repository(prompt("p"));
  await project.ok("publish");
  const whole = project.snapshot();
  const before = project.remove(INDEX).write(prompt("p", "Ho {{name}}")).snapshot();
  for (const args of ["publish", "publish --bump", "publish --dry-run"])
    expect(await project.fails(`${args} prompts/p`)).toContain(
      "already holds 1.0.0 with different content",
    );
  expect(project.snapshot()).toEqual(before);
  await project.write(prompt("p")).ok("publish");
  expect(project.snapshot()).toEqual(whole);
});

test("--reindex brings back the version that a merge dropped", async () => {
  const project = repository(prompt("p", "Hi {{name}}{{mark}}{{@optional}}", { version: "1.1.0" }));
  await project.ok("publish");
  const theirs = project.read(INDEX);
  project.remove(INDEX).write(prompt("p", "Hi {{name}}", { version: "1.2.0" }));
  expect((await project.ok("publish --allow-breaking")).stderr).toContain(
    "has a file for `@acme/p` 1.1.0",
  );
  const ours = project.read(INDEX);
  project.write({ [INDEX]: `<<<<<<< HEAD\n${ours}=======\n${theirs}>>>>>>> other\n` });
  expect(await project.fails("publish prompts/p")).toMatch(/merge-conflict markers[^]*--reindex/);
  await project.write({ [INDEX]: ours }).ok("publish --reindex --dry-run");
  expect(project.read(INDEX)).toBe(ours);
  expect((await project.ok("publish --reindex")).stderr).toMatch(
    /1.1.0 → 1.2.0 is too small[^]*Listed `@acme\/p` 1.1.0 in/,
  );
  expect(published(project, "p")).toEqual(["1.1.0", "1.2.0"]);
  expect(JSON.parse(project.read(INDEX))).toMatchObject(JSON.parse(theirs));
});

test("an unlisted version is warned of by diff, and a step from it is judged", async () => {
  const project = repository(prompt("p"));
  await project.ok("publish");
  project.remove(INDEX).write(prompt("p", "Hi {{name}} {{title}}", { version: "1.0.1" }));
  expect((await project.ok("diff")).stderr).toContain("has a file for `@acme/p` 1.0.0");
  expect((await project.ok("diff --format github")).stdout).toContain("unlisted version");
  for (const args of ["publish", "publish --dry-run", "publish --bump"])
    expect(await project.fails(`${args} prompts/p`)).toMatch(/1.0.0 → 1.0.1 is too small[^]*2.0.0/);
  project.write({ "registry/acme/p/0.9.0.json": project.read("registry/acme/p/1.0.0.json") });
  expect(await project.fails("publish --reindex")).toMatch(
    /cannot use `registry\/acme\/p\/0.9.0.json`[^]*restore the file/,
  );
  const foreign = { ...JSON.parse(project.read("registry/acme/p/1.0.0.json")), name: "q" };
  project.write({ "registry/acme/p/0.9.0.json": { ...foreign, version: "0.9.0" } });
  expect(await project.fails("publish --reindex")).toContain("it holds the prompt `q`");
  expect((await project.ok("publish --reindex --registry regsitry")).stderr).toContain(
    "`regsitry` does not exist",
  );
});

test("a listed version whose file is gone names the file", async () => {
  const project = repository(prompt("p"));
  await project.ok("publish");
  project.remove("registry/acme/p/1.0.0.json").write(prompt("p", "Ho", { version: "2.0.0" }));
  expect(await project.fails("publish prompts/p")).toContain("restore `acme/p/1.0.0.json` there");
});

async function withReleases(releases) {
  const project = repository();
  for (const [version, text] of Object.entries(releases))
    await project.write(prompt("p", text, { version })).ok("publish");
  return project;
}

test("a folder behind the registry is told so, and can roll back", async () => {
  const project = await withReleases({ "1.0.0": "Hi {{name}}", "1.0.1": "Bad {{name}}" });
  expect((await project.write(prompt("p")).ok("publish --bump")).stderr).toMatch(
    /newer release, 1.0.1[^]*set `version: 1.0.1`/,
  );
  project.write(prompt("p", "Ho {{name}}"));
  expect((await project.ok("publish --bump --dry-run")).stderr).toContain(
    "1.0.2 follows 1.0.1, and undoes",
  );
  project.write(prompt("p", "Hi {{name}}", { version: "1.0.1" }));
  expect((await project.ok("publish --bump")).stderr).not.toContain("warning");
  expect(published(project, "p")).toEqual(["1.0.0", "1.0.1", "1.0.2"]);
});

test("diff names the backport that --bump makes", async () => {
  const project = await withReleases({ "1.0.0": "Hi {{name}}", "2.0.0": "Hi {{who}}" });
  project.write(prompt("p", "Ho {{name}}"));
  expect((await project.ok("diff --format github")).stdout).toContain(
    "`publish --bump` chooses 1.0.1",
  );
  expect((await project.ok("publish --bump")).stderr).toContain("1.0.1 is a backport");
});

test("a mistyped folder is named", async () => {
  const project = await withReleases({ "1.0.0": "Hi {{name}}" });
  const stderrOf = async (args) => (await project.ok(args)).stderr;
  expect(await stderrOf("publish --dry-run --registry registy")).toContain("does not exist");
  expect(await stderrOf("publish --dry-run --registry prompts")).toContain("has no folder for");
  project.write(prompt("q"));
  expect(await stderrOf("diff prompts/q")).not.toContain("warning");
  project.edit("sufleur.yaml", "./registry", "./registy");
  expect(await stderrOf("diff")).toContain("`registy` does not exist");
});

test("a dry run judges against a URL, and a mistyped URL is named", async () => {
  const project = await withReleases({ "1.0.0": "Hi {{name}}" });
  const files = project.snapshot();
  const { url, close } = await serve((request, response) => {
    const text = files[request.url.slice(1)];
    response.writeHead(text ? 200 : 404).end(text);
  });
  later(close);
  project.edit("sufleur.yaml", "./registry", `${url}/registry`);
  const before = project.write(prompt("p", "Hi {{who}}", { version: "1.0.1" })).snapshot();
  expect(await project.fails("publish prompts/p --dry-run")).toContain("too small a step");
  expect((await project.ok("publish --dry-run --bump")).stderr).toContain(
    `Would publish \`@acme/p\` 2.0.0 to \`${url}/registry\``,
  );
  for (const command of ["diff", "publish --dry-run"])
    expect((await project.ok(`${command} --registry ${url}/registy`)).stderr).toContain("none of");
  expect(project.snapshot()).toEqual(before);
});

test("diff and publish agree that a description alone needs no version", async () => {
  const project = await withReleases({ "1.0.0": "Hi {{name}}" });
  project.write(prompt("p", "Hi {{name}}", { yaml: "description: Greets\n" }));
  const { stdout } = await project.ok("diff prompts/p");
  expect(stdout).toMatch(/\+Greets[^]*Required bump: none/);
  expect((await project.ok("publish --bump")).stderr).toContain("only the description");
  expect(published(project, "p")).toEqual(["1.0.0"]);
});
