// `diff` works out which messages a call gets without rendering it. Here the renderer is the judge.

import { expect, test } from "vitest";
import { renderer } from "../../runtime/typescript/rendering/render.js";
import { compareVersions } from "../../src/compat/compare.js";
import { interpret } from "../../src/template/interpret.js";
import { object, STRING } from "../support/data.js";
import { drawMany } from "../support/promise/dice.js";
import { promptFrom } from "../support/versions.js";

const SCHEMA = object(
  {
    flag: { type: "boolean" },
    note: STRING,
    user: object({ nick: STRING }, []),
    xs: { type: "array", items: object({ label: STRING }, []) },
    history: { type: "array" },
  },
  [],
);

const VALUES = {
  flag: [undefined, true],
  note: [undefined, "N"],
  user: [undefined, {}, { nick: "K" }],
  xs: [undefined, ...[{}, { label: "L" }].flatMap((item) => [[item], [item, item, item]])],
  history: [undefined, [{ role: "assistant", content: "H" }]],
};

const CALLS = Object.entries(VALUES).reduce(
  (calls, [key, values]) =>
    calls.flatMap((call) => values.map((value) => ({ ...call, [key]: value }))),
  [{}],
);

const LEAVES = [
  "Words",
  "{{note}}",
  "{{user.nick}}",
  "{{@role user}}",
  "{{@role system}}",
  "{{@messages history}}",
];

const TESTS = ["flag", "note", "user", "user.nick", "xs.length", "present(xs)"];

function drawParts(dice, depth, isInList = false) {
  return Array.from({ length: 1 + dice.below(3) }, () => {
    if (depth === 0 || dice.oneIn(2))
      return dice.pick([...LEAVES, ...(isInList ? ["{{label}}"] : [])]);
    const name = dice.pick([...TESTS, ...(isInList ? ["label"] : ["xs", "xs"])]);
    const sigil = dice.oneIn(4) ? "^" : "#";
    return { sigil, name, body: drawParts(dice, depth - 1, isInList || sigil + name === "#xs") };
  });
}

const textOf = (part) =>
  part.body
    ? `{{${part.sigil}${part.name}}}${part.body.map(textOf).join("")}{{/${part.name}}}`
    : part;

function drawEdit(dice) {
  const parts = drawParts(dice, 2);
  const edited = [...parts];
  const moved = dice.oneIn(2)
    ? edited.splice(dice.below(edited.length), 1)
    : drawParts(dice, 1).slice(0, 1);
  if (!dice.oneIn(4)) edited.splice(dice.below(edited.length + 1), 0, ...moved);
  return [parts, edited].map((all) => `{{@role user}}${all.map(textOf).join("")}`);
}

function rolesOf({ entrypoints: [{ unit }] }) {
  const template = interpret(unit, { prompt: "@acme/p", escapeHtml: false });
  const render = renderer("@acme/p", { main: { template } });
  return CALLS.map((call) => render("main", call).messages.map(({ role }) => role)).join("\n");
}

test("a turn is reported exactly when some call gets other roles", () => {
  const verdicts = drawMany(20261222, 200, drawEdit).map((texts) => {
    const versions = texts.map((main) =>
      promptFrom({ "files/main.mustache": main, "input-schema.json": SCHEMA }),
    );
    const isReported = compareVersions(...versions).some(({ rule }) => rule.startsWith("turn-"));
    expect.soft(isReported, texts.join(" → ")).toBe(rolesOf(versions[0]) !== rolesOf(versions[1]));
    return isReported;
  });
  for (const verdict of [true, false])
    expect(verdicts.filter((one) => one === verdict).length).toBeGreaterThan(50);
});

test.each([
  ["{{a}}", "{{b}}", []],
  ["{{u.a}}", "{{v.b}}", []],
  ["Q: {{a}}", "{{b}}", ["turn-removed"]],
  ["{{a}}", "{{b}}{{@optional}}", ["turn-removed"]],
  ["{{a}}", "{{a}}{{@role assistant}}{{b}}", ["turn-added"]],
])("a user message of %s that becomes %s has the findings %j about turns", (old, next, rules) => {
  const versions = [old, next].map((text) =>
    promptFrom({ "files/main.mustache": `{{@role system}}Be brief.{{@role user}}${text}` }),
  );
  const found = compareVersions(...versions);
  expect(found.map(({ rule }) => rule).filter((rule) => rule.startsWith("turn-"))).toEqual(rules);
  expect(found[0].bump).toBe("major");
});
