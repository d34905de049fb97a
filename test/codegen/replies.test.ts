import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { cases, INTEGER, object, STRING } from "../support/data.js";
import { generateModules } from "../support/modules.js";

const { schema, cases: samples } = cases("replies");

let modules;

beforeAll(async () => {
  modules = await generateModules({
    "@t/object": { outputSchema: schema },
    "@t/list": { outputSchema: { type: "array", items: INTEGER } },
    "@t/number": { outputSchema: { type: "number" } },
    "@t/word": { outputSchema: { enum: ["yes", "no"] } },
    "@t/review": {
      outputSchema: object(
        {
          issues: { type: "array", items: object({ line: { ...INTEGER, minimum: 1 } }) },
          ok: { type: "boolean" },
          tone: { ...STRING, default: "dry" },
        },
        ["issues"],
      ),
    },
  });
});

const parse = (name, replies, strict = false) =>
  modules.call(replies.map((reply) => [`@t/${name}`, "parse", reply, strict]));

test("the sample replies give their data or their code", async () => {
  const replies = samples.map(({ reply }) => reply);
  const [lenient, strict] = [await parse("object", replies), await parse("object", replies, true)];
  samples.forEach(({ about, data, repaired, code }, index) => {
    const { repairs, ...result } = lenient[index];
    expect(result, about).toEqual(
      code ? { success: false, code, error: expect.any(String) } : { success: true, data },
    );
    if (!code) expect(repairs.length > 0, about).toBe(repaired);
    expect(strict[index].success, about).toBe(repaired === false);
  });
});

test.each([
  ["object", '\ufeff{"n": 1}', { n: 1 }, []],
  ["object", "{“n”: 1, “s”: “a”}", { n: 1, s: "a" }, ["curly-quotes"]],
  [
    "object",
    '{"n": 1 /* one */, "s": "a\\qb"}',
    { n: 1, s: "a\\qb" },
    ["comment", "invalid-escape"],
  ],
  ["object", '```\n{"x": 1}\n```\ntext\n~~~json\n{"n": 2}\n~~~', { n: 2 }, []],
  ["object", '<thinking>{"n": </thinking> So: {"n": 3}. A } stays prose.', { n: 3 }, []],
  [
    "review",
    "{'issues': [], 'ok': True, 'tone': None}",
    { issues: [], ok: true, tone: "dry" },
    ["single-quotes", "python-literal", "null-for-optional"],
  ],
  [
    "review",
    '{"issues": [], "ok": "false", "extra": 1}',
    { issues: [], ok: false, tone: "dry", extra: 1 },
    ["quoted-boolean"],
  ],
  ["list", "As [1] says, they are:\n[4, 5,]", [4, 5], ["trailing-comma"]],
  ["number", "The answer is:\n```json\n4.5\n```", 4.5, []],
  ["word", 'Answer: "yes"', "yes", []],
])("%s finds its answer in %j", async (name, reply, data, repairs) => {
  expect(await parse(name, [reply])).toEqual([{ success: true, data, repairs }]);
});

test("a failure names the path and the rule", async () => {
  expect(await parse("review", ['{"issues": [{"line": 1}, {}, {"line": 0}]}'])).toEqual([
    {
      success: false,
      code: "schema-validation",
      error: "issues[1].line: is required; issues[2].line: must be at least 1",
    },
  ]);
});

test("a reply that is cut off anywhere is `truncated`", async () => {
  const whole =
    '{"n": -1.0e0, "s": "a \\"}\\u00e9", "x": [true, null], "kids": [{"n": 2}, {"n": 3, "kids": []}]}';
  const cuts = ["", "Sure!\n```json\n", '<think>{"n": 9}</think>'].flatMap((lead) =>
    Array.from({ length: whole.length - 1 }, (_, end) => lead + whole.slice(0, end + 1)),
  );
  const results = await parse("object", cuts);
  expect(cuts.filter((_, index) => results[index].code !== "truncated")).toEqual([]);
});

test("a megabyte of hostile text, or deep nesting, is an ordinary failure", async () => {
  const units = [
    "{",
    "[",
    '"',
    "'",
    '{"a":',
    "```",
    "<think>",
    "{ x ",
    "[1 ",
    "/*",
    "\\",
    "9",
    "{]",
    "“",
    " ",
  ];
  const replies = [
    ...units.map((unit) => unit.repeat(1_000_000 / unit.length)),
    '{"n":1,"kids":['.repeat(40) + "]}".repeat(40),
  ];
  for (const name of ["object", "word"]) {
    const results = await parse(name, replies);
    expect(results.map(({ success }) => success)).toEqual(replies.map(() => false));
    expect(results.at(-1).error).toBe("the JSON is nested more than 64 levels deep");
  }
});

test("drawn replies never throw, and both languages give the same verdict", async () => {
  const tokens = [
    "{",
    "}",
    "[",
    "]",
    ",",
    ":",
    '"',
    "'",
    '"n"',
    "n",
    '"s"',
    "1",
    "-",
    "2.5",
    '"3"',
    "null",
    "True",
    " ",
    "\n",
    "\r\n",
    "```",
    "```json\n",
    "<think>",
    "</think>",
    "//",
    "/*",
    "*/",
    "\\",
    "\\u12",
    "\\ud83d",
    "😀",
    "“",
    "”",
    '{"n":1}',
    '{"n":2,"kids":[',
    '"yes"',
    "so ",
    "\0",
    "é",
  ];
  const replies = fc.sample(
    fc
      .array(fc.constantFrom(...tokens), { maxLength: 12, size: "max" })
      .map((parts) => parts.join("")),
    { seed: 4, numRuns: 4000 },
  );
  for (const name of ["object", "list", "number", "word"]) {
    const results = await parse(name, replies);
    expect(results.filter((result) => typeof result.success !== "boolean")).toEqual([]);
    expect(results.some(({ success }) => success)).toBe(true);
  }
});
