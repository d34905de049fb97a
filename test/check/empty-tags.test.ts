import { expect, test } from "vitest";
import { checkInputs } from "../../src/check/inputs.js";
import { checkedRenderer } from "../../src/render/renderer.js";
import { object, STRING } from "../support/data.js";
import { Sandbox } from "../support/sandbox.js";
import { source } from "../support/sources.js";
import { promptFrom, versionOf } from "../support/versions.js";

const messagesOf = (template) => checkInputs(versionOf(template)).map(({ message }) => message);

test.each([
  ["{{@index}}", "`@index` has no list around it"],
  ["{{#u}}{{@type object}}{{#@first}}A{{/@first}}{{/u}}", "`@first` has no list around it"],
  ["{{#xs}}{{@type array}}{{../@index}}{{/xs}}", "`../@index` has no list around it"],
  ["{{#xs}}{{#bold}}{{@type boolean}}*{{.}}*{{/bold}}{{/xs}}", "always prints `true`"],
  ["{{#docs}}{{@type array}}{{docs.title}}{{/docs}}", "each item for a `docs` of its own"],
])("check warns of %s", (template, text) => {
  expect(messagesOf(template)).toEqual([expect.stringContaining(text)]);
});

test.each([
  "{{#xs}}{{@number}}{{#f}}{{@type boolean}}{{@index}}{{/f}}{{/xs}}",
  "{{#entries(o)}}{{@number}}{{key}}{{/entries(o)}}",
  "{{#rows}}{{#.}}{{../@index}}{{/.}}{{/rows}}",
  "{{#xs}}{{#present(bold)}}*{{.}}*{{/present(bold)}}{{#@last}}{{.}}{{/@last}}{{/xs}}",
  "{{#flags}}{{@type array}}{{.}}{{@type boolean}}{{/flags}}",
  "{{#docs}}{{@type array}}{{docs.length}}{{/docs}}",
  "{{#user}}{{@type object}}{{user.name}}{{/user}}",
])("check does not warn of %s", (template) => {
  expect(messagesOf(template)).toEqual([]);
});

async function blanksOf(folder, values) {
  const prompt = promptFrom(folder);
  const preview = checkedRenderer(prompt, prompt.entrypoints[0]);
  const messages = [];
  preview({ values, origin: "" }, ({ message }) => messages.push(message));
  return messages;
}

const ITEMS = { items: [{ name: "a", cost: 1, by: { id: 1 } }, { name: "b" }] };
const loop = (body) => `{{#items}}${body}{{/items}}`;

test.each([
  [loop("{{name}}: {{price}}"), ITEMS, "`price` printed nothing, since no `price` was found"],
  [loop("{{trim(price)}}"), ITEMS, "no `price` was found"],
  [loop("{{../name}}"), ITEMS, "no `name` was found"],
  [loop("{{#by}}{{by.name}}{{/by}}"), ITEMS, "`by` has no `name`"],
  ["{{items.0.id}}", ITEMS, "`items.0` has no `id`"],
  ["{{#formal}}{{@type boolean}}{{title}}{{/formal}}", { formal: true }, "no `title` was found"],
  ["{{name.length}}", { name: "Ada" }, "`name` is a string, which has no `length`"],
  ["{{#name.length}}Hi{{/name.length}}", { name: "Ada" }, "`name.length` counted as false"],
])("a render warns once of the blank in %s", async (template, values, text) => {
  expect(await blanksOf(template, values)).toEqual([expect.stringContaining(text)]);
});

test.each([
  [loop("{{cost}}{{@optional}} {{cost}}"), ITEMS],
  [loop('{{cost}}{{@default ""}}'), ITEMS],
  [loop("{{cost}}{{^cost}}free{{/cost}}{{#sale}}!{{/sale}}"), ITEMS],
  [loop("{{by.id}}{{@optional}}"), ITEMS],
  [loop("{{price}}"), { items: [{ price: null }, { price: "" }, {}], price: "" }],
  ["{{items.length}}{{items.0.name}}{{first(items).name}}", { items: [] }],
  [{ "files/main.mustache": "{{title}}", "input-schema.json": object({ title: STRING }, []) }, {}],
])("a render does not warn of %j", async (folder, values) => {
  expect(await blanksOf(folder, values)).toEqual([]);
});

test("`render` and `check` both tell of a blank tag, and `render` only for its own inputs", async () => {
  const examples = { "examples.yaml": "one:\n  inputs: { items: [{ prise: 1 }] }\n" };
  const project = new Sandbox(source("1.0.0", { main: loop("- {{price}}") }, examples));
  const { stdout, stderr } = await project.ok("render src --example one");
  expect(stdout).toBe("- ");
  expect(stderr.match(/printed nothing/g)).toHaveLength(1);
  expect(stderr).toMatch(/main\.mustache:1:13[^]*did you mean `prise`/);
  expect((await project.ok('render src --vars {"items":[{"price":1}]}')).stderr).toBe("");
  expect((await project.ok("check src")).stderr).toContain("in the example `one`: `price` printed");
});

test("a render refuses a null item where the type has none", async () => {
  await expect(blanksOf(loop("{{.}}{{@type string}}"), { items: ["a", null] })).rejects.toThrow(
    'missing required input "items[1]" for entrypoint "main"',
  );
});
