import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { integritySha, integrityText } from "../../src/prompt/digests.js";
import { cases, INTEGER, object, STRING } from "../support/data.js";
import { hostedProject, manifestWith } from "../support/sandbox.js";

const LOCK = "sufleur-lock.yaml";

async function installed(spec = {}, range = "^1.0.0") {
  const setting = await hostedProject({ "sufleur.yaml": manifestWith(["@acme/a"], range) });
  setting.registry.publish("@acme/a", spec);
  await setting.project.ok("install");
  return setting;
}

test.each(cases("integrity"))("integrity_sha: $about", ({ prompt, hashed_text, integrity_sha }) => {
  const version = { content: { tools: [], ...prompt }, description: prompt.description ?? "" };
  expect([integrityText(version), integritySha(version)]).toEqual([hashed_text, integrity_sha]);
});

test("the lockfile has the Go CLI's layout, and content_sha", async () => {
  const [{ prompt, integrity_sha }] = cases("integrity");
  const [partial, main] = prompt.files;
  const { project, registry } = await hostedProject();
  registry.publish("@acme/greeting", {
    description: prompt.description,
    files: { "_sign-off": partial.content, en: main.content },
    inputs: { en: main.inputSchema },
  });
  await project.ok("add @acme/greeting ^1.0.0");
  expect(
    project
      .read(LOCK)
      .replace(/\d{4}-\d\d-\d\dT[\d:]{8}Z/, "TIME")
      .replace(/(content_sha: sha256-)[0-9a-f]{64}/, "$1SHA"),
  ).toBe(`resolved:
    '@acme/greeting':
        version: 1.0.0
        integrity_sha: ${integrity_sha}
        constraint: ^1.0.0
        status: PUBLISHED
        resolved_at: TIME
        content_sha: sha256-SHA
`);
});

test("install keeps locked versions, and asks only for what the cache lacks", async () => {
  const { project, registry } = await installed();
  const whole = project.snapshot();
  registry.publish("@acme/a", { version: "1.1.0" });
  for (const args of ["install", "install --frozen", "install --offline"]) await project.ok(args);
  expect(registry.requests).toHaveLength(1);
  expect(await project.remove(".sufleur").fails("install --offline")).toContain(
    "`--offline` forbids",
  );
  await project.ok("install --frozen");
  expect(project.snapshot()).toEqual(whole);
  const [entry] = readdirSync(project.path(".sufleur/store"));
  await project.edit(`.sufleur/store/${entry}`, "Version", "Damaged").fails("generate");
  await project.ok("install");
  expect(project.snapshot()).toEqual(whole);
  expect((await project.ok("update")).stderr).toBe("~ @acme/a 1.0.0 → 1.1.0\n");
});

test("--frozen fails when the lockfile is missing or disagrees", async () => {
  const { project } = await installed();
  expect(
    await project
      .write({ "sufleur.yaml": manifestWith(["@acme/a"], "^2.0.0") })
      .fails("install --frozen"),
  ).toBe(
    "error: `sufleur-lock.yaml` is out of date: `@acme/a` is locked to 1.0.0, but `sufleur.yaml` asks for `^2.0.0`\n\nhint: run `sufleur install` and commit the lockfile\n",
  );
  expect(
    await project
      .write({ "sufleur.yaml": manifestWith(["@acme/a", "@acme/b"], "^1.0.0") })
      .fails("install --frozen"),
  ).toContain("`@acme/b` is in `sufleur.yaml`, but is not locked");
  expect(
    await project.write({ "sufleur.yaml": manifestWith([]) }).fails("install --frozen"),
  ).toContain("`@acme/a` is locked, but");
  expect(await project.remove(LOCK).fails("install --frozen")).toContain(
    "there is no `sufleur-lock.yaml`",
  );
});

test.each([
  ["text", { files: { main: "Other" } }],
  ["output schema", { outputSchema: STRING }],
  ["metadata", { metadata: { a: 1 } }],
  ["model", { modelConfig: { provider: "X", model: "m" } }],
])("a published version with another %s stops the command", async (_, change) => {
  const { project, registry } = await installed();
  registry.publish("@acme/a", change);
  project.remove(".sufleur");
  for (const args of ["install", "install --frozen", "update"]) {
    expect(await project.fails(args)).toMatch(
      /`@acme\/a` 1.0.0 is not what was locked[^]*run `sufleur update @acme\/a`/,
    );
  }
  expect((await project.ok("update @acme/a")).stderr).toContain("~ @acme/a 1.0.0 has new content");
  await project.ok("install --frozen");
});

test("an edited description is no tampering, and stays out of generated code", async () => {
  const { project, registry } = await installed({ description: "Before" });
  await project.ok("generate");
  const lock = project.read(LOCK);
  registry.publish("@acme/a", { description: "After" });
  expect((await project.remove(".sufleur").ok("install --frozen")).stderr).toContain(
    "@acme/a has another description",
  );
  await project.ok("generate --check");
  expect(project.read(LOCK)).toBe(lock);
});

test("a lockfile without content_sha passes --frozen unchanged, and is still verified", async () => {
  const { project, registry } = await installed();
  const lock = project
    .edit(LOCK, / +content_sha.*\n/, "")
    .edit(LOCK, "Z\n", ".123456789Z\n")
    .read(LOCK);
  await project.remove(".sufleur").ok("install --frozen");
  await project.ok("install --frozen --offline");
  await project.ok("generate");
  expect(project.read(LOCK)).toBe(lock);
  await project.ok("install --offline");
  expect(project.read(LOCK)).toContain(`${lock}        content_sha: `);
  registry.publish("@acme/a", { files: { main: "Other" } });
  expect(
    await project
      .write({ [LOCK]: lock })
      .remove(".sufleur")
      .fails("install --frozen"),
  ).toContain("`integrity_sha`");
});

test("a draft may change, and --frozen says so", async () => {
  const { project, registry } = await installed({ version: "draft" }, "draft");
  registry.publish("@acme/a", { version: "draft", files: { main: "Newer" } });
  expect(await project.remove(".sufleur").fails("install --frozen")).toContain(
    "the draft of `@acme/a` has changed",
  );
  expect((await project.ok("install")).stderr).toContain("~ @acme/a draft has new content");
});

test("many prompts take few requests, a bounded number at once, with no key where there is none", async () => {
  const keys = Array.from({ length: 300 }, (_, index) => `@ws${index % 2}/p${index}`);
  const { project, registry } = await hostedProject({ "sufleur.yaml": manifestWith(keys) });
  for (const key of keys) registry.publish(key);
  registry.latencyMs = 50;
  await project.ok("install");
  expect(Object.keys(parse(project.read(LOCK)).resolved)).toEqual(
    ["@ws0", "@ws1"].flatMap((workspace) => keys.filter((key) => key.startsWith(workspace))),
  );
  expect(registry.requests.map(({ headers }) => headers.authorization)).toEqual(
    Array(12).fill(undefined),
  );
  expect(registry.mostInFlight).toBeLessThanOrEqual(8);
});

test("list, outdated and update report versions and contract changes", async () => {
  const { project, registry } = await installed({
    outputSchema: object({ a: STRING, b: INTEGER }),
  });
  registry
    .publish("@acme/a", { version: "1.1.0", outputSchema: object({ a: STRING }) })
    .publish("@acme/a", { version: "2.0.0" });
  expect((await project.ok("list")).stdout).toBe(
    "Prompt   Range   Locked  Status\n@acme/a  ^1.0.0  1.0.0   published\n",
  );
  expect(await project.json("list --json")).toEqual([
    { name: "@acme/a", package: "@acme/a", range: "^1.0.0", version: "1.0.0", status: "published" },
  ]);
  expect((await project.ok("outdated")).stdout).toBe(
    "Prompt   Locked  Wanted  Latest\n@acme/a  1.0.0   1.1.0   2.0.0\n",
  );
  expect(await project.json("outdated --json")).toEqual([
    { name: "@acme/a", range: "^1.0.0", locked: "1.0.0", wanted: "1.1.0", latest: "2.0.0" },
  ]);
  const report =
    "~ @acme/a 1.0.0 → 1.1.0\n    major: output field `b` was removed (output-field-removed)\n";
  const before = project.remove(".sufleur").snapshot();
  expect((await project.ok("update --dry-run")).stderr).toBe(
    `${report}Dry run: nothing was written\n`,
  );
  expect(project.snapshot()).toEqual(before);
  expect((await project.ok("update @acme/a")).stderr).toBe(report);
});

test("conflict markers are named, and the named command recovers", async () => {
  const { project, registry } = await installed();
  const ours = project.read(LOCK).split("\n").slice(2).join("\n");
  registry.publish("@acme/a", { version: "1.1.0" });
  await project.ok("update");
  const updated = project.read(LOCK);
  registry.publish("@acme/a", { version: "1.2.0" });
  project.write({
    [LOCK]: updated.replace(
      / +version[^]*/,
      (theirs) => `<<<<<<< HEAD\n${ours}=======\n${theirs}>>>>>>> other\n`,
    ),
  });
  expect(await project.fails("install")).toMatch(
    /merge-conflict markers\n {2}--> sufleur-lock.yaml:3:1[^]*`sufleur install --resolve-conflicts`/,
  );
  await project.ok("install --resolve-conflicts");
  expect(project.read(LOCK)).toBe(updated);
  expect(
    await project.edit(LOCK, "integrity_sha: sha256-", "integrity_sha: ../").fails("install"),
  ).toContain("sufleur-lock.yaml:4:9");
});
