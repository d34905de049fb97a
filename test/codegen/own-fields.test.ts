import { expect, test } from "vitest";
import { checkInputs } from "../../src/check/inputs.js";
import { expectEverywhere } from "../support/previews.js";
import { versionOf } from "../support/versions.js";

test("`./` looks in the current item, and no further out", async () => {
  const rows = (body) => `{{#rows}}{{@type array}}${body};{{/rows}}`;
  const lines = rows(
    "{{#./lines}}{{@type array}}{{./n}}{{@optional}}/{{.././n}}{{@optional}}{{/./lines}}",
  );
  await expectEverywhere([
    [rows("{{#./admin}}!{{/./admin}}"), { rows: [{}, { admin: true }], admin: true }, ";!;"],
    [rows("{{./id}}"), { rows: [{ id: 1 }, {}], id: 9 }, /"rows\[1\]\.id"/],
    [`{{id}}${rows("{{./id}}")}`, { rows: [{}], id: 9 }, /"rows\[0\]\.id"/],
    [rows('{{./lang}}{{@default "en"}}'), { rows: [{}, { lang: "fr" }], lang: "de" }, "en;fr;"],
    [lines, { rows: [{ n: 1, lines: [{}] }, { lines: [{ n: 2 }] }], n: 9 }, "/1;2/;"],
    [rows("{{uppercase(./by.name)}}"), { rows: [{ by: { name: "Ada" } }] }, "ADA;"],
    [rows("{{./1}}{{./length}}"), { rows: [["a", "b"]] }, "b2;"],
    ["{{#xs}}{{./id}}{{/xs}}", { xs: [{ id: 1 }, { id: 2 }] }, "12"],
    ["{{#user}}{{./id}}{{/user}}", { user: { id: 1 } }, "1"],
    ['{{./a}}{{./b}}{{@default "B"}}', { a: "A" }, "AB"],
  ]);
});

test.each(["boolean", "string"])("check warns where a section over a %s hides the item", (type) => {
  const template = `{{#xs}}{{@type array}}{{#on}}{{@type ${type}}}{{./id}}{{/on}}{{/xs}}`;
  expect(checkInputs(versionOf(template)).map(({ message }) => message)).toEqual([
    expect.stringContaining("has no such part"),
  ]);
});
