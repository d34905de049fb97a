// An output schema of `{}`, which the first release took for none.

import { expect, test } from "vitest";
import { bothOutputs, Modules } from "../support/modules.js";
import { hostedProject, manifestWith, Sandbox } from "../support/sandbox.js";
import { PUBLISH, source } from "../support/sources.js";

const PROMPT = { files: { main: "Reply as {{@outputSchema}}" }, outputSchema: {} };

/** What the first release wrote for that prompt. */
const FIRST_LOCK = `resolved:
    '@acme/any':
        version: 1.0.0
        integrity_sha: sha256-f57f968e5faf1ad0299c6078ff09da89bfd43ca5d4519c88430ef742dc40e7df
        constraint: '*'
        status: PUBLISHED
        resolved_at: 2026-12-22T02:29:24Z
        content_sha: sha256-9fc870c17a48e80034a41a096327f720cc66b70b65dc26625dea61d7b14fe420
`;

async function setUp(files) {
  const made = await hostedProject({
    "sufleur.yaml": manifestWith(["@acme/any"], "*", bothOutputs()),
    ...files,
  });
  made.registry.publish("@acme/any", PROMPT);
  return made;
}

test("it parses any JSON, and is locked", async () => {
  const { project, registry } = await setUp();
  for (const args of ["install", "generate"]) await project.ok(args);
  expect(
    await new Modules(project).call([
      ["@acme/any", "parse", 'Here: {"a": [1]}', false],
      ["@acme/any", "parse", "Sorry, no.", false],
      ["@acme/any", "render", "main", {}],
      ["@acme/any", "metadata"],
    ]),
  ).toMatchObject([
    { success: true, data: { a: [1] } },
    { success: false, code: "json-parse" },
    { prompt: "Reply as {}" },
    { outputSchema: {} },
  ]);
  expect(project.read("generated/prompts.ts")).toContain("export const AcmeAnyOutputSchema");
  registry.publish("@acme/any", { ...PROMPT, outputSchema: null });
  expect(await project.remove(".sufleur").fails("install")).toContain("is not what was locked");
});

test("a lockfile of the first release stays valid, and `update` locks the schema", async () => {
  const { project, registry } = await setUp({ "sufleur-lock.yaml": FIRST_LOCK });
  expect((await project.ok("install --frozen")).stderr).toMatch(
    /^warning: `@acme\/any` has an output schema of `{}`.*\nhint: run `sufleur update @acme\/any`/,
  );
  for (const args of ["install --offline", "generate"]) await project.ok(args);
  expect(project.read("generated/prompts.py")).toContain("def parse_output");
  await project.remove(".sufleur").ok("install");
  expect(project.read("sufleur-lock.yaml")).toBe(FIRST_LOCK);
  registry.publish("@acme/any", { ...PROMPT, outputSchema: { type: "object" } });
  expect(await project.remove(".sufleur").fails("install")).toContain("is not what was locked");
  registry.publish("@acme/any", PROMPT);
  await project.ok("update");
  expect((await project.remove(".sufleur").ok("install --frozen")).stderr).not.toContain("warning");
  await project.ok("generate --check");
});

test("a folder that the first release published is still published, and its next version has the schema", async () => {
  const author = new Sandbox(source("1.0.0"));
  // Without the file, this stores just what that release stored with it.
  await author.ok(PUBLISH);
  author.write({ "src/output-schema.json": "{}" });
  expect((await author.ok(PUBLISH)).stderr).toContain("already published, with the same content");
  await author.write(source("2.0.0")).ok(PUBLISH);
  expect(JSON.parse(author.read("registry/acme/p/2.0.0.json"))).toMatchObject({
    format_version: 2,
    outputSchema: {},
  });
});
