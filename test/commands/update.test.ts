// What `add`, `update` and `remove` say of changes that reach a caller.

import { expect, test } from "vitest";
import { object, STRING } from "../support/data.js";
import { prompt, repository } from "../support/repository.js";
import { MANIFEST, Sandbox } from "../support/sandbox.js";

const REGISTRIES = "registries:\n  acme: ./registry\n  other: ./registry\n";

async function publish(project, name, version, files = {}, settings = {}) {
  const folder = `sources/${name}/${version}`;
  const all = {
    "files/main.mustache": "Hi {{name}}",
    "prompt.yaml": { name, version, ...settings },
    ...files,
  };
  project.write(
    Object.fromEntries(Object.entries(all).map(([path, text]) => [`${folder}/${path}`, text])),
  );
  await project.ok(`publish ${folder} --registry registry`);
}

const newProject = () => new Sandbox({ "sufleur.yaml": REGISTRIES + MANIFEST });

const pin = (version) => ({ tools: [{ alias: "find", ref: "@acme/find", version }] });

const lost = (
  key,
  ...lines
) => `warning: generated names of \`${key}\` change, because they depend on other prompts:
${lines.map(([old, next]) => `  \`${old}\` → \`${next}\``).join("\n")}
hint: use the new names wherever your code has the old ones
`;

const toolNames = (from, to) =>
  ["", "Async", "Input", "Output"].map((end) => [
    `AcmeFindTool${from}${end}`,
    `AcmeFindTool${to}${end}`,
  ]);

test("add says when a short name goes, or a name passes to another prompt", async () => {
  const project = newProject();
  for (const name of ["@acme/a_b", "@acme/plain", "@other/plain", "@acme/a-b"])
    await publish(project, name, "1.0.0");
  await project.ok("add @acme/a_b");
  expect((await project.ok("add @acme/plain")).stderr).toBe("+ @acme/plain 1.0.0\n");
  expect((await project.ok("add @other/plain")).stderr).toBe(
    `+ @other/plain 1.0.0\n${lost("@acme/plain", ["Plain_MainInput", "AcmePlain_MainInput"])}`,
  );
  expect((await project.ok("add @acme/a-b")).stderr).toContain(
    "`AcmeAB_MainInput` → `AcmeAB2_MainInput`",
  );
  await project.ok("generate");
  expect(project.read("generated/prompts.py")).not.toMatch(/\bPlain_MainInput/);
  expect(project.read("generated/prompts.py")).toContain("AcmeAB2_MainInput");
});

test("update and remove say when a tool's version suffix comes or goes", async () => {
  const project = newProject();
  for (const name of ["@acme/a", "@acme/b"]) {
    await publish(project, name, "1.0.0", {}, pin("1.0.0"));
    await project.ok(`add ${name}`);
  }
  await publish(project, "@acme/b", "1.0.1", {}, pin("1.0.1"));
  const report = `~ @acme/b 1.0.0 → 1.0.1\n${lost("@acme/a", ...toolNames("", "V1_0_0"))}${lost("@acme/b", ...toolNames("", "V1_0_1"))}`;
  expect((await project.remove(".sufleur").ok("update --dry-run")).stderr).toBe(
    `${report}Dry run: nothing was written\n`,
  );
  expect((await project.ok("update")).stderr).toBe(report);
  expect((await project.ok("remove @acme/b")).stderr).toBe(
    `- @acme/b 1.0.1\n${lost("@acme/a", ...toolNames("V1_0_0", ""))}`,
  );
});

test("update reports another default in a patch", async () => {
  const project = newProject();
  const tone = (value) => ({ "files/main.mustache": `Be {{tone}}{{@default "${value}"}}` });
  await publish(project, "@acme/a", "1.0.0", tone("kind"));
  await project.ok("add @acme/a@*");
  await publish(project, "@acme/a", "1.0.1", tone("blunt"));
  expect((await project.ok("update")).stderr).toMatch(/patch: .*`tone`.*\(input-default-changed\)/);
});

test("update reports another model in a patch, and a new need for Pydantic", async () => {
  const project = newProject();
  const model = (name) => ({ "model-config.yaml": { provider: "anthropic", model: name } });
  await publish(project, "@acme/a", "1.0.0", model("small"));
  await project.ok("add @acme/a@*");
  await publish(project, "@acme/a", "1.0.1", model("large"));
  expect((await project.ok("update")).stderr).toBe(`~ @acme/a 1.0.0 → 1.0.1
    patch: the model changed: \`small\` is now \`large\` (model-config-changed)
`);
  await publish(project, "@acme/a", "2.0.0", {
    ...model("large"),
    "output-schema.json": object({ a: STRING }),
  });
  expect((await project.ok("update")).stderr).toContain(
    "warning: generated code now imports Pydantic, for the schemas of `@acme/a`",
  );
});

test("update --latest moves ranges across majors, and shows what breaks", async () => {
  const project = repository(prompt("a"));
  await project.ok("publish");
  const entries =
    "prompts:\n  '@acme/a': ^1.0.0 # ours\n  '@acme/old': '@acme/a@~1.0.0'\n  '@acme/any': '@acme/a@*'\n";
  await project.edit("sufleur.yaml", "prompts:\n", entries).ok("install");
  await project.write(prompt("a", "{{who}}")).ok("publish --bump");
  const before = project.snapshot();
  expect((await project.ok("update @acme/a --latest --dry-run")).stderr).toMatch(
    /^The range of `@acme\/a` moves from `\^1.0.0` to `\^2.0.0`\n~ @acme\/a 1.0.0 → 2.0.0\n {4}major: input `name`.* was removed/,
  );
  expect(project.snapshot()).toEqual(before);
  await project.ok("update --latest");
  expect(project.read("sufleur.yaml")).toContain(entries.replaceAll("1.0.0", "2.0.0"));
  await project.ok("install --frozen --offline");
});
