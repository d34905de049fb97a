import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { version } from "../../package.json";
import { INTEGER, object, STRING } from "../support/data.js";
import { Modules } from "../support/modules.js";
import { hostedProject, MANIFEST, manifestWith, Sandbox } from "../support/sandbox.js";

test("init, add, generate, render and parse", async () => {
  const { project, registry } = await hostedProject({ ".env": "ACME_API_KEY=key-of-acme\n" });
  registry.keys.set("acme", "key-of-acme");
  const files = { en: "Review this {{language}}:\n{{>diff}}", _diff: "{{diff}}" };
  registry.publish("@acme/code-review", {
    version: "1.4.2",
    files,
    inputs: { en: object({ diff: STRING, language: STRING }) },
    outputSchema: object({ score: INTEGER }),
  });
  registry.publish("@acme/code-review", { version: "2.0.0" });
  await project.remove("sufleur.yaml").ok("init --workspace acme");
  expect(await project.run("add @acme/code-review ^1.0.0")).toEqual({
    code: 0,
    stdout: "",
    stderr: "+ @acme/code-review 1.4.2\n",
  });
  expect((await project.ok("generate")).stderr).toBe(
    "Generated `generated/prompts.py` with 1 prompt\n",
  );
  const printed = await new Modules(project).python(`
from generated.prompts import get_prompt
review = get_prompt("@acme/code-review")
print(review.render("en", {"diff": "a < b", "language": "go"}), review.parse_output('{"score": 3}'))`);
  expect(printed).toBe(
    "{'prompt': 'Review this go:\\na < b'} {'success': True, 'data': AcmeCodeReviewOutput(score=3), 'repairs': []}\n",
  );
  expect(registry.requests[0].headers).toMatchObject({
    "x-workspace": "acme",
    "x-client": "cli",
    authorization: "Bearer key-of-acme",
  });
});

test("bad input gets one error with a hint, and changes nothing", async () => {
  const { project, registry } = await hostedProject({
    "sufleur.yaml": `api_keys:\n  secret: \${SECRET_KEY}\n${MANIFEST}`,
  });
  registry.publish("@acme/a", { version: "1.2.0" });
  expect(await project.fails("add @acme/nope")).toMatch(
    /^error: cannot get `@acme\/nope`: Prompt not found\n/,
  );
  expect(await project.fails("add @acme/a ^2")).toBe(
    "error: `@acme/a` has no version that matches `^2`\n\nhint: its latest version is 1.2.0; choose a range that includes it\n",
  );
  expect(await project.fails("add @acme/a draft")).toContain("`@acme/a` has no draft");
  expect(await project.fails("add @acme/a banana", { code: 2 })).toContain(
    "`banana` is not a version range",
  );
  expect(await project.fails("add acme/a", { code: 2 })).toContain("`acme/a` is not a prompt name");
  expect(await project.fails("add @secret/a")).toBe(
    "error: workspace `secret` needs a key, but `SECRET_KEY` is not set\n\nhint: set `SECRET_KEY` in the environment or in `.env`\n",
  );
  expect(await project.fails("remove @acme/a")).toContain("`@acme/a` is not in `sufleur.yaml`");
  expect(await project.fails("update @acme/a")).toContain("`@acme/a` is not in `sufleur.yaml`");
  expect(await project.write({ "sufleur.yaml": "prompts: [\n" }).fails("add @acme/a")).toContain(
    "--> sufleur.yaml:2:1",
  );
  expect(await new Sandbox().fails("install")).toContain("run `sufleur init`");
});

test("usage errors exit with 2; help and the version with 0", async () => {
  const project = new Sandbox();
  expect(await project.fails("instal", { code: 2 })).toBe(
    "error: unknown command `instal`\n\nhint: did you mean `install`?\n",
  );
  expect(await project.fails("add", { code: 2 })).toBe(
    "error: missing required argument `prompt`\n\nhint: run `sufleur add --help`\n",
  );
  await project.fails("generate --check --watch", { code: 2 });
  await project.fails("install extra", { code: 2 });
  expect(await project.run("--version")).toEqual({
    code: 0,
    stdout: `sufleur version ${version}\n`,
    stderr: "",
  });
  expect((await project.ok("-V")).stdout).toBe(`sufleur version ${version}\n`);
  for (const args of ["--help", "add --help", "prompt render --help"])
    expect((await project.ok(args)).stdout).toMatch(/\nExamples:\n {2}sufleur /);
});

test("generate is offline, repeatable, and checks without writing", async () => {
  const { project, registry } = await hostedProject({
    "sufleur.yaml": manifestWith(["@acme/b", "@acme/a"]),
    "src/deep/x": "",
  });
  registry.publish("@acme/a").publish("@acme/b");
  expect(await project.fails("generate")).toContain("there is no `sufleur-lock.yaml`");
  await project.ok("install", { cwd: "src/deep" });
  expect(await project.fails("generate --check")).toBe(
    "error: `generated/prompts.py` is out of date\n\nhint: run `sufleur generate` and commit the result\n",
  );
  await project.ok("generate", { cwd: "src/deep" });
  const { ino, mtimeMs } = statSync(project.path("generated/prompts.py"));
  await project.write({ "sufleur.yaml": manifestWith(["@acme/a", "@acme/b"]) }).ok("generate");
  await project.ok("generate --check");
  expect(statSync(project.path("generated/prompts.py"))).toMatchObject({ ino, mtimeMs });
  expect(registry.requests).toHaveLength(1);
  expect(await project.remove(".sufleur").fails("generate")).toContain("run `sufleur install`");
});

test("generate overwrites only what it or the Go CLI generated", async () => {
  const project = new Sandbox({
    "sufleur.yaml": MANIFEST,
    "generated/prompts.py": "print('mine')\n",
  });
  expect(await project.fails("generate")).toContain("refusing to overwrite `generated/prompts.py`");
  await project.ok("generate --force");
  await project
    .write({
      "generated/prompts.py": "# ⚠️ AUTO-GENERATED by Sufleur CLI — do not edit manually\n",
    })
    .ok("generate");
  expect(project.read("generated/prompts.py")).toContain("def get_prompt");
});

test("a template error gives the prompt, file, line and column; a missing partial warns", async () => {
  const { project, registry } = await hostedProject();
  registry
    .publish("@acme/broken", { files: { en: "Hi\n  {{#items}}\n" } })
    .publish("@acme/loose", { files: { en: "{{>gone}}" } });
  await project.ok("add @acme/loose");
  expect((await project.ok("generate")).stderr).toContain(
    "warning: `@acme/loose`: there is no partial `gone`, so it renders as nothing\n  --> @acme/loose/en:1:1",
  );
  await project.ok("add @acme/broken");
  expect(await project.fails("generate")).toBe(
    "error: cannot compile `@acme/broken`: `{{#items}}` is never closed\n  --> @acme/broken/en:2:3\n   2 |   {{#items}}\n     |   ^\n\nhint: close it with `{{/items}}`\n",
  );
});
