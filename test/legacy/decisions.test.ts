// Decision prompts are locked like any other, and nothing is generated for them.

import { expect, test } from "vitest";
import { GO_CLI, object, STRING, testWithGoCli } from "../support/data.js";
import { hostedProject, manifestWith, Sandbox, succeeded } from "../support/sandbox.js";
import { PUBLISH, source } from "../support/sources.js";
import { StandIn } from "../support/stand-in.js";

const TRIAGE = {
  kind: "SYSTEM_ONE",
  description: "Routes <tickets>",
  files: { team: "Who owns {{{ticket}}}?", about: 'ticket: "{{ticket}}"', _note: "{{unclosed" },
  inputs: { team: object({ ticket: STRING }) },
  questions: {
    team: { format: "TEXT", optionInputSchema: {} },
    about: { format: "YAML", optionInputSchema: object({ z: STRING, a: STRING }) },
  },
  decisionSpec: {
    questions: {
      team: { criteria: { tech: null, billing: "<Money> & more" }, type: "choice" },
      about: { optionCriteria: { what: "{{{z}}}" }, type: "choice" },
    },
  },
};

async function setUp() {
  const { project, registry } = await hostedProject();
  registry.publish("@acme/triage", TRIAGE).publish("@acme/plain");
  registry.collections.set("@acme/+all", ["triage", "plain"]);
  await project.ok("add @acme/+all");
  return { project, registry };
}

test("a decision prompt is locked and cached, and the rest is generated", async () => {
  const { project, registry } = await setUp();
  registry.requests.length = 0;
  await project.ok("install --frozen");
  expect((await project.ok("generate")).stderr).toMatch(
    /^warning: `@acme\/triage` is a decision prompt, and `get_decision` is not generated\nhint: .*\nGenerated `.*` with 1 prompt\n$/,
  );
  expect(project.read("generated/prompts.py")).toContain("@acme/plain");
  expect(project.read("generated/prompts.py")).not.toContain("triage");
  expect(registry.requests).toEqual([]);
  expect(await project.fails("render @acme/triage")).toContain("is a decision prompt");
  await project.ok("remove @acme/plain");
  for (const args of ["generate", "generate --check"]) await project.ok(args);
  await project.ok("remove @acme/triage");
  expect(
    Object.keys(project.snapshot())
      .filter((path) => path.startsWith(".sufleur"))
      .sort(),
  ).toEqual([".sufleur/generate/.gitignore", ".sufleur/generate/work"]);
});

test("a decision prompt is verified, and can be updated", async () => {
  const { project, registry } = await setUp();
  project.remove(".sufleur");
  for (const change of [{ decisionSpec: { questions: {} } }, { questions: {} }]) {
    registry.publish("@acme/triage", { ...TRIAGE, ...change });
    expect(await project.fails("install --frozen")).toContain("is not what was locked");
  }
  registry.publish("@acme/triage", TRIAGE).publish("@acme/triage", { ...TRIAGE, version: "1.1.0" });
  expect((await project.ok("update")).stderr).toContain("@acme/triage 1.0.0 → 1.1.0");
});

test("a decision prompt's folder is refused by name", async () => {
  const folder = new Sandbox(source("1.0.0", { team: "Who?" }, { "decision.yaml": "questions:" }));
  for (const args of ["check src", "render src", PUBLISH]) {
    const { code, stderr } = await folder.run(args);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/`src` is a decision prompt/)]);
  }
});

/** As a server may spell them, and as JavaScript would not. */
const SPECS = [
  String.raw`{"questions": {"10": {"criteria": {"9": "caf\u00e9 \/ \" }", "2": 1.50}, "type": "choice"}, "2": {"type": "noul"}}}`,
  '{"other": 1, "questions": {"a": {"type": "noul", "criteria": null, "optionCriteria": null, "other": []}}}',
  String.raw`{"questions": {"\u00e9<": {"type": "\u0073core", "criteria": [ "a b", {} ]}}}`,
  "{}",
  "null",
];

testWithGoCli("a decision prompt has the Go CLI's digest, and its lockfile installs", async () => {
  const tools = [{ alias: "t", ref: "@acme/t", description: "A tool." }];
  const registry = new StandIn().publish("@acme/triage", { ...TRIAGE, tools });
  SPECS.forEach((_, index) =>
    registry.publish(`@acme/s${index}`, { ...TRIAGE, decisionSpec: index }),
  );
  const project = new Sandbox({ "sufleur.yaml": manifestWith([...registry.prompts.keys()]) });
  await project.useServer((request, response, body) => {
    const end = response.end.bind(response);
    response.end = (text) => end(text.replace(/(?<="decisionSpec":)\d/g, (index) => SPECS[index]));
    return registry.handle(request, response, body);
  });
  project.env.HOME = project.dir;
  const digests = () => project.read("sufleur-lock.yaml").match(/integrity_sha.*/g);
  succeeded(await project.exec(GO_CLI, ["install"]).done);
  const theirs = digests();
  expect(new Set(theirs).size).toBe(SPECS.length + 1);
  for (const args of ["install --frozen", "generate"]) await project.ok(args);
  await project.remove("sufleur-lock.yaml").ok("install");
  expect(digests()).toEqual(theirs);
});
