import { expect, test } from "vitest";
import { prompt, repository } from "../support/repository.js";
import { hostedProject } from "../support/sandbox.js";

test("info shows a folder, an installed prompt and a published one", async () => {
  const main =
    '{{@role user}}{{#rows}}{{id}}{{@type integer}}{{/rows}}{{tone}}{{@enum a b}}{{@default "a"}}';
  const project = repository(
    prompt("a", main, {
      yaml: "description: Sorts\ntools:\n  - alias: find\n    input_schema: { properties: { q: { type: string } } }\n",
      "output-schema.yaml":
        "type: object\nproperties:\n  ok: { type: boolean, description: Done }\nrequired: [ok]",
      "model-config.yaml": "provider: openai\nmodel: small\nparameters: { temperature: 0.50 }\n",
    }),
  );
  await project.ok("publish");
  const { stdout } = await project.ok("info prompts/a");
  expect(stdout).toMatchInlineSnapshot(`
    "@acme/a 1.0.0
    Sorts
    Published versions: 1.0.0

    Entrypoint main (messages)
      id    integer    optional
      rows  any        optional
      tone  "a" | "b"  default "a"

    Output (object)
      ok  boolean  required  Done

    Tool find (@acme/find 1.0.0)
      q  string  optional

    Model small (OPENAI)
      temperature: 0.5
    "
  `);
  expect((await project.ok("info @acme/a@1")).stdout).toBe(stdout);
  await project.ok("add @acme/a");
  expect(await project.json("info @acme/a --json")).toMatchObject({
    versions: ["1.0.0"],
    entrypoints: [{ name: "main", messages: true }],
    tools: [{ alias: "find" }],
    model: { model: "small" },
  });
  expect((await project.ok("info prompts/a --tree")).stdout).toMatchInlineSnapshot(`
    "files/main.mustache
      role user
      section rows
        variable id @type integer
      variable tone @enum a b @default "a"
    "
  `);
});

test("info and diff work against the hosted registry", async () => {
  const { project, registry } = await hostedProject(prompt("a", "New {{name}}"));
  for (const version of ["1.0.0", "1.2.0", "2.0.0"])
    registry.publish("@acme/a", { version, files: { main: `${version} {{name}}` } });
  expect((await project.json("info prompts/a --json")).versions).toBe(null);
  expect((await project.json("info @acme/a --json")).versions).toEqual(["1.0.0", "1.2.0", "2.0.0"]);
  expect((await project.json("diff prompts/a --json")).diff).toContain("-2.0.0 {{name}}");
});
