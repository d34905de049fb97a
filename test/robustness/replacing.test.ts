// What is left of people's files and folders when a command replaces them.

import { cpSync, lstatSync, readdirSync, readlinkSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { prompt, published, repository } from "../support/repository.js";
import { withHook } from "../support/hooks.js";
import { MANIFEST, Sandbox } from "../support/sandbox.js";

const KEPT = "was changed while sufleur was working, and is kept as it is now";

/** Appends to a file once, when the CLI first makes such a call with a matching path. */
function savingAt(call, pattern, file, text) {
  return withHook(
    `((done) => (name, path) => !done && ${pattern}.test(path) && (done = true) && fs.appendFileSync(${JSON.stringify(file)}, ${JSON.stringify(text)}))()`,
    [call],
  );
}

test.each([
  ["before it is judged", "openSync", /acme.a.index.json/, "description: Mine\n"],
  ["before any is written", "writeFileSync", /sufleur-busy/, "# mine\n"],
  ["while another is written", "renameSync", /sufleur-write/, "# mine\n"],
])("`publish --bump` keeps a line that is saved to prompt.yaml %s", async (_, call, path, line) => {
  const project = repository(prompt("a"), prompt("z"));
  await project.ok("publish");
  project.write({ ...prompt("a", "Ho {{name}}"), ...prompt("z", "Ho {{name}}") });
  const file = "prompts/z/prompt.yaml";
  const saved = project.read(file) + line;
  const result = await project.run("publish --bump", { env: savingAt(call, path, file, line) });
  expect([result.code, project.read(file)]).toEqual([1, saved]);
  expect(result.stderr).toContain(`\`${file}\` ${KEPT}`);
  expect(published(project, "a")).toEqual(["1.0.0"]);
  await project.ok("publish --bump");
  expect(project.read(file)).toBe(saved.replace("1.0.0", "1.0.1"));
  expect(published(project, "a")).toEqual(["1.0.0", "1.0.1"]);
});

test.each([
  ["init --yes", ".gitignore", {}],
  ["init --yes", "sufleur.yaml", {}],
  ["generate", "generated/prompts.py", { "sufleur.yaml": MANIFEST }],
])("`%s` keeps a %s that is saved while it runs", async (args, file, files) => {
  const project = new Sandbox(files);
  const env = savingAt("openSync", /sufleur-write/, file, "mine\n");
  expect((await project.run(args, { env })).stderr).toContain(`\`${file}\` ${KEPT}`);
  expect(project.read(file)).toBe("mine\n");
});

const IMPORT = "import old --workspace acme --force";
const OLD = { "old/p.prompt": "---\noutput:\n  schema:\n    answer: string\n---\nHi {{name}}\n" };
const FORMER = prompt("p", "Former", { "notes/todo.txt": "mine", "metadata.yaml": "a: b\n" });

const FROM_INSIDE = "import ../../old --workspace acme --force --into ..";

test.each([
  [IMPORT, "."],
  [FROM_INSIDE, "prompts/p"],
])("`%s` replaces links, and leaves what they point to", async (args, cwd) => {
  const shared = {
    "shared/answer.json": "{}",
    "shared/files/main.mustache": "Shared",
    "shared/files/other.mustache": "Other",
    "shared/inputs/main.json": "{}",
  };
  const project = new Sandbox({ ...OLD, ...shared, "prompts/p/notes.txt": "mine" });
  const links = {
    "output-schema.json": "answer.json",
    files: "files",
    "input-schemas": "inputs",
    mine: "files",
  };
  for (const [name, target] of Object.entries(links))
    symlinkSync(`../../shared/${target}`, project.path(`prompts/p/${name}`));
  const { stderr } = await project.ok(args, { cwd });
  expect(stderr).toContain("files -> ../../shared/files` was removed");
  expect(stderr.match(/ -> /g)).toHaveLength(3);
  expect(project.snapshot()).toMatchObject({ ...shared, "prompts/p/notes.txt": "mine" });
  expect(lstatSync(project.path("prompts/p/output-schema.json")).isFile()).toBe(true);
  expect(readlinkSync(project.path("prompts/p/mine"))).toBe("../../shared/files");
  await project.ok("check prompts/p");
});

test("`import` refuses a folder that holds its originals through a link", async () => {
  const project = new Sandbox({ ...OLD, ...FORMER });
  symlinkSync("../old", project.remove("prompts/p").path("prompts/p"));
  expect((await project.run(IMPORT)).stderr).toContain("holds files that are being imported");
});

test("`import --force` keeps a file that is saved in the folder while it runs", async () => {
  const project = new Sandbox({ ...OLD, ...FORMER });
  const before = project.snapshot();
  const env = savingAt("renameSync", /sufleur-write/, "prompts/p/new.txt", "mine");
  expect((await project.run(IMPORT, { env })).stderr).toContain(`\`prompts/p\` ${KEPT}`);
  expect(project.snapshot()).toEqual({ ...before, "prompts/p/new.txt": "mine" });
});

const KILL = `process.kill(process.pid, "SIGKILL")`;
const FILL = `{ throw Object.assign(new Error(), { code: "ENOSPC" }); }`;

test.each([
  [IMPORT, "a kill", KILL, FORMER],
  [IMPORT, "a full disk", FILL, FORMER],
  ["import old --workspace acme", "a kill", KILL, {}],
  ["new @acme/p", "a kill", KILL, {}],
])("`%s` leaves no half folder after %s at any move", async (args, _, fault, files) => {
  const visible = (project) =>
    Object.fromEntries(Object.entries(project.snapshot()).filter(([path]) => !/\/\./.test(path)));
  const original = new Sandbox({ ...OLD, ...files });
  const finished = new Sandbox({ ...OLD, ...files });
  await finished.ok(args);
  const hook = withHook(
    `((steps) => () => { if (++steps === Number(process.env.FAIL_AT)) ${fault} })(0)`,
    ["renameSync"],
  );
  for (let step = 1; ; step++) {
    const project = new Sandbox();
    cpSync(original.dir, project.dir, { recursive: true });
    const { code } = await project.run(args, { env: { ...hook, FAIL_AT: String(step) } });
    if (code === 0) return expect(step).toBeGreaterThan(4);
    if (fault === FILL) expect(project.snapshot()).toEqual(original.snapshot());
    else expect([original.snapshot(), OLD]).toContainEqual(visible(project));
    await project.ok(args);
    expect(project.snapshot()).toEqual(finished.snapshot());
    expect(readdirSync(project.path("prompts"))).toEqual(["p"]);
  }
});

test("`import --force` keeps the folder that the shell is in, and no half of it passes `check`", async () => {
  const files = { ...OLD, ...FORMER, "prompts/p/files/other.mustache": "Other" };
  const swapped = new Sandbox(files);
  await swapped.ok(IMPORT);
  const hook = withHook(
    `((steps) => () => { if (++steps === Number(process.env.FAIL_AT)) ${KILL} })(0)`,
    ["renameSync"],
  );
  let halves = 0;
  for (let step = 1, code; code !== 0; step++) {
    const project = new Sandbox(files);
    const folders = () =>
      ["p", "p/files"].map((one) => lstatSync(project.path(`prompts/${one}`)).ino);
    const inFolder = () =>
      Object.entries(project.snapshot()).filter(([path]) => path.startsWith("prompts/p/"));
    const [before, former] = [folders(), JSON.stringify(inFolder())];
    const env = { ...hook, FAIL_AT: String(step) };
    ({ code } = await project.run(FROM_INSIDE, { cwd: "prompts/p", env }));
    if (code !== 0) {
      if (JSON.stringify(inFolder()) === former) continue;
      halves++;
      expect(await project.fails("check prompts/p")).toContain("half written");
      await project.ok(FROM_INSIDE, { cwd: "prompts/p" });
    }
    expect([project.snapshot(), folders()]).toEqual([swapped.snapshot(), before]);
  }
  expect(halves).toBeGreaterThan(2);
});

test("`new` fills the empty folder that the shell is in", async () => {
  const project = new Sandbox();
  const { ino } = lstatSync(project.dir);
  await project.ok("new @acme/p .");
  expect(lstatSync(project.dir).ino).toBe(ino);
  await project.ok("check .");
});
