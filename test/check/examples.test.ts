import { expect, test } from "vitest";
import { checked, prompt, repository } from "../support/repository.js";
import { Sandbox } from "../support/sandbox.js";

const check = (files, main) => checked(new Sandbox(prompt("p", main, files)));

const TWO = { "files/de.mustache": "Hallo {{name}} {{age}}{{@type integer}}" };

test("check validates and renders each example", async () => {
  const examples = `
both: { inputs: { name: Ada, age: 3 } }
missing: { entrypoint: main }
wrong:
  entrypoint: [de]
  inputs:
    name: 007
    age: old
stray: { entrypoint: main, inputs: { name: A, nmae: B } }
nowhere: { entrypoint: fr }
flat: { question: Why }
x-notes: free
`;
  expect((await check({ ...TWO, "examples.yaml": examples })).found).toEqual([
    "examples.yaml:3 error invalid-example",
    "examples.yaml:7 warning changed-value",
    "examples.yaml:8 error invalid-example",
    "examples.yaml:9 warning invalid-example",
    "examples.yaml:10 error invalid-example",
    "examples.yaml:11 error invalid-example",
  ]);
});

test("render shows an example, diff shows how it changes, and no version holds it", async () => {
  const examples =
    "ada:\n  inputs: { name: Ada, age: 3 }\ngerman:\n  entrypoint: de\n  inputs: { name: Bo, age: 4 }\n";
  const project = repository(prompt("p", "{{@role user}}Hi {{name}}", TWO));
  await project.ok("publish");
  project.write({ "prompts/p/examples.yaml": examples });
  expect((await project.ok("publish")).stderr).toContain("with the same content");
  expect((await project.ok("render prompts/p --example german")).stdout).toBe("Hallo Bo 4");
  expect(await project.fails("render prompts/p --example ada", { code: 2 })).toContain(
    "--entrypoint",
  );
  expect(await project.fails("render prompts/p --example adda")).toContain("did you mean `ada`?");
  await project.ok("add prompts");
  expect((await project.ok("render @acme/p --example ada -e main")).stdout).toBe("Hi Ada");
  project.edit("prompts/p/files/main.mustache", "user", "system");
  expect((await project.json("diff prompts/p --json")).examples).toEqual([
    {
      name: "ada",
      entrypoint: "main",
      diff: "--- a/examples/ada (main)\n+++ b/examples/ada (main)\n@@ -1,2 +1,2 @@\n-[user]\n+[system]\n Hi Ada\n",
    },
  ]);
  project.edit("prompts/p/files/main.mustache", "name", "who");
  expect((await project.ok("diff prompts/p")).stdout).toContain(
    "note: the new version cannot render the example `ada`",
  );
  await project.write({ "prompts/p/examples.yaml": "- broken" }).ok("generate");
  expect((await project.ok("diff prompts/p")).stderr).toContain(
    "warning: `prompts/p/examples.yaml` is not valid",
  );
});
