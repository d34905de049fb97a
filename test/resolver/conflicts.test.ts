// Two branches that each published and locked a prompt.

import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { hostedProject } from "../support/sandbox.js";
import { prompt, repository } from "../support/repository.js";

const LOCK = "sufleur-lock.yaml";
const RESOLVE = "install --resolve-conflicts";

const conflict = (ours, theirs) => ({
  [LOCK]: `<<<<<<< HEAD\n${ours}=======\n${theirs}>>>>>>> main\n`,
});

async function branch(text) {
  const project = repository(prompt("p"));
  for (const args of ["publish", "add @acme/p ^1.0.0"]) await project.ok(args);
  const former = project.read(LOCK);
  project.write(prompt("p", `${text} {{name}}`));
  for (const args of ["publish --bump", "update"]) await project.ok(args);
  return { project, former, lock: project.read(LOCK) };
}

test("of two locks on one number, the one that the registry has is kept", async () => {
  const [{ project, former, lock }, main] = [await branch("Ours"), await branch("Main's edit")];
  cpSync(main.project.path("registry"), project.path("registry"), { recursive: true });
  expect((await project.ok("install")).stderr).toContain("1.0.1 has other content in its registry");
  for (const sides of [conflict(lock, main.lock), conflict(main.lock, lock)]) {
    await project.write(sides).ok(RESOLVE);
    expect(project.read(LOCK)).toBe(main.lock);
  }
  await project.ok("generate");
  expect(project.read("generated/prompts.py")).toContain("Main's edit");
  expect((await project.write(conflict(lock, former)).ok(RESOLVE)).stderr).toContain(
    "the other side's 1.0.0 is kept",
  );
  expect(await project.write(conflict(lock, "resolved: {}\n")).fails(RESOLVE)).toContain(
    "does not have `@acme/p` 1.0.1 as either side",
  );
  await project.ok("yank @acme/p@1.0.1 --reason bad");
  await project.write(conflict(main.lock, former)).ok(RESOLVE);
  expect(project.read(LOCK)).toBe(former);
});

test("the hosted registry is asked too, which --offline cannot do", async () => {
  const { project, registry } = await hostedProject();
  registry.publish("@acme/a");
  await project.ok("add @acme/a");
  const right = project.read(LOCK);
  project.write(conflict(right.replace(/(?<=content_sha: sha256-)\w+/, "0".repeat(64)), right));
  expect(await project.fails(`${RESOLVE} --offline`)).toContain("must be fetched");
  await project.ok(RESOLVE);
  expect(project.read(LOCK)).toBe(right);
});
