import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../scripts/paths.js";
import { object, STRING } from "../support/data.js";
import { problemsIn } from "../support/versions.js";

test.each([
  ["{{#vip}}Dear{{else}}Hi{{/vip}}", "error", "`{{@else}}`"],
  ["{{else}}", "warning", "`{{@else}}`"],
  ["{{#xs}}{{this}}{{/xs}}", "warning", "`{{.}}`"],
  ["{{#xs}}{{this.name}}{{/xs}}", "warning", "`{{name}}`"],
  ["{{#if vip}}Dear{{/if}}", "error", "`{{#present(vip)}}…{{@else}}…{{/present(vip)}}`"],
  ["{{#unless vip}}Hi{{/unless}}", "error", "`{{^vip}}…{{/vip}}`"],
  ["{{#each docs as |doc|}}x{{/each}}", "error", "`{{#docs}}{{@type array}}…{{/docs}}`"],
  ['{{role "model"}}', "error", "`{{@role assistant}}`"],
  ["{{media url=photo}}", "error", "`{{@media photo}}`"],
  ["{{json data}}", "error", "`{{json(data)}}`"],
  ["{{ diff | trim | upper }}", "error", "`{{uppercase(trim(diff))}}`"],
  ["{{ tone|default('dry') }}", "error", '`{{tone}}{{@default "dry"}}`'],
  ['{{ xs | join(", ") }}', "error", "`{{#xs}}{{.}}{{^@last}}, {{/@last}}{{/xs}}`"],
  ["{{ docs[0].title }}", "error", "`{{docs.0.title}}`"],
  ["{{ a + b }}", "error", "no expressions"],
  ["{{~name~}}", "error", "remove the `~`"],
  ['{{"answer": "yes"}}', "error", "literal braces"],
  ['{{\n  "answer": 1\n}}', "error", "literal braces"],
  ["<p style={{color: 'red'}}>", "error", "JSON or JSX"],
  ["{% for doc in docs %}x{% endfor %}", "warning", "`{{#docs}}{{@type array}}…{{/docs}}`"],
  ["{%- if not vip -%}x{% endif %}", "warning", "`{{^vip}}…{{/vip}}`"],
  ["{# note #}", "warning", "`{{! … }}`"],
  ["---\nmodel: m\n---\nHi", "warning", "`model-config.yaml`"],
  ["{{first name}}", "warning", "spaces and all"],
  ["{{uppercase name}}", "error", "`{{uppercase(name)}}`"],
  ["{{trim(x}}", "error", "brackets do not match"],
  ["{{#if (eq a b)}}x{{/if}}", "error", "before the call"],
  ["{{!-- {{old}} --}}", "warning", "ends at the first `}}`"],
  ["{{@cache 5m}}", "error", "nothing after the word"],
  ["{{x}}{{@enum a b}}{{@type integer}}", "error", "not of type `integer`"],
  ["{{#xs}}{{@type array}}{{@enum a b}}{{.}}{{/xs}}", "error", "after `{{.}}`"],
  ['{{@media x}}{{@default {"data": "AAAA"}}}', "error", "does not fit"],
  [`{{${"a.".repeat(150)}a}}`, "error", "more parts than the limit of 150"],
  ...["text[:200]", "n+1", "n*2", "n/2", "u?.n", "a~b", "x:.2f", "x!r"].map((tag) => [
    `{{${tag}}}`,
    "error",
    "no expressions",
  ]),
  ["{{#!b}}no{{/!b}}", "error", "no expressions"],
  ["{{#a&&b}}both{{/a&&b}}", "error", "no expressions"],
  ["{{-x-}}", "error", "remove the `~` or `-`"],
  ["{{#a}}x{{elif}}y{{/a}}", "error", "another section"],
  ["{{#if a}}x{{/if a}}", "error", "`{{#present(a)}}"],
  ['{{#ifEquals a "b"}}x{{/ifEquals}}', "error", "before the call"],
  ["{{#xs}}{{../this.name}}{{/xs}}", "warning", "`{{../name}}`"],
  ["{{[first name]}}", "error", "`{{first name}}`"],
  ["Use \\{{name}} here", "warning", "escapes nothing"],
  ["# System:\nBe kind.", "warning", "`{{@role system}}`"],
  ["{{#h}}{{@messages h}}{{/h}}", "error", "`{{#present(h)}}`"],
  ["{{@messages h}}{{@media h}}", "error", "both a history and media"],
  ["{{#xs}}{{@type array}}x{{@else}}{{@number}}{{/xs}}", "warning", "has no list around it"],
  ["{{upper(x)}}", "error", "did you mean `uppercase`?"],
  ["{{trim(a, b)}}", "error", "the name of one input"],
  ["{{@else}}", "error", "in no section"],
  ["{{#a}}{{@else}}{{@else}}{{/a}}", "error", "already"],
  ["{{@media}}", "error", "`{{@media photo}}`"],
  ["{{x}}{{@default formal}}", "error", '`{{@default "formal"}}`'],
  ["{{x}}{{@enum low, high}}", "error", "spaces between"],
  ['{{x}}{{@enum low high}}{{@default "mid"}}', "error", "does not fit"],
  ['{{x}}{{@type integer}}{{@default "3"}}', "error", "does not fit"],
  ["{{x}}{{@type string}}{{@type integer}}", "warning", "replaces an earlier one"],
  [
    "{{x}}{{@type string}}{{#reversed(x)}}-{{/reversed(x)}}",
    "error",
    "needs an input of type `array`",
  ],
  ["{{@media x}}{{@type string}}", "error", "needs an input of type `object`"],
  ["{{#sorted(xs)}}{{n}}{{/sorted(xs)}}", "error", "orders only texts"],
  ["{{f}}{{@type function}}", "error", "only a section"],
  ["{{#f}}{{@type function}}a{{@else}}b{{/f}}", "error", "is a function"],
  ["{{#f}}{{@type function}}{{@role user}}{{/f}}", "error", "gets only text"],
  ["{{#on}}{{@type boolean}}{{../x}}{{/on}}", "warning", "no section to leave"],
])("check reports %j", async (main, severity, advice) => {
  const problems = await problemsIn(main);
  expect(problems).toHaveLength(1);
  expect(problems[0]).toMatch(new RegExp(`^${severity}: `));
  expect(problems[0]).toContain(advice);
});

test("what only looks like another language passes", async () => {
  const main =
    '---\nRules\n---\n{"a": {{a}} } 50% {x} {{dc:title}} {{thistle}} {{it\'s}}\n{{=<% %>=}}{{"a": 1}}<%={{ }}=%>';
  expect(await problemsIn(main)).toEqual([]);
  const odd = object({ "first name": STRING, "price(usd)": STRING });
  expect(await problemsIn("{{first name}} {{price(usd)}}", { "input-schema.json": odd })).toEqual(
    [],
  );
});

test.each([
  "{{! was: {% if x %} }}{{x}}{{@doc not {% this %} }}",
  "{{ready?}} {{c++}} {{R&D}} {{in/out}} {{first-name}} {{xs.-1}} C:\\{{folder}}",
  "{{#present(h)}}Before:{{@messages h}}{{/present(h)}}",
  "{{#xs}}{{#on}}{{@type boolean}}{{@number}}{{/on}}{{/xs}}{{#entries(o)}}{{@index}}{{/entries(o)}}",
])("%s passes", async (main) => {
  expect(await problemsIn(main)).toEqual([]);
});

test("the manual's recipes pass `check`", async () => {
  const page = readFileSync(join(ROOT, "docs/recipes.md"), "utf8");
  const recipes = Array.from(page.matchAll(/^```mustache\n([^]*?)^```$/gm), ([, text]) => text);
  expect(recipes).toHaveLength(5);
  for (const recipe of recipes) expect(await problemsIn(recipe)).toEqual([]);
});
