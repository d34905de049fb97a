import { expect, test } from "vitest";
import { parse } from "yaml";
import { Modules } from "../support/modules.js";
import { prompt, published, repository } from "../support/repository.js";
import { Sandbox } from "../support/sandbox.js";

test("ten prompts that share a partial and a schema, from an empty folder", async () => {
  const project = new Sandbox();
  await project.ok("init --workspace acme --registry ./registry");
  const names = Array.from({ length: 10 }, (_, index) => `p${index}`);
  const styled = ["p1", "p4", "p7"];
  project.write({
    "prompts/shared/style.mustache": "Be brief.\n",
    "prompts/shared/verdict.yaml":
      "type: object\nproperties:\n  ok: { type: boolean }\nrequired: [ok]\n",
    "prompts/README.md": "Our prompts",
  });
  for (const name of names) {
    const main = `${styled.includes(name) ? "{{>style}}\n" : ""}${name}: {{text}}`;
    const schema = { "output-schema.json": { $ref: "../shared/verdict.yaml" } };
    project.write(prompt(name, main, { yaml: "include: [../shared]\n", ...schema }));
  }
  await project.ok([
    "add",
    ...["README.md", ...names, "shared"].map((name) => `./prompts/${name}`),
  ]);
  expect((await project.ok("check --strict")).stderr).toBe("10 prompts have no problems\n");
  expect((await project.ok("publish")).stderr.match(/^Published /gm)).toHaveLength(10);
  await project.ok("generate");
  await new Modules(project).python(`
from generated.prompts import get_prompt
assert get_prompt("@acme/p4").render("main", {"text": "x"})["prompt"] == "Be brief.\\np4: x"
assert get_prompt("@acme/p9").parse_output('{"ok": true}')["data"].ok is True
assert get_prompt("@acme/p9").parse_output('{"ok": []}')["success"] is False
`);

  project.write({ "prompts/shared/style.mustache": "Be very brief.\n" });
  const before = project.snapshot();
  expect((await project.ok("publish --bump --dry-run")).stderr).toContain(
    "Would set `version: 1.0.1` in `prompts/p4/prompt.yaml`, for a patch change since 1.0.0\n",
  );
  expect(project.snapshot()).toEqual(before);
  await project.ok("publish --bump");
  const after = project.snapshot();
  expect(
    Object.keys(after)
      .filter((path) => after[path] !== before[path])
      .sort(),
  ).toEqual([
    ...styled.map((name) => `prompts/${name}/prompt.yaml`),
    ...styled.flatMap((name) => [
      `registry/acme/${name}/1.0.1.json`,
      `registry/acme/${name}/index.json`,
    ]),
  ]);
  await project.ok("publish --bump");
  expect(project.snapshot()).toEqual(after);

  // A version is whole without the folders that it came from.
  await project
    .remove("prompts")
    .write({ "sufleur.yaml": "registries:\n  acme: ./registry\n" })
    .ok("add @acme/p4");
  expect((await project.ok("render @acme/p4 --vars text:\tx")).stdout).toBe(
    "Be very brief.\np4: x",
  );
  for (const command of ["check", "diff", "publish"])
    expect(await project.fails(command, { code: 1 })).toContain(
      "every prompt in `sufleur.yaml` comes from a registry",
    );
  await project.ok("diff @acme/p4@1.0.0 @acme/p4@1.0.1");
  await project.write(prompt("unlisted")).ok("check");
});

test("add takes folders under their own names, all or none", async () => {
  const project = repository(prompt("a"), prompt("b"), { "loose/files/main.mustache": "x" });
  expect(await project.fails("add prompts loose")).toContain("`loose` has no name of its own");
  expect(await project.fails("add @acme/a")).toContain("run `sufleur add ./prompts/a`");
  await project.fails("add prompts --alias c", { code: 2 });
  await project.fails("add review", { code: 2 });
  await project.fails("add @acme/a 1 2", { code: 2 });
  await project.ok("add a", { cwd: "prompts" });
  expect((await project.ok("check")).stderr).toBe(
    "Skipped `prompts/b`, which is no `file:` source in `sufleur.yaml`\n`prompts/a` has no problems\n",
  );
  expect((await project.ok("add ./prompts/*")).stderr).toBe(
    "  @acme/a is already in sufleur.yaml\n+ @acme/b file:./prompts/b\n",
  );
  expect(await project.fails("new @acme/a elsewhere --add")).toContain("already in `sufleur.yaml`");
  await project.ok("new @acme/c --add");
  expect(parse(project.read("sufleur.yaml")).prompts).toEqual(
    Object.fromEntries(["a", "b", "c"].map((name) => [`@acme/${name}`, `file:./prompts/${name}`])),
  );
  expect(await new Sandbox().fails("new @acme/c --add")).toContain("sufleur init");
});

test("check goes on past a broken folder, and reports a shared fault once", async () => {
  const yaml = "include: [../shared]\n";
  const project = repository(
    prompt("a", "{{>style}}", { yaml }),
    prompt("b", "{{>style}}", { yaml }),
    {
      "prompts/shared/style.mustache": "ok\n{{#open}}",
      "prompts/team/c/prompt.yaml": "name: '@acme/c'\n",
      "prompts/d/templates/main.mustache": "x",
    },
  );
  const { code, stdout, stderr } = await project.run("check prompts --json");
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^Skipped `prompts\/d\/templates`[^\n]*\n$/),
  ]);
  expect(JSON.parse(stdout).problems).toMatchObject([
    { file: "prompts/shared/style.mustache", line: 2 },
    { file: "prompts/team/c", message: "`prompts/team/c` has no templates" },
  ]);
});

test("--format github annotates lines, and writes a summary", async () => {
  const project = repository(prompt("a", "100% {{>a,b|<i>}}"), prompt("b"));
  const env = { GITHUB_STEP_SUMMARY: project.path("summary.md"), GITHUB_WORKSPACE: project.dir };
  expect(await project.run("check --format github", { env, cwd: "prompts" })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(
      /^::error file=prompts\/a\/files\/main.mustache,line=1,col=6,title=missing-partial::there is no partial `a,b\|<i>`%0Ahint: .*\n$/,
    ),
  });
  expect(project.read("summary.md")).toContain(
    "| error | `prompts/a/files/main.mustache:1` | there is no partial `a,b\\|<i>` | `missing-partial` |",
  );
  await project.write(prompt("a")).ok("publish prompts/b");
  project.write(prompt("b", "```\n{{name}} {{team}}\n"));
  expect((await project.ok("diff --format github", { env })).stdout).toContain(
    "::warning file=prompts/b/prompt.yaml,line=2,col=1,title=major change to @acme/b (required-input-added)::input `team`",
  );
  expect(project.read("summary.md")).toMatch(
    /^## sufleur check[^]*\| `@acme\/a` \| - \| new \|\n\| `@acme\/b` \| 1.0.0 \| major \|[^]*is 2\.0\.0[^]*\n````diff\n/,
  );
  expect((await project.ok("diff prompts/b --format github")).stdout).toContain(
    "\n## sufleur diff\n",
  );
});

test("diff compares a folder with its latest release", async () => {
  const project = repository(prompt("a"));
  expect(await project.json("diff prompts/a --json")).toMatchObject({ unpublished: true });
  for (const version of ["1.0.0", "1.10.0", "2.0.0-rc.1"])
    await project.write(prompt("a", `${version} {{name}}`, { version })).ok("publish");
  expect((await project.json("diff prompts/a --json")).diff).toContain("\n-1.10.0 {{name}}\n");
  expect(await project.json("diff prompts --json")).toMatchObject({
    bump: "patch",
    prompts: [{ name: "@acme/a", folder: "prompts/a", published: "1.10.0" }],
  });
  await project.fails("diff @acme/a", { code: 2 });
  expect(await project.fails("diff prompts/a --registry regsitry")).toContain("does not exist");
});

test("--registry takes a `file:` address, as the manifest does", async () => {
  const project = repository(prompt("a"));
  await project.ok("publish prompts/a --registry file:./other");
  expect(JSON.parse(project.read("other/acme/a/index.json")).versions).toHaveProperty(["1.0.0"]);
  expect(await project.json("diff prompts/a --registry file:./other --json")).toEqual({
    bump: "none",
    changes: [],
    diff: "",
  });
  expect(await project.fails("diff prompts/a --registry file:./ohter")).toContain("does not exist");
});

test("publish judges all before it writes any", async () => {
  const project = repository(prompt("a"), prompt("b"), prompt("c"));
  await project.ok("publish prompts/b");
  const before = project
    .write({ ...prompt("b", "Changed"), ...prompt("c", "{{#open}}") })
    .snapshot();
  expect(await project.run("publish prompts")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /`prompts\/c`, which has 1 error[^]*different content[^]*2 of 3 prompts/,
    ),
  });
  expect((await project.run("publish prompts --bump")).code).toBe(1);
  expect(project.snapshot()).toEqual(before);
  await project.remove("prompts/c").ok("publish prompts --bump");
  expect(published(project, "b")).toEqual(["1.0.0", "2.0.0"]);
  project.write({ "sufleur.yaml": "registries:\n  acme: http://127.0.0.1:9/registry\n" });
  expect(await project.fails("publish prompts/a", { code: 2 })).toContain("only to a folder");
  expect(await project.remove("sufleur.yaml").fails("publish prompts/a", { code: 2 })).toContain(
    "--registry",
  );
});

test("a project's own files may end in .yml, but not twice", async () => {
  const project = new Sandbox({ ...prompt("a"), "sufleur.yml": "prompts:\n" });
  await project.ok("add prompts/a");
  expect(project.read("sufleur.yml")).toContain("@acme/a");
  await project.fails("init");
  expect(await project.write({ "sufleur.yaml": "" }).fails("list")).toContain(
    "two files for one role",
  );
});
