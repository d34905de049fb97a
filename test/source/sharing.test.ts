import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { checkInstalled } from "../../src/check/installed.js";
import { loadPrompt } from "../../src/prompt/load.js";
import { ON_DISK } from "../../src/source/files.js";
import { Reading } from "../../src/source/reading.js";
import { bundleSchema } from "../../src/source/schema-bundle.js";
import { SufleurError } from "../../src/support/errors.js";
import { INTEGER, object, STRING } from "../support/data.js";
import { checked, prompt } from "../support/repository.js";
import { hostedProject, Sandbox } from "../support/sandbox.js";

const yaml = "include: [../shared]\n";

const SHARED = {
  "prompts/shared/layout.mustache": "{{>tone/formal}}{{$body}}{{/body}}{{>footer}}",
  "prompts/shared/tone/formal.mustache": "Dear ",
  "prompts/shared/unused.mustache": "{{#broken}}",
};

const filesOf = ({ files }) =>
  files.map(({ name, isEntrypoint }) => name + (isEntrypoint ? "*" : ""));

test("only the shared templates that are used are copied", async () => {
  const main = "{{<layout}}{{$body}}x{{/body}}{{/layout}}";
  const { content, found } = await checked(
    new Sandbox({ ...SHARED, ...prompt("p", main, { yaml, "files/footer.mustache": "." }) }),
  );
  expect([filesOf(content), found]).toEqual([["footer", "layout", "main*", "tone/formal"], []]);
});

test("a dynamic name can choose any shared template, and none becomes an entrypoint", async () => {
  const shared = { "prompts/shared/a.mustache": "A", "prompts/shared/b.mustache": "B" };
  const { content } = await checked(
    new Sandbox({ ...shared, ...prompt("p", "{{>*tone}}", { yaml }) }),
  );
  expect(filesOf(content)).toEqual(["a", "b", "main*"]);
});

test("a clash, a missing folder and a misspelt name are reported", async () => {
  const { found, problems } = await checked(
    new Sandbox({
      "prompts/one/style.mustache": "1",
      "prompts/two/style.mustache": "2",
      "prompts/two/mine.mustache": "2",
      "prompts/two/closing.mustache": "2",
      ...prompt("p", "{{>style}}{{>mine}}{{>closng}}", {
        yaml: "include:\n  - ../one\n  - ..\\two\n  - ../three\n",
        "files/mine.mustache": "m",
      }),
    }),
  );
  expect(found).toEqual([
    "files/main.mustache:1 error missing-partial",
    "files/mine.mustache:1 warning shadowed-file",
    "prompt.yaml:6 error invalid-file",
    "prompts/two/style.mustache:1 error invalid-file",
  ]);
  expect(problems[0].hint).toBe("did you mean `closing`?");
});

const TYPES = {
  "prompts/shared/types.json": {
    $id: "https://example.com/types.json",
    $defs: {
      Node: object({
        id: { $ref: "#/$defs/Id" },
        next: { anyOf: [{ $ref: "#/$defs/Node" }, { type: "null" }] },
      }),
      Id: { $ref: "more/id.yml" },
      Unused: { $ref: "gone.json" },
    },
  },
  "prompts/shared/more/id.yml": "type: integer\nminimum: 1\n",
};

test("a `$ref` to a file is copied with all that it needs, and no more", async () => {
  const schema = {
    ...object({
      node: { $ref: "../shared/types.json#/$defs/Node" },
      mine: { $ref: "#/$defs/Id" },
      default: { const: { $ref: "data.json" } },
    }),
    $defs: { Id: STRING },
  };
  const tool = "tools:\n  - alias: t\n    output_schema: { $ref: ../shared/more/id.yml }\n";
  const { content, found } = await checked(
    new Sandbox({ ...TYPES, ...prompt("p", "x", { yaml: tool, "output-schema.json": schema }) }),
  );
  expect(found).toEqual([]);
  expect(Object.keys(content.outputSchema.$defs)).toEqual(["Id", "Node", "Id2", "id"]);
  expect(content.tools[0].outputSchema).toEqual({ type: "integer", minimum: 1 });
  expect(await checkInstalled(loadPrompt("p", { content }))).toEqual([]);
  const validate = new Ajv2020({ strict: false }).compile(content.outputSchema);
  const reply = (id) => ({
    node: { id: 1, next: { id, next: null } },
    mine: "a",
    default: { $ref: "data.json" },
  });
  expect([2, 0, "a"].map((id) => validate(reply(id)))).toEqual([true, false, false]);
});

test("a schema that only points to another is the same version as a copy of it", async () => {
  const schema = {
    ...object({ a: { $ref: "#/$defs/A" }, again: { $ref: "#" } }),
    $defs: { A: INTEGER },
  };
  const inPlace = await checked(new Sandbox(prompt("p", "x", { "output-schema.json": schema })));
  const shared = await checked(
    new Sandbox({
      "prompts/s.json": schema,
      ...prompt("p", "x", { "output-schema.yaml": "$ref: ../s.json" }),
    }),
  );
  expect(JSON.stringify(shared.content)).toBe(JSON.stringify(inPlace.content));
});

test.each([
  [
    "../s.yaml",
    "type: object\nproperties:\n  a:\n    type: strng\n",
    "prompts/s.yaml:4 error invalid-schema",
  ],
  ["../s.yaml", "items:\n  $ref: '#/nowhere'\n", "prompts/s.yaml:2 error invalid-file"],
  ["../s.yaml#/nowhere", "type: string", "output-schema.yaml:2 error invalid-file"],
  ["../s.yaml", "", "output-schema.yaml:2 error invalid-file"],
  ["../gone.yaml", "", "output-schema.yaml:2 error invalid-file"],
  ["gone.yaml", "", "output-schema.yaml:2 error missing-file"],
  ["https://example.com/s.yaml", "", "output-schema.yaml:2 warning unenforced-keyword"],
  ["/prompts/s.yaml", "", "output-schema.yaml:2 warning unenforced-keyword"],
])("the finding for `$ref: %s` and %j", async (reference, text, finding) => {
  const files = prompt("p", "x", { "output-schema.yaml": `items:\n  $ref: '${reference}'\n` });
  expect((await checked(new Sandbox({ ...files, "prompts/s.yaml": text }))).found).toEqual([
    finding,
  ]);
});

test("a string's values keep their text when its type is in a part, or in another file", async () => {
  const schema = `properties:
  zip: { $ref: '../t.yml#/$defs/Zip', default: 02134 }
  v: { anyOf: [{ type: string }, { type: 'null' }], default: 1.10 }
  k: { allOf: [{ $ref: '#/properties/zip' }], enum: [007] }
`;
  const { content, found } = await checked(
    new Sandbox({
      "prompts/t.yml": "$defs: { Zip: { type: string } }",
      ...prompt("p", "x", { "output-schema.yaml": schema }),
    }),
  );
  expect(found).toEqual([]);
  expect(content.outputSchema.properties).toMatchObject({
    zip: { default: "02134" },
    v: { default: "1.10" },
    k: { enum: ["007"] },
  });
});

test("a slip in a shared template's extension is reported", async () => {
  const shared = { "prompts/shared/a.moustache": "A", "prompts/shared/README.md": "B" };
  const { found } = await checked(new Sandbox({ ...shared, ...prompt("p", "x", { yaml }) }));
  expect(found).toEqual(["prompts/shared/a.moustache:1 warning near-miss"]);
});

test("a file that goes while it is read is an ordinary error, which --watch outlives", () => {
  const data = { name: "s.json", value: { $ref: "./other.json" }, locationOf: () => undefined };
  expect(() => bundleSchema(new Sandbox().path("s.json"), data, new Reading(ON_DISK, "."))).toThrow(
    SufleurError,
  );
});

test("a version from a registry reads nothing from the disk", async () => {
  const { project, registry } = await hostedProject({
    "local.json": object({ fromDisk: STRING }),
    "style.mustache": "fromDisk",
  });
  registry.publish("@acme/a", {
    files: { main: "{{>style}}" },
    outputSchema: { $ref: "./local.json" },
  });
  await project.ok("add @acme/a");
  expect((await project.ok("generate")).stderr).toContain("is another document");
  expect(project.read("generated/prompts.py")).not.toContain("fromDisk");
});
