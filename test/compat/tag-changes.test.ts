import { expect, test } from "vitest";
import { object } from "../support/data.js";
import { rulesBetween } from "../support/versions.js";

const [SYSTEM, USER, HISTORY] = [
  "{{@role system}}Be kind.",
  "{{@role user}}{{q}}",
  "{{@messages h}}",
];
const shot = (tags) => `${SYSTEM}{{#shot}}{{@type boolean}}${tags}{{@role user}}Hi{{/shot}}${USER}`;

test.each([
  [SYSTEM + USER, SYSTEM + HISTORY + USER, ["optional-input-added"]],
  [SYSTEM + USER, `${SYSTEM + HISTORY}Really.${USER}`, ["turn-added", "optional-input-added"]],
  [SYSTEM + HISTORY + USER, SYSTEM + USER + HISTORY, ["turn-removed", "turn-added"]],
  [SYSTEM + HISTORY + USER, SYSTEM + USER, ["input-removed", "turn-removed"]],
  [
    SYSTEM + HISTORY + USER,
    `${SYSTEM}{{@messages reversed(h)}}${USER}`,
    ["turn-removed", "turn-added"],
  ],
  [SYSTEM + HISTORY + USER, `${SYSTEM}{{@cache}}${HISTORY + USER}`, ["parts-added"]],
  [`${USER}{{@cache}}`, USER, ["parts-removed"]],
  ["{{q}}", "{{q}}{{@cache}}", ["messages-added"]],
  [`${USER}{{@cache}}`, `${USER}{{@cache}}{{@media photo}}{{@optional}}`, ["optional-input-added"]],
  [`${USER}{{@cache}}`, `${USER}{{@media photo}}`, ["required-input-added"]],
  ["{{@cache}}{{photo}}", "{{@cache}}{{@media photo}}", ["input-repurposed"]],
  ["{{#f}}{{@type function}}{{@optional}}a{{/f}}", "{{#f}}a{{/f}}", ["input-repurposed"]],
  ["{{q}}", "{{#f}}{{@type function}}{{@optional}}{{q}}{{/f}}", ["optional-input-added"]],
  ["{{q}}", "{{#f}}{{@type function}}{{q}}{{/f}}", ["required-input-added"]],
  ["{{x}}", '{{x}}{{@default "a"}}', ["input-widened"]],
  ['{{x}}{{@default "a"}}', '{{x}}{{@default "b"}}', ["input-default-changed"]],
  ['{{x}}{{@default "a"}}', "{{x}}{{@optional}}", ["input-default-removed"]],
  ['{{x}}{{@default "a"}}', "{{x}}", ["input-made-required"]],
  [`${SYSTEM + USER}`, `${SYSTEM + USER}{{@default "Hi"}}`, ["input-widened"]],
  [SYSTEM + USER, shot("{{@default false}}"), ["optional-input-added"]],
  [SYSTEM + USER, shot("{{@default true}}"), ["turn-added", "optional-input-added"]],
  [shot(""), shot("{{@default true}}"), ["turn-added", "input-default-changed"]],
  ["{{x}}{{@enum a b}}", "{{x}}{{@enum b a}}", []],
  ["{{x}}{{@enum a b}}", "{{x}}{{@enum a b c}}", ["input-widened"]],
  ["{{x}}{{@enum a b}}", "{{x}}{{@enum a}}", ["input-narrowed"]],
  ["{{x}}{{@type string}}", "{{x}}{{@enum a}}", ["input-narrowed"]],
  [
    "{{@role user}}{{#x}}a{{/x}}{{^x}}b{{/x}}",
    "{{@role user}}{{#present(x)}}a{{@else}}b{{/present(x)}}",
    [],
  ],
  ["{{@role user}}{{#x}}a{{@else}}b{{/x}}", "{{@role user}}{{#x}}a{{/x}}", ["turn-removed"]],
  [
    USER,
    `{{#entries(o)}}{{@optional}}{{@role user}}{{key}}{{/entries(o)}}${USER}`,
    ["optional-input-added"],
  ],
  ["{{x}}", "{{uppercase(trim(x))}}", []],
  ["{{x}}", "{{count(x)}}", ["input-narrowed"]],
  ["{{#xs}}{{@type array}}{{.}}{{/xs}}", "{{#reversed(xs)}}{{.}}{{/reversed(xs)}}", []],
  ["{{#xs}}{{@type array}}{{.}}{{/xs}}", "{{#sorted(xs)}}{{.}}{{/sorted(xs)}}", ["input-narrowed"]],
  [
    "{{#xs}}{{@type array}}{{.}}{{@type string}}{{/xs}}",
    "{{#sorted(xs)}}{{.}}{{@type string}}{{/sorted(xs)}}",
    [],
  ],
])("%s → %s", (before, after, rules) => {
  expect(rulesBetween(before, after)).toEqual(rules);
});

test.each([
  ["{{any}}", "{{first(any)}}", ["input-narrowed"]],
  ["{{first(any)}}", "{{count(any)}}", []],
  ["{{count(any)}}", "{{last(any)}}", ["input-narrowed"]],
  ["{{@cache}}{{open.photo}}", "{{@cache}}{{@media open.photo}}", ["input-narrowed"]],
  ["{{open.a}}", '{{open.a}}{{open.b}}{{@default "b"}}', ["optional-input-added"]],
  [
    "{{open.a}}",
    "{{open.a}}{{#present(open.b)}}{{open.b}}{{/present(open.b)}}",
    ["optional-input-added"],
  ],
])("under a schema that says little, %s → %s", (before, after, rules) => {
  const schema = object({ any: {}, open: { type: "object" } });
  const folder = (main) => ({ "files/main.mustache": main, "input-schema.json": schema });
  expect(rulesBetween(folder(before), folder(after))).toEqual(rules);
});
