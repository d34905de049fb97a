// What `render` requires inside lists, maps and unions.

import { expect, test } from "vitest";
import { object, STRING } from "../support/data.js";
import { generateModules, numbered } from "../support/modules.js";

const listOf = (items) => ({ type: "array", items });
const mapOf = (additionalProperties) => ({ type: "object", additionalProperties });
const NULLABLE = { type: ["string", "null"] };
const DOC = object({ title: STRING });

const block = (type, fields) => object({ type: { const: type }, ...fields });
const BLOCKS = listOf({ oneOf: [block("text", { text: STRING }), block("doc", { doc: DOC })] });
const NAMED = listOf({
  anyOf: [object({ n: STRING, a: STRING }), object({ n: STRING, b: STRING })],
});
const DEFAULTED = object({ name: { ...STRING, default: "D" } }, []);

const BLOCK = "{{#x}}<{{text}}{{doc.title}}>{{/x}}";
const LOOP = "{{#x}}<{{.}}>{{/x}}";
const TABLE = "{{#x}}{{#.}}<{{.}}>{{/.}}{{/x}}";
const entries = (body) => `{{#entries(x)}}${body}{{/entries(x)}}`;

/** The template, the schema of `x`, its value, and the text or the path that is missing. */
const CASES = [
  [LOOP, listOf(STRING), ["a", null], { missing: "x[1]" }],
  [LOOP, listOf(STRING), ["", "a"], "<><a>"],
  [LOOP, listOf({ type: ["integer", "boolean"] }), [0, false], "<0><false>"],
  [LOOP, listOf(NULLABLE), ["a", null], "<a><>"],
  [LOOP, listOf({}), [null], "<>"],
  ["{{#x}}{{.}}{{^.}}-{{/.}}{{/x}}", listOf(STRING), ["a", null], "a-"],
  ["{{#x}}{{#present(.)}}<{{.}}>{{/present(.)}}{{/x}}", listOf(STRING), ["a", null], "<a>"],
  ['{{#x}}{{.}}{{@default "-"}}{{/x}}', listOf(STRING), ["a", null], "a-"],
  ["{{x}}", listOf(STRING), ["a", null], '["a",null]'],
  ["{{last(x)}}", listOf(STRING), ["a", null], { missing: "x[1]" }],
  ["{{#sorted(x)}}{{trim(.)}}{{/sorted(x)}}", listOf(STRING), [null], { missing: "x[0]" }],
  [TABLE, listOf(listOf(STRING)), [["a"], ["b", null]], { missing: "x[1][1]" }],
  [TABLE, listOf(listOf(NULLABLE)), [["a", null]], "<a><>"],
  [
    "{{#x}}{{id}}{{#tags}}{{.}}{{/tags}}{{/x}}",
    listOf(object({ id: STRING, tags: listOf(STRING) }, ["id"])),
    [{ id: "1" }, { id: "2", tags: null }, { id: "3", tags: [null] }],
    { missing: "x[2].tags[0]" },
  ],
  ["{{#x}}<{{name}}>{{/x}}", listOf(DEFAULTED), [{}, null], { missing: "x[1]" }],
  [
    "{{#x}}<{{name}}>{{/x}}",
    listOf({ anyOf: [DEFAULTED, { type: "null" }] }),
    [{}, null],
    "<D><D>",
  ],
  [
    BLOCK,
    BLOCKS,
    [
      { type: "text", text: "a" },
      { type: "doc", doc: { title: "T" } },
    ],
    "<a><T>",
  ],
  [BLOCK, BLOCKS, [{ type: "doc", text: "a" }], { missing: "x[0].doc" }],
  [BLOCK, BLOCKS, [{ type: "doc", doc: {} }], { missing: "x[0].doc.title" }],
  [BLOCK, BLOCKS, [{ text: "a" }], { missing: "x[0].type" }],
  [
    "{{#x}}<{{n}}>{{/x}}",
    NAMED,
    [
      { n: "1", a: "" },
      { n: "2", b: "" },
    ],
    "<1><2>",
  ],
  ["{{#x}}<{{n}}>{{/x}}", NAMED, [{ a: "" }], { missing: "x[0].n" }],
  ["{{#x}}<{{n}}>{{/x}}", NAMED, [null], { missing: "x[0].n" }],
  ["{{x}}", { anyOf: [DOC, STRING] }, "text", "text"],
  [entries("{{key}}={{value}}"), mapOf(STRING), { a: "", b: null }, { missing: "x.b" }],
  [entries("{{key}}={{value}}"), mapOf(NULLABLE), { a: "1", b: null }, "a=1b="],
  [entries('{{value}}{{@default "-"}}'), mapOf(STRING), { a: null }, "-"],
  [entries("{{#value}}{{.}}{{@else}}-{{/value}}"), mapOf(STRING), { a: null }, "-"],
  [entries("{{#value}}{{title}}{{/value}}"), mapOf(DOC), { a: null }, ""],
  [entries("{{value.title}}"), mapOf(DOC), { a: null }, { missing: "x.a" }],
  [entries("{{key}}"), mapOf(DOC), { a: {}, b: null }, "ab"],
  [entries("{{value.title}}"), mapOf(DOC), { a: { title: "T" } }, "T"],
  [entries("{{value.title}}"), mapOf(DOC), { a: { titel: "T" } }, { missing: "x.a.title" }],
  [entries("{{#value}}{{title}}{{/value}}"), mapOf(listOf(DOC)), { a: [{ title: "T" }] }, "T"],
  [
    entries("{{#value}}{{.}}{{/value}}"),
    mapOf(listOf(STRING)),
    { value: ["a", null] },
    { missing: "x.value[1]" },
  ],
  [
    `{{#x}}${entries("{{value.title}}").replaceAll("(x)", "(.)")}{{/x}}`,
    listOf(mapOf(DOC)),
    [{}, { a: {} }],
    { missing: "x[1].a.title" },
  ],
];

test("a null item, or a missing field in a map or a union, is an error, where it would print nothing", async () => {
  const modules = await generateModules(
    numbered(CASES.map(([main, x]) => ({ files: { main }, inputs: { main: object({ x }) } }))),
  );
  expect(
    await modules.call(CASES.map(([, , x], index) => [`@t/p${index}`, "render", "main", { x }])),
  ).toEqual(
    CASES.map(([, , , result], index) =>
      typeof result === "string"
        ? { prompt: result }
        : {
            thrown: `[sufleur] Missing required input "${result.missing}" for entrypoint "main" of prompt "@t/p${index}"`,
          },
    ),
  );
  await modules.check();
});

test("a list in a map's value still takes a shared field from around it", async () => {
  const main = entries("{{#value}}{{#docs}}{{title}}/{{lang}} {{/docs}}{{/value}}");
  const x = mapOf(object({ docs: listOf(object({ title: STRING, lang: STRING })) }));
  const modules = await generateModules({
    "@t/p": { files: { main }, inputs: { main: object({ x }) } },
  });
  const docs = [{ title: "T" }];
  const inputs = [{ x: { a: { docs } }, lang: "en" }, { x: { a: { docs, lang: "de" } } }];
  expect(await modules.call(inputs.map((input) => ["@t/p", "render", "main", input]))).toEqual([
    { prompt: "T/en " },
    { prompt: "T/de " },
  ]);
});

test("iterators, tuples and maps are checked too, and still render", async () => {
  const x = mapOf(listOf(listOf(STRING)));
  const main = entries("{{#value}}{{#.}}<{{.}}>{{/.}}{{/value}}");
  const modules = await generateModules({
    "@t/p": { files: { main }, inputs: { main: object({ x }) } },
  });
  const python = await modules.python(`
from types import MappingProxyType
from generated.prompts import get_prompt
for last in ("b", None):
    rows = (row for row in [("a", last)])
    try:
        print(get_prompt("@t/p").render("main", {"x": MappingProxyType({"k": rows})})["prompt"])
    except ValueError as error:
        print(error)`);
  const typescript = await modules.typescript(`
import { getPrompt } from "./generated/prompts.js";
for (const last of ["b", undefined]) {
  const x = new Map([["k", [["a", last]].values()]]);
  try { console.log(getPrompt("@t/p").render("main", { x }).prompt); }
  catch (error) { console.log(error.message); }
}`);
  const expected =
    '<a><b>\n[sufleur] Missing required input "x.k[0][1]" for entrypoint "main" of prompt "@t/p"\n';
  expect([python, typescript]).toEqual([expected, expected]);
});
