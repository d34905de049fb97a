import { expect, test } from "vitest";
import { object, STRING } from "../support/data.js";
import { manifestWith, Sandbox } from "../support/sandbox.js";

test("a letter that generated names lose is said, and passes --strict", async () => {
  const project = new Sandbox({
    "sufleur.yaml": manifestWith(["@acme/p"], "file:./p"),
    "p/files/main.mustache": "Hi",
    "p/output-schema.json": object({ "area_m²": STRING, größe: STRING }),
  });
  const { stderr } = await project.ok("generate --strict");
  expect(stderr.match(/^warning: .*/gm)).toEqual([
    "warning: `@acme/p`: `area_m²` loses letters in generated names, as in `AcmePOutput.area_m`",
  ]);
});
