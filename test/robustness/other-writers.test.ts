// Editors, other runs and virus scanners, at the same files as a command.

import { readdirSync, renameSync, utimesSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { withHook } from "../support/hooks.js";
import { MANIFEST, manifestWith, Sandbox, succeeded, until } from "../support/sandbox.js";
import { FOLDER_REGISTRY, PUBLISH, source } from "../support/sources.js";
import { StandIn } from "../support/stand-in.js";

/** Starts a command, and holds back the registry's answer to it until `answer` is called. */
async function waitingOnRegistry(args, manifest = MANIFEST) {
  const registry = new StandIn().publish("@acme/a").publish("@acme/b");
  const project = new Sandbox({ "sufleur.yaml": manifest });
  let answer;
  await project.useServer((...exchange) => {
    if (answer) registry.handle(...exchange);
    else answer = () => registry.handle(...exchange);
  });
  const running = project.start(args);
  await until(() => answer);
  return { project, running, answer };
}

function lockOf(project) {
  const name = readdirSync(project.dir).find((one) => one.startsWith(".sufleur-busy"));
  return project.path(name);
}

function age(path) {
  const anHourAgo = new Date(Date.now() - 3_600_000);
  utimesSync(path, anHourAgo, anHourAgo);
}

const keysIn = (project) => Object.keys(parse(project.read("sufleur.yaml")).prompts).sort();

test.each([
  ["add @acme/a", "sufleur.yaml", `${manifestWith(["@acme/b"])}# mine\n`],
  ["add @acme/a", "sufleur-lock.yaml", "resolved: {}\n"],
  ["install", "sufleur-lock.yaml", "resolved: {}\n"],
])("`%s` keeps an edit to %s that was made while it waited", async (args, file, text) => {
  const { project, running, answer } = await waitingOnRegistry(args, manifestWith(["@acme/b"]));
  const kept = () => Object.entries(project.snapshot()).filter(([path]) => /^sufleur/.test(path));
  project.write({ [file]: text });
  const edited = kept();
  answer();
  expect(await running.done).toEqual({
    code: 1,
    stdout: "",
    stderr: `error: \`${file}\` was changed while sufleur was working, and is kept as it is now\n\nhint: run the command again\n`,
  });
  expect(kept()).toEqual(edited);
  expect(Object.keys(project.snapshot()).filter((path) => path.endsWith(".tmp"))).toEqual([]);
  await project.ok(args);
});

test("an edit between the two writes of `add` is kept too", async () => {
  const project = new Sandbox({ ...source("1.0.0"), "sufleur.yaml": FOLDER_REGISTRY + MANIFEST });
  await project.ok(PUBLISH);
  const env = withHook(
    `(name, from, to) => /sufleur-lock.yaml$/.test(to) && fs.appendFileSync("sufleur.yaml", "# mine\\n")`,
  );
  expect((await project.run("add @acme/p", { env })).code).toBe(1);
  expect(project.read("sufleur.yaml")).toBe(`${FOLDER_REGISTRY + MANIFEST}# mine\n`);
  await project.ok("add @acme/p");
  await project.ok("install --frozen");
});

test("a suspended `add` keeps its lock, and the next one says what it waits for", async () => {
  const { project, running, answer } = await waitingOnRegistry("add @acme/a");
  running.child.kill("SIGSTOP");
  age(lockOf(project));
  const second = project.start("add @acme/b");
  try {
    await until(() => second.text("stderr"));
    expect(second.text("stderr")).toContain(`(process ${running.child.pid}) has to finish first`);
  } finally {
    running.child.kill("SIGCONT");
    answer();
  }
  for (const { done } of [running, second]) succeeded(await done);
  expect(keysIn(project)).toEqual(["@acme/a", "@acme/b"]);
  await project.ok("install --frozen --offline");
});

test("an `add` that another machine took for dead erases nothing", async () => {
  const { project, running, answer } = await waitingOnRegistry("add @acme/a");
  const foreign = project.path(".sufleur-busy.elsewhere.1.a.tmp");
  renameSync(lockOf(project), foreign);
  age(foreign);
  await project.ok("add @acme/b");
  answer();
  expect((await running.done).code).toBe(1);
  expect(keysIn(project)).toEqual(["@acme/b"]);
});

test("a `publish` that lost its turn writes nothing", async () => {
  const author = new Sandbox(source("1.0.0"));
  await author.ok(PUBLISH);
  const dropLocks = `(name, path) => /index.json$/.test(path) && fs.readdirSync("registry", { recursive: true })
    .filter((file) => file.includes(".sufleur-busy")).forEach((file) => fs.rmSync("registry/" + file))`;
  const env = withHook(dropLocks, ["openSync"]);
  expect(await author.write(source("1.0.1")).fails(PUBLISH, { env })).toContain(
    "another sufleur took over",
  );
});

test.runIf(process.platform === "linux")(
  "a dead run's lock is removed although another process has its number now",
  async () => {
    const { project, running } = await waitingOnRegistry("add @acme/a");
    running.child.kill("SIGKILL");
    await running.done;
    const lock = lockOf(project);
    renameSync(lock, lock.replace(`.${running.child.pid}.`, `.${process.pid}.`));
    expect((await project.ok("add @acme/b")).stderr).toBe("+ @acme/b 1.0.0\n");
  },
);

test("a file that is busy for a moment is tried again", async () => {
  const project = new Sandbox({ ...source("1.0.0"), "sufleur.yaml": FOLDER_REGISTRY + MANIFEST });
  const env = withHook(`((tries) => () => {
    const code = ["EPERM", "EBUSY"][tries++ % 3];
    if (code) throw Object.assign(new Error(code), { code });
  })(0)`);
  for (const args of [PUBLISH, "add @acme/p", "generate"]) await project.ok(args, { env });
  for (const args of ["install --frozen", "generate --check"]) await project.ok(args);
  await project.ok("remove @acme/p", { env });
  expect(Object.keys(project.snapshot()).filter((path) => path.endsWith(".tmp"))).toEqual([]);
});
