import { expect, test } from "vitest";
import { object, STRING } from "../support/data.js";
import { expectEverywhere } from "../support/previews.js";

test("a name that an item lacks is found further out, or is an error", async () => {
  const docs = "{{#docs}}{{@type array}}{{title}} in {{lang}};{{/docs}}";
  const authors =
    "{{#docs}}{{@type array}}{{by.name}}{{#parts}}{{@type array}}{{n}}{{/parts}}{{/docs}}";
  const titled = {
    "files/main.mustache": "{{title}}{{#docs}}{{title}}{{/docs}}",
    "input-schema.json": object({
      title: STRING,
      docs: { type: "array", items: object({ title: STRING }) },
    }),
  };
  await expectEverywhere([
    [docs, { docs: [{ title: "A" }, { title: "B", lang: "fr" }], lang: "de" }, "A in de;B in fr;"],
    [docs, { docs: [{ title: "A", lang: "fr" }, { title: "B" }] }, /"docs\[1\]\.lang"/],
    [authors, { docs: [{ parts: [{}], n: 1 }], by: { name: "Ada" } }, "Ada1"],
    [authors, { docs: [{ parts: [] }], by: {} }, /"docs\[0\]\.by\.name"/],
    [authors, { docs: [{ parts: [], by: {} }], name: "Ada" }, /"docs\[0\]\.by\.name"/],
    ["{{#a.xs}}{{@type array}}{{n}}{{/a.xs}}", { a: { xs: [{}], n: 1 } }, /"a\.xs\[0\]\.n"/],
    [
      "{{#docs}}{{@type array}}{{lang}}{{@type string}}{{/docs}}",
      { docs: [{ lang: null }], lang: "de" },
      /"docs\[0\]\.lang"/,
    ],
    [`{{#on}}${docs}{{/on}}`, { on: true, docs: [{ title: "A" }], lang: "de" }, "A in de;"],
    ["{{#xs}}{{^@last}}{{.}}, {{@else}}and {{.}}{{/@last}}{{/xs}}", { xs: ["a", "b"] }, "a, and b"],
    ["{{#xs}}{{#@first}}{{.}}{{/@first}}{{/xs}}", { xs: ["a", "b"] }, "a"],
    [titled, { title: "Top", docs: [{}] }, /"docs\[0\]\.title"/],
    ["{{#user}}Hello {{user.name}}{{/user}}", { user: { full_name: "Ada" } }, /"user\.name"/],
  ]);
});

test("a list item that is no object lacks its fields, unless the schema allows it", async () => {
  const rows = "{{#rows}}{{@type array}}- {{id}}{{@type string}};{{/rows}}";
  const untyped = "{{#rows}}{{@type array}}{{id}}{{/rows}}";
  const listOf = (items, template) => ({
    "files/main.mustache": template,
    "input-schema.json": object({ rows: { type: "array", items } }),
  });
  const row = object({ id: STRING });
  const nullable = listOf({ ...row, type: ["object", "null"] }, "{{#rows}}[{{id}}]{{/rows}}");
  const grid = listOf({ type: "array", items: row }, "{{#rows}}{{#.}}{{id}}{{/.}}{{/rows}}");
  const table = [
    ...[null, 0, "", false, 7, "a", [], [{ id: "b" }]].map((item) => [
      rows,
      { rows: [{ id: "a" }, item] },
      /"rows\[1\]\.id"/,
    ]),
    [untyped, { rows: [null] }, /"rows\[0\]\.id"/],
    [nullable, { rows: [null, { id: "a" }] }, "[][a]"],
    [nullable, { rows: [null, 0] }, /"rows\[1\]\.id"/],
    [grid, { rows: [[], [{ id: "a" }]] }, "a"],
    [grid, { rows: [[{ id: "a" }, null]] }, /"rows\[0\]\[1\]\.id"/],
  ];
  const modules = await expectEverywhere(table);
  const thrown = await modules.typescript(`
    import { getPrompt } from "./generated/prompts.js";
    try { getPrompt("@t/p0").render("main", { rows: [undefined] }); } catch (error) { console.log(error.message); }`);
  expect(thrown).toContain('"rows[0].id"');
});

test("`../` starts outside the nearest section that is no flag, and is typed there", async () => {
  const modules = await expectEverywhere([
    [
      "{{#docs}}{{@type array}}{{lang}}<{{../lang}}{{@type string}}{{#on}}<{{../lang}}{{/on}} {{/docs}}",
      { docs: [{ lang: "fr", on: true }, { lang: "it" }], lang: "de" },
      "fr<de<de it<de ",
    ],
    [
      "{{#rows}}{{#.}}{{../@index}}{{@index}}{{../../x}}{{..}} {{/.}}{{/rows}}",
      { rows: [[true], [true, false]], x: "!" },
      "00![true] 10![true,false] 11![true,false] ",
    ],
    ["{{#a}}{{#../b}}{{.}}{{/../b}}{{/a}}", { a: { b: [1] }, b: [2, 3] }, "23"],
  ]);
  await modules.check({
    "usage.py": `from generated.prompts import get_prompt
get_prompt("@t/p0").render("main", {"docs": [{"lang": "fr"}], "lang": "de"})
get_prompt("@t/p0").render("main", {"docs": [{"lang": "fr"}]})  # wrong
`,
    "usage.ts": `import { getPrompt } from "./generated/prompts.js";
getPrompt("@t/p0").render("main", { docs: [{ lang: "fr" }], lang: "de" });
getPrompt("@t/p0").render("main", { docs: [{ lang: "fr" }], lang: 1 }); // wrong
`,
  });
});
