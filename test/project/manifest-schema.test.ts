import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { bothOutputs } from "../support/modules.js";
import { manifestWith, Sandbox } from "../support/sandbox.js";

test("the manifest's JSON Schema accepts manifests, and catches slips", async () => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(await new Sandbox().json("schema"));
  const manifests = [
    manifestWith(["@acme/a"]),
    bothOutputs("html"),
    "promts:\n",
    "prompts:\n  review: ^1\n",
    "output:\n  language: rust\n  file: a\n",
  ];
  expect(manifests.map((text) => validate(parse(text)))).toEqual([true, true, false, false, false]);
});
