// Edits that the schemas alone would misjudge.

import { expect, test } from "vitest";
import { INTEGER, object, STRING } from "../support/data.js";
import { findingsBetween, rulesBetween } from "../support/versions.js";

const [SYSTEM, USER, ASSISTANT] = ["system", "user", "assistant"].map(
  (role) => `{{@role ${role}}}`,
);
const section = (name, body, type) =>
  `{{#${name}}}${type ? `{{@type ${type}}}` : ""}${body}{{/${name}}}`;
const list = (body) => section("xs", body, "array");
const flag = (body) => section("f", body, "boolean");
const unless = (name, body) => `{{^${name}}}${body}{{/${name}}}`;
const typed = (main, properties, required) => ({
  "files/main.mustache": main,
  "input-schema.json": object(properties, required),
});
const choosing = (folder) => ({
  ...(typeof folder === "string" ? { "files/main.mustache": folder } : folder),
  "files/a.mustache": "A",
  "files/b.mustache": "B",
});
const output = (schema) => ({ "files/main.mustache": "Hi", "output-schema.json": schema });
const tool = (q) => ({
  "files/main.mustache": "Hi",
  "prompt.yaml": {
    tools: [{ alias: "t", ref: "@a/t", version: "1.0.0", input_schema: object({ q }, []) }],
  },
});

function table(title, rows) {
  test.each(rows)(`${title}: %j → %j`, (before, after, rules) => {
    expect(rulesBetween(before, after)).toEqual(rules);
  });
}

const WITH_NOTE = { u: object({ name: STRING, note: STRING }, ["name"]) };
const MAJOR_SWAP = ["turn-removed", "turn-added"];

table("messages", [
  [USER + list("- {{.}}"), list(`${USER}- {{.}}`), ["turn-added"]],
  [list(`${USER}Q${ASSISTANT}A`), list(`${USER}Q`) + list(`${ASSISTANT}A`), MAJOR_SWAP],
  [list(`${USER}Q`), list(section("@first", `${USER}Q`)), ["turn-removed"]],
  [`${SYSTEM}S${flag(USER)}T`, `${SYSTEM + flag(USER)}T`, ["turn-removed"]],
  [
    typed(`${USER}N: {{u.note}}`, WITH_NOTE),
    typed(`${USER}{{u.note}}`, WITH_NOTE),
    ["turn-removed"],
  ],
  [`${USER}Context: {{c}}`, `${USER}{{c}}`, ["turn-removed"]],
  [`${USER}{{c}}`, `${USER}Context: {{c}}`, []],
  [`${USER}Count: {{n}}{{@type integer}}`, `${USER}{{n}}{{@type integer}}`, []],
  [`${SYSTEM}{{a}}${USER}{{b}}`, `${SYSTEM}{{b}}${USER}{{a}}`, []],
  [`${USER}{{q}}`, `${USER}{{q}}{{@optional}}`, ["input-widened"]],
  [
    `${USER}{{u.name}}`,
    `${USER}{{u.name}}${section("u.vip", `${ASSISTANT}A`)}`,
    ["optional-input-added"],
  ],
  [
    list(`${USER}Q {{q}}`),
    list(`${USER}Q {{q}}${section("a", `${ASSISTANT}A`)}`),
    ["optional-input-added"],
  ],
  [USER + section("u", "{{name}}", "object"), `${USER}{{u.name}}`, []],
  [USER + list("- {{.}}"), USER + section("xs.length", "List:") + list("- {{.}}"), []],
  [
    section("f", `${SYSTEM}A`) + unless("f", `${SYSTEM}B`),
    SYSTEM + section("f", "A") + unless("f", "B"),
    [],
  ],
  [USER + section("xs", "- {{.}}"), section("xs", `${USER}- {{.}}`), ["turn-added"]],
  [flag(`${SYSTEM}A`) + unless("f", `${SYSTEM}B`), SYSTEM + flag("A") + unless("f", "B"), []],
  [
    section("h", section("me", `${USER}{{t}}`) + unless("me", `${ASSISTANT}{{t}}`)),
    section("h", unless("me", `${ASSISTANT}{{t}}`) + section("me", `${USER}{{t}}`)),
    [],
  ],
  [
    choosing(`${USER}{{>*s}}`),
    { ...choosing(`${USER}{{>*s}}`), "files/b.mustache": "" },
    ["turn-removed"],
  ],
]);

test("messages that depend on too many inputs are compared only if their outline is the same", () => {
  const turns = (words) =>
    Array.from({ length: 40 }, (_, n) => section(`f${n}`, USER + words, "boolean")).join("");
  expect(rulesBetween(turns("Hi"), turns("Hello {{@number}}"))).toEqual([]);
  expect(rulesBetween(turns("Hi"), turns("Hi") + ASSISTANT)).toEqual(["unclassified-change"]);
});

const REPLACED = ["input-replaced", "optional-input-added"];
const FULL = { u: object({ name: STRING, full: STRING }, ["name"]) };

table("reads", [
  [section("xs", "{{.}}"), section("xs", "{{name}}"), REPLACED],
  [
    section("xs", "{{.}}{{@type string}}"),
    section("xs", "{{name}}"),
    ["input-replaced", "input-widened", "optional-input-added"],
  ],
  ["{{x}}", section("x", "{{name}}"), ["input-replaced", "input-widened", "optional-input-added"]],
  [`{{name}}${section("xs", "{{name}}")}`, `{{name}}${section("xs", "{{full}}")}`, REPLACED],
  [section("docs", "{{title}}"), section("docs", "{{../title}}"), ["input-replaced"]],
  [
    section("a", "{{x}}") + section("b", "{{y}}"),
    section("a", "{{y}}") + section("b", "{{x}}"),
    ["input-replaced", "input-replaced"],
  ],
  [section("by", "{{name}}"), `${section("by", "By ")}{{name}}{{@optional}}`, ["input-replaced"]],
  ["{{errors.404}}", "{{errors.500}}", ["input-replaced"]],
  ["{{docs.0.title}}", "{{docs.1.title}}", ["input-replaced"]],
  [typed("{{u.name}}", { u: object({ name: STRING }) }), typed("{{u.full}}", FULL), REPLACED],
  [typed("{{u.name}}", FULL), typed("{{u.full}}", FULL), ["input-replaced"]],
  [typed("{{u.name}}", FULL), typed("{{u.nmae}}", FULL), ["input-replaced"]],
  [typed("{{u.full}}", FULL), typed("{{u.name}}", FULL), []],
  [typed("{{u.name}} {{u.full}}", FULL), typed("{{u.name}}", FULL), []],
  ["{{docs.0.title}}", "{{docs.-1.title}}", []],
  [section("xs", "{{a}} {{b}}"), section("xs", "{{b}} {{a}}"), []],
  [section("xs", "{{a}}"), section("xs", "{{a}}{{b}}"), ["optional-input-added"]],
  [section("xs", "{{a}}"), section("xs.length", `Items: ${section("xs", "{{a}}")}`), []],
  [section("x", "{{x}}"), "{{x}}{{@optional}}", []],
  [`{{name}}${section("f", "Dear {{name}}")}`, `{{name}}${section("f", "Dear")}{{name}}`, []],
  [flag("A {{x}}"), `${flag("A")}{{x}}{{@optional}}`, []],
  [`{{x}}${section("f", "A")}`, section("f", "A {{x}}"), ["input-widened"]],
  [
    list("{{title}} in {{lang}}"),
    `${list("{{title}} in {{lang}}")}{{xs.0.lang}}`,
    ["input-made-required"],
  ],
]);

table("choices", [
  [choosing("{{>*s}}"), choosing("{{s}}"), ["partial-choice-removed"]],
  [choosing("{{u.s}}"), choosing("{{>*u.s}}"), ["input-narrowed"]],
  [choosing(section("u", "{{>*s}}", "object")), choosing("{{>*u.s}}"), []],
  [
    choosing(typed("{{s}}", { s: { enum: ["a"] } })),
    choosing(typed("{{>*s}}", { s: { enum: ["a"] } })),
    [],
  ],
]);

const withDefault = (value) => output(object({ a: { ...STRING, default: value } }, []));
const withOthers = (properties) => output({ ...object(properties), additionalProperties: INTEGER });

table("types", [
  [output(object({ a: STRING })), withDefault("x"), ["output-default-changed"]],
  [withDefault(1), withDefault("1"), ["output-default-changed"]],
  [
    withOthers({ a: INTEGER }),
    withOthers({ a: INTEGER, b: STRING }),
    ["output-field-retyped", "output-field-added"],
  ],
  [withOthers({ a: INTEGER }), withOthers({ a: INTEGER, b: INTEGER }), ["output-field-added"]],
  [tool({ ...INTEGER, default: 1 }), tool({ ...INTEGER, default: 2 }), []],
  [tool(INTEGER), tool({ ...INTEGER, default: 2 }), ["tool-arguments-changed"]],
]);

test("a first model config names its model", () => {
  const folder = { "files/main.mustache": "Hi" };
  const findings = findingsBetween(folder, {
    ...folder,
    "model-config.yaml": { provider: "openai", model: "m" },
  });
  expect(findings.map(({ message }) => message)).toEqual([
    "metadata key `modelConfig` was added: the model is `m`",
  ]);
});
