import {
  chmodSync,
  cpSync,
  lstatSync,
  readdirSync,
  renameSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { dirname } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { CLI } from "../../scripts/paths.js";
import { hostedProject, MANIFEST, manifestWith, Sandbox, until } from "../support/sandbox.js";
import { FOLDER_REGISTRY, PUBLISH, source } from "../support/sources.js";

/** Locks 1.0.0 of `@acme/p`, with 1.0.1 published, 1.0.2 ready to be, and a stale module. */
async function preparedProject() {
  const project = new Sandbox({ ...source("1.0.0"), "sufleur.yaml": FOLDER_REGISTRY + MANIFEST });
  for (const args of [PUBLISH, "generate", "add @acme/p"]) await project.ok(args);
  await project.write(source("1.0.1", { main: "Hi {{name}}" })).ok(PUBLISH);
  return project.write(source("1.0.2", { main: "Hey {{name}}" }));
}

function copyOf(project, files = {}) {
  const copy = new Sandbox(files);
  cpSync(project.dir, copy.dir, { recursive: true });
  return copy;
}

/** What users keep: no cache, no temporary files, and no clock. */
function kept(project) {
  const files = Object.entries(project.snapshot()).filter(([path]) => !path.includes(".sufleur"));
  return Object.fromEntries(
    files.map(([path, text]) => [path, text.replace(/resolved_at: .*/g, "")]),
  );
}

// Writes take a millisecond of a run, so a timer would miss them. This kills the process just
// after its nth change to the disk, or halfway through it if that is a write.
const KILLER = `
const fs = require("node:fs");
let steps = 0;
for (const name of ["openSync", "writeFileSync", "fsyncSync", "renameSync", "rmSync", "mkdirSync"]) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (name === "openSync" && args[1] === "r") return real(...args);
    const isLast = ++steps === Number(process.env.KILL_AT);
    if (isLast && name === "writeFileSync") args[1] = args[1].slice(0, args[1].length / 2);
    const result = real(...args);
    if (isLast) process.kill(process.pid, "SIGKILL");
    return result;
  };
}
process.on("exit", () => console.log(steps));`;

test.each(["add @acme/p ~1.0.1 --force", "update", "generate", PUBLISH])(
  "after SIGKILL at 100 moments, `%s` loses nothing",
  async (args) => {
    const original = await preparedProject();
    const env = {
      NODE_OPTIONS: `--require ${new Sandbox({ "killer.cjs": KILLER }).path("killer.cjs")}`,
    };
    const finished = copyOf(original);
    const started = Date.now();
    const steps = Number((await finished.ok(args, { env })).stdout);
    const duration = Date.now() - started;
    const [before, after] = [kept(original), kept(finished)];
    expect(after).not.toEqual(before);
    // Every step on the disk, and then seeded moments in time.
    const fractions = fc.sample(fc.integer({ min: 0, max: 100 }), {
      seed: 9,
      numRuns: 100 - steps,
    });
    const recovered = new Set();
    for (let moment = 0; moment < 100; moment++) {
      const project = copyOf(original);
      const { child, done } = project.start(args, { env: { ...env, KILL_AT: String(moment + 1) } });
      if (moment >= steps)
        setTimeout(() => child.kill("SIGKILL"), (duration * fractions[moment - steps]) / 100);
      const { code } = await done;
      if (moment < steps) expect(code).toBe("SIGKILL");
      const now = kept(project);
      for (const path of Object.keys({ ...after, ...now }))
        expect([before[path], after[path]], `${path} at ${moment}`).toContain(now[path]);
      if (moment < steps) await copyOf(project).ok("install --frozen");
      // Most timed kills leave the same bytes, and the next run sees nothing else.
      const disk = JSON.stringify([
        readdirSync(project.dir, { recursive: true }),
        project.snapshot(),
      ]);
      if (recovered.has(disk)) continue;
      await project.ok(args);
      expect(kept(project)).toEqual(after);
      recovered.add(disk);
    }
  },
);

test("the run after a kill repairs a package, even if the manifest has changed since", async () => {
  const manifest = (name) =>
    manifestWith([name], "file:./src", MANIFEST.replace(/file: .*/, "dir: generated"));
  const generate = (project, name) =>
    project.write({ "sufleur.yaml": manifest(name) }).ok("generate");
  // The work that `generate` keeps names the project's own folder.
  const filesOf = (project) => ({ ...project.snapshot(), ".sufleur/generate/work": undefined });
  const original = new Sandbox({ ...source("1.0.0"), "killer.cjs": KILLER });
  await generate(original, "@old/p");
  original.write({ "sufleur.yaml": manifest("@new/p") });
  const wanted = copyOf(original).remove("generated");
  await generate(wanted, "@last/p");
  const env = { NODE_OPTIONS: "--require ./killer.cjs" };
  const steps = Number((await copyOf(original).ok("generate", { env })).stdout);
  expect(steps).toBeGreaterThan(10);
  for (let step = 1; step <= steps; step++) {
    const project = copyOf(original);
    const { code } = await project.run("generate", { env: { ...env, KILL_AT: String(step) } });
    expect(code).toBe("SIGKILL");
    await generate(project, "@last/p");
    expect(filesOf(project), `step ${step}`).toEqual(filesOf(wanted));
  }
});

test("eight adds at once all land, and leave nothing behind", async () => {
  const { project, registry } = await hostedProject();
  const keys = Array.from({ length: 8 }, (_, index) => `@acme/p${index}`);
  for (const key of keys) registry.publish(key);
  await Promise.all(keys.map((key) => project.ok(`add ${key}`)));
  expect(Object.keys(parse(project.read("sufleur.yaml")).prompts).sort()).toEqual(keys);
  await project.ok("install --frozen --offline");
  expect(Object.keys(project.snapshot()).filter((path) => path.endsWith(".tmp"))).toEqual([]);
});

test("publishers at once all land", async () => {
  const registry = new Sandbox();
  const versions = ["1.0.0", "1.0.1", "1.0.2", "1.0.3"];
  await Promise.all(
    versions.map((version) =>
      new Sandbox(source(version)).ok(["publish", "src", "--registry", registry.dir]),
    ),
  );
  expect(Object.keys(JSON.parse(registry.read("acme/p/index.json")).versions)).toEqual(versions);
});

test("when the disk takes no more, the old files stay", async () => {
  const project = await preparedProject();
  const before = project.snapshot();
  for (const args of ["add @acme/p 1.0.0 --alias q", "update", "generate", PUBLISH]) {
    const { code, stderr } = await project.exec("sh", [
      "-c",
      `trap '' XFSZ; ulimit -f 0; exec "$0" "$1" ${args}`,
      process.execPath,
      CLI,
    ]).done;
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: cannot write `.*\n\nhint: /),
    ]);
    expect(project.snapshot()).toEqual(before);
  }
});

test("a read-only folder keeps its files, and still passes --frozen", async () => {
  const project = await preparedProject();
  cpSync(dirname(CLI), project.path("cli"), { recursive: true });
  cpSync(process.execPath, project.path("cli/node"));
  const before = kept(project);
  chmodSync(project.dir, 0o555);
  // Root may write anywhere, so it runs these as nobody.
  const run = (args) =>
    project.exec(
      "cli/node",
      ["cli/sufleur.cjs", ...args],
      process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {},
    ).done;
  const [removed, frozen] = [await run(["remove", "@acme/p"]), await run(["install", "--frozen"])];
  chmodSync(project.dir, 0o755);
  expect([removed.code, removed.stderr, frozen.code]).toEqual([
    1,
    expect.stringContaining("permission denied"),
    0,
  ]);
  expect(kept(project)).toEqual(before);
});

test("a write keeps a file's mode, and a link stays a link", async () => {
  const project = await preparedProject();
  renameSync(project.path("sufleur.yaml"), project.path("src/real.yaml"));
  symlinkSync("src/real.yaml", project.path("sufleur.yaml"));
  chmodSync(project.path("src/real.yaml"), 0o600);
  await project.ok("remove @acme/p");
  expect([
    lstatSync(project.path("sufleur.yaml")).isSymbolicLink(),
    statSync(project.path("src/real.yaml")).mode & 0o777,
  ]).toEqual([true, 0o600]);
  expect(project.read("src/real.yaml")).toBe(FOLDER_REGISTRY + MANIFEST);
});

test("Ctrl-C and a closed pipe end quietly", async () => {
  const project = new Sandbox({
    ...source("1.0.0", { main: "line\n".repeat(200_000) }),
    "sufleur.yaml": manifestWith(["@acme/a"]),
  });
  const before = project.snapshot();
  let isWaiting = false;
  await project.useServer(() => (isWaiting = true));
  const install = project.start("install");
  await until(() => isWaiting);
  install.child.kill("SIGINT");
  expect(await install.done).toEqual({ code: "SIGINT", stdout: "", stderr: "" });
  expect(project.snapshot()).toEqual(before);
  const render = project.start("render src");
  render.child.stdout.destroy();
  expect(await render.done).toEqual({ code: 0, stdout: "", stderr: "" });
});
