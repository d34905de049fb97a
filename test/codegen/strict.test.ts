import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkedRenderer } from "../../src/render/renderer.js";
import { object, STRING } from "../support/data.js";
import { modulesFrom } from "../support/previews.js";
import { promptFrom } from "../support/versions.js";

const PYTHON = `
import json, sys
from generated.prompts import get_prompt
def attempt(key, given, strict):
    try:
        return get_prompt(key).render("main", given, strict=strict)
    except (ValueError, TypeError) as error:
        return {"thrown": str(error)}
print(json.dumps([[attempt(*call, strict) for strict in (True, False)] for call in json.load(sys.stdin)]))
`;

const TYPESCRIPT = `
import { readFileSync } from "node:fs";
import { getPrompt } from "./generated/prompts.js";
function attempt(key, given, strict) {
  try { return getPrompt(key).render("main", given, { strict }); } catch (error) { return { thrown: error.message }; }
}
const calls = JSON.parse(readFileSync(0, "utf8"));
console.log(JSON.stringify(calls.map((call) => [true, false].map((strict) => attempt(...call, strict)))));
`;

/** The strict and the plain result of each `[folder, input]`, which both languages must agree on. */
async function rendered(rows, layout) {
  const folders = [...new Set(rows.map(([folder]) => folder))];
  const modules = await modulesFrom(folders, { layout });
  const calls = rows.map(([folder, input]) => [`@t/p${folders.indexOf(folder)}`, input]);
  const input = JSON.stringify(calls);
  const [python, typescript] = (
    await Promise.all([
      modules.python(PYTHON, { input }),
      modules.typescript(TYPESCRIPT, { input }),
    ])
  ).map((text) => JSON.parse(text));
  rows.forEach((row, at) => expect(python[at], JSON.stringify(row)).toEqual(typescript[at]));
  return { modules, calls, results: typescript };
}

const typed = (main, schema, files = {}) => ({
  "files/main.mustache": main,
  "input-schema.json": schema,
  ...files,
});
const list = (items) => ({ type: "array", items });
const INTEGER = { type: "integer" };
const NAMED = object({ name: STRING });

const LOOP = "{{#items}}{{name}}:{{price}} {{/items}}";
const LEVEL = "{{level}}{{@enum low high}} {{n}}{{@type integer}}{{@default 1}}";
const TUPLE = typed(
  "{{pair.1.name}}",
  object({ pair: { type: "array", prefixItems: [INTEGER, NAMED] } }),
);
const MAP = typed("{{json(by)}}", object({ by: { type: "object", additionalProperties: NAMED } }));
const UNION = typed("{{who}}", object({ who: { anyOf: [STRING, NAMED] } }));
const TREE = typed(
  "{{#root}}{{>node}}{{/root}}",
  {
    ...object({ root: { $ref: "#/$defs/Node" } }),
    $defs: { Node: object({ id: INTEGER, kids: list({ $ref: "#/$defs/Node" }) }) },
  },
  { "files/node.mustache": "({{id}}{{#kids}}{{>node}}{{/kids}})" },
);
const STYLE = {
  "files/main.mustache": "{{>*style}}",
  "files/_formal.mustache": "Dear {{#to}}{{name}}{{/to}}",
};
const RULED = typed("{{code}}{{note}}", {
  ...object({ code: { ...STRING, pattern: "^\\d+$", format: "email" }, note: STRING }, ["code"]),
  additionalProperties: false,
});
const SHARED = "{{#rows}}{{@type array}}{{unit}}{{@type string}}{{/rows}}";
const PAIR = object({ a: STRING, b: STRING }, []);
const EITHER = typed("[{{a}}{{b}}]", {
  ...PAIR,
  oneOf: [{ required: ["a"] }, { required: ["b"] }],
});
const BOTH = typed("[{{a}}{{b}}]", { ...PAIR, dependentRequired: { a: ["b"] } });
// As the release of format 2 inferred it, where `text` is optional out of doubt alone.
const EARLIER = typed(
  "{{#items}}{{@type array}}{{lang}}{{../lang}}{{/items}}{{#notes}}{{text}}{{/notes}}",
  object({ items: list(object({ lang: {} })), lang: {}, notes: {}, text: {} }, ["items", "lang"]),
);

/** What is expected is the text, or else the input at fault and the words for it. */
const ROWS = [
  [LOOP, { items: [{ name: "a", price: null }] }, "a: "],
  [LOOP, { items: [{ name: "a" }], price: 2 }, "a:2 "],
  [LOOP, { items: [{ name: "a" }] }, ["", "`price` printed nothing, since no `price` was found"]],
  ["{{#xs}}{{cost}}{{@optional}}{{/xs}}", { xs: [{}] }, ""],
  ["{{first(xs).id}}", { xs: [] }, ""],
  ["{{#a}}{{first(xs).id}}{{/a}}", { a: { xs: [{}] } }, ["", "`first(xs)` has no `id`"]],
  ["{{#xs}}{{../name}}{{/xs}}", { xs: [{ name: 1 }] }, ["", "`../name` printed nothing"]],
  ["{{#s.length}}x{{/s.length}}", { s: "a" }, ["", "counted as false, since `s` is a string"]],
  [LEVEL, { level: "low", n: null }, "low 1"],
  [LEVEL, { level: "mid" }, ["level", 'must be one of "low", "high"']],
  [LEVEL, { level: "low", n: "2" }, ["n", "must be of type integer"]],
  [TUPLE, { pair: [1, { name: "a" }] }, "a"],
  [TUPLE, { pair: [1, {}] }, ["pair[1].name", "is required"]],
  [MAP, { by: { a: { name: 1 } } }, ["by.a.name", "must be of type string"]],
  [UNION, { who: "a" }, "a"],
  [UNION, { who: {} }, ["who.name", "is required"]],
  [TREE, { root: { id: 1, kids: [{ id: 2, kids: [] }] } }, "(1(2))"],
  [TREE, { root: { id: 1, kids: [{ kids: [] }] } }, ["root.kids[0].id", "is required"]],
  [STYLE, { style: "_formal", to: { name: "A" } }, "Dear A"],
  [STYLE, { style: "_formal", to: {} }, ["", "no `name` was found"]],
  [STYLE, { style: "x" }, ["", "`{{>*style}}` included nothing, since no file is named `x`"]],
  [RULED, { code: "1", note: null }, "1"],
  [RULED, { code: "a" }, ["code", "must match the pattern"]],
  [RULED, { code: "1", other: 1 }, ["other", "is not allowed"]],
  [RULED, { code: "1", other: null }, ["other", "is not allowed"]],
  [EITHER, { a: "s", b: null }, "[s]"],
  [EITHER, { a: null }, ["a", "is required"]],
  [BOTH, { a: null }, "[]"],
  [BOTH, { a: "s", b: null }, ["b", 'is required when "a" is present']],
  [SHARED, { rows: [{}], unit: "kg" }, "kg"],
  [EARLIER, { items: [], lang: "de", notes: [{}] }, ["", "no `text` was found"]],
];

test.each(["file", "dir"])("strict agrees with `sufleur render` (%s)", async (layout) => {
  const { modules, calls, results } = await rendered(ROWS, layout);
  for (const [at, [, input, expected]] of ROWS.entries()) {
    const [[strict, plain], [key], label] = [results[at], calls[at], JSON.stringify(ROWS[at])];
    const args = ["render", key, "-e", "main", "--vars", JSON.stringify(input)];
    // The CLI knows nothing of layouts.
    const cli = layout === "file" && (await modules.project.run(args));
    if (typeof expected === "string") {
      expect([strict, plain], label).toEqual([{ prompt: expected }, { prompt: expected }]);
      if (cli) expect([cli.code, cli.stdout], label + cli.stderr).toEqual([0, expected]);
      continue;
    }
    const [path, words] = expected;
    expect(strict.thrown, label).toContain(
      `The input ${path && `"${path}" `}for entrypoint "main"`,
    );
    expect(strict.thrown, label).toContain(words);
    expect(plain, label).toHaveProperty("prompt");
    if (cli) expect(cli.stderr, label).toContain(words);
  }
  await modules.check({
    "usage.py": `from generated.prompts import PromptLike, get_prompt
prompt = get_prompt("@t/p0")
loose: PromptLike = prompt
text: str = prompt.render("main", {}, strict=True)["prompt"] + loose.render("main", {}, strict=True)["prompt"]
prompt.render("main", {}, strict="yes")  # wrong
`,
    "usage.ts": `import { getPrompt } from "./generated/prompts.js";
export const text: string = getPrompt("@t/p0").render("main", {}, { strict: true }).prompt;
getPrompt("@t/p0").render("main", {}, { strict: "yes" }); // wrong
`,
  });
});

test("NaN is within no bounds, and a dictionary without a prototype is a dictionary", async () => {
  const bounds = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"];
  const folders = bounds.map((bound) =>
    typed("{{x}}", object({ x: { type: "number", [bound]: 1 } })),
  );
  const modules = await modulesFrom([...folders, RULED]);
  const python = await modules.python(`
from generated.prompts import get_prompt
for at in range(4):
    try:
        get_prompt(f"@t/p{at}").render("main", {"x": float("nan")}, strict=True)
    except ValueError as error:
        print(str(error).split('" ')[-1])
`);
  const typescript = await modules.typescript(`
import { getPrompt } from "./generated/prompts.js";
const bare = Object.assign(Object.create(null), { code: "1", other: 1 });
for (const at of [0, 1, 2, 3, 4]) {
  try { getPrompt("@t/p" + at).render("main", at < 4 ? { x: NaN } : bare, { strict: true }); }
  catch (error) { console.log(error.message.split('" ').at(-1)); }
}
`);
  const faults = ["at least", "at most", "greater than", "less than"].map(
    (words) => `must be ${words} 1`,
  );
  expect(python.trim().split("\n")).toEqual(faults);
  expect(typescript.trim().split("\n")).toEqual([...faults, "is not allowed"]);
});

describe("native values", () => {
  const ORDER = typed(
    "{{day}} {{level}} {{total}} {{#lines}}{{sku}}x{{n}} {{/lines}}{{count(lines)}} {{json(tags)}} {{#owner}}{{name}}{{/owner}}",
    {
      ...object({
        day: { ...STRING, format: "date-time" },
        level: { enum: ["low", "high"] },
        total: { type: "number" },
        lines: list({
          ...object({ sku: STRING, n: { ...INTEGER, default: 1 } }, ["sku"]),
          additionalProperties: false,
        }),
        tags: { type: "object", additionalProperties: INTEGER },
        owner: { $ref: "#/$defs/Person" },
      }),
      $defs: { Person: object({ name: STRING, boss: { $ref: "#/$defs/Person" } }, ["name"]) },
    },
  );
  const CHAT =
    "{{@messages history}}{{@role user}}{{#shout}}{{@type function}}hi{{/shout}}{{@media photo}}";
  const EXPECTED = [
    '2026-01-02T00:00:00.000Z low 2 ax1 bx2 2 {\n  "k": 1\n} Ada',
    '[sufleur] The input "lines[0].sku" for entrypoint "main" of prompt "@t/p0" must be of type string',
    "Hello\n\nHI",
  ];

  test("strict takes them as the types do, and Python loads it on first use", async () => {
    const modules = await modulesFrom([ORDER, CHAT], { layout: "dir" });
    const python = await modules.python(`
import dataclasses, datetime, decimal, enum, json, sys, types
from generated.prompts import get_prompt
class Level(enum.Enum):
    LOW = "low"
@dataclasses.dataclass
class Line:
    sku: object
    cost: int = 0
class Person:
    name = "Ada"
    boss = property(lambda self: self)
    unread = property(lambda self: 1 / 0)
def order(*lines):
    return {"day": datetime.datetime(2026, 1, 2, tzinfo=datetime.timezone.utc), "level": Level.LOW,
        "total": decimal.Decimal(2), "lines": (line for line in lines), "tags": types.MappingProxyType({"k": 1}), "owner": Person()}
prompt = get_prompt("@t/p0")
prompt.render("main", order())
assert not [name for name in sys.modules if "validating" in name]
prompt.render("main", order(), strict=True)
assert "pydantic" not in sys.modules
import pydantic
class Model(pydantic.BaseModel):
    code: str = pydantic.Field(alias="sku")
    n: int
results = [prompt.render("main", order(Line("a"), Model(sku="b", n=2)), strict=True)["prompt"]]
try:
    prompt.render("main", order(Line(1)), strict=True)
except ValueError as error:
    results.append(str(error))
chat = {"history": iter([{"role": "user", "content": "Hello"}]), "shout": str.upper, "photo": {"data": b"\\xff\\xd8", "media_type": "image/jpeg"}}
print(json.dumps([*results, get_prompt("@t/p1").render("main", chat, strict=True)["prompt"]]))
`);
    const typescript = await modules.typescript(`
import { getPrompt } from "./generated/prompts.js";
class Line { cost = 0; constructor(public sku) {} }
class Person { name = "Ada"; get boss() { return this; } get unread() { throw new Error("read"); } }
const order = (...lines) => ({ day: new Date("2026-01-02"), level: "low", total: 2n, lines: lines.values(), tags: new Map([["k", 1]]), owner: new Person() });
const render = (key, input) => getPrompt(key).render("main", input, { strict: true }).prompt;
const results = [render("@t/p0", order(new Line("a"), { sku: "b", n: 2, cost: undefined }))];
try { render("@t/p0", order(new Line(1))); } catch (error) { results.push(error.message); }
const chat = { history: [{ role: "user", content: "Hello" }].values(), shout: (text) => text.toUpperCase(), photo: { data: Buffer.from([255, 216]), media_type: "image/jpeg" } };
console.log(JSON.stringify([...results, render("@t/p1", chat)]));
`);
    expect([JSON.parse(python), JSON.parse(typescript)]).toEqual([EXPECTED, EXPECTED]);
  });
});

const key = fc.constantFrom("a", "b", "c");
const name = fc.oneof(
  { weight: 6, arbitrary: key },
  fc.tuple(key, fc.constantFrom("a", "b", "length", "0")).map((keys) => keys.join(".")),
  fc
    .tuple(fc.constantFrom("../%", "./%", "trim(%)", "present(%)", "first(%).a", "count(%)"), key)
    .map(([form, inner]) => form.replace("%", inner)),
);
const { template, schema, value } = fc.letrec((tie) => ({
  template: fc.array(tie("tag"), { minLength: 1, maxLength: 2 }).map((tags) => tags.join("|")),
  tag: fc.oneof(
    { maxDepth: 3 },
    fc
      .tuple(name, fc.constantFrom("", "", "", "{{@optional}}"))
      .map(([n, note]) => `{{${n}}}${note}`),
    fc.constantFrom("{{>_part}}", "{{>*c}}"),
    {
      weight: 3,
      arbitrary: fc
        .tuple(fc.constantFrom("#", "#", "#", "^"), name, tie("template"))
        .map(([sign, n, body]) => `{{${sign}${n}}}${body}{{/${n}}}`),
    },
  ),
  schema: fc
    .tuple(fc.dictionary(key, tie("field"), { minKeys: 1 }), fc.subarray(["a", "b", "c"]))
    .map(([fields, keys]) =>
      object(
        { ...fields },
        keys.filter((one) => one in fields),
      ),
    ),
  field: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom({}, STRING, { ...INTEGER, default: 1 }, { type: "boolean" }),
    tie("schema"),
    tie("schema").map(list),
  ),
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom("_part", "x", "", 1, true, false, null),
    fc.dictionary(key, tie("value")),
    fc.array(tie("value"), { maxLength: 2 }),
  ),
}));

/** Mostly values that fit, so that the tags are reached. */
function near({ type, properties, required = [], items }) {
  const fields = Object.entries(properties ?? {}).map(([one, inner]) => [one, near(inner)]);
  const fitting = {
    object: () => fc.record(Object.fromEntries(fields), { requiredKeys: required }),
    array: () => fc.array(near(items), { maxLength: 2 }),
    string: () => fc.constantFrom("_part", "x"),
    integer: () => fc.constant(2),
    boolean: () => fc.boolean(),
  }[type];
  return fitting ? fc.oneof({ weight: 12, arbitrary: fitting() }, value) : value;
}

test("strict passes just where `sufleur render` is silent, and then gives the plain text", async () => {
  const drawn = fc.sample(fc.tuple(template, fc.option(schema, { freq: 3 })), {
    seed: 1,
    numRuns: 90,
  });
  const rows = drawn.flatMap(([main, supplied], seed) => {
    const folder = {
      "files/main.mustache": main,
      "files/_part.mustache": "{{b}}{{#a}}{{c}}{{/a}}",
      ...(supplied && { "input-schema.json": supplied }),
    };
    const prompt = promptFrom(folder);
    const entrypoint = prompt.entrypoints.find((one) => one.name === "main");
    const render = checkedRenderer(prompt, entrypoint);
    return fc
      .sample(near(entrypoint.schema), { seed, numRuns: 15 })
      .filter((input) => input && typeof input === "object" && !Array.isArray(input))
      .map((input) => [folder, JSON.parse(JSON.stringify(input)), render]);
  });
  const { results } = await rendered(rows, "file");
  const verdicts = rows.map(([folder, values, render], at) => {
    const [[strict, plain], label] = [results[at], JSON.stringify([folder, values])];
    const blanks = [];
    let output;
    try {
      output = render({ values, origin: "" }, ({ message }) => blanks.push(message));
    } catch {
      expect(strict, label).toHaveProperty("thrown");
      return "refused";
    }
    if (blanks.length > 0) expect(strict.thrown, label).toContain(`leaves a blank: ${blanks[0]}`);
    else expect([strict, plain], label).toEqual([output, output]);
    return blanks.length > 0 ? "blank" : "passed";
  });
  for (const verdict of ["refused", "blank", "passed"])
    expect(verdicts.filter((one) => one === verdict).length, verdict).toBeGreaterThan(50);
});
