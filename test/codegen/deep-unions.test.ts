// Each case is 60 levels deep, so work that multiplied at each level would never finish.

import { beforeAll, expect, test } from "vitest";
import { OLDEST_PYDANTIC } from "../../scripts/paths.js";
import { INTEGER, list, object, STRING } from "../support/data.js";
import { generateModules } from "../support/modules.js";

const DEPTH = 60;
const NUMBER = { type: "number" };
const SELF = { $ref: "#" };
const OPS = ["Add", "Sub", "Mul", "Div"];

const ref = (name) => ({ $ref: `#/$defs/${name}` });
const levels = Array.from({ length: DEPTH }, (_, level) => level);
const opAt = (level) => OPS[level % OPS.length];
const tagged = (tag, op, inner = SELF) =>
  object({ [tag]: { const: op }, left: inner, right: NUMBER }, [tag, "left"]);
const byTag = (tag) => (level) => ({ [tag]: opAt(level), right: level });
const pair = { type: "array", prefixItems: [STRING, NUMBER], items: false, minItems: 2 };

/** Each has a schema, what a level holds beside `left`, and how the name of its class ends. */
const CASES = {
  tagged: [{ anyOf: [...OPS.map((op) => tagged("op", op)), NUMBER] }, byTag("op"), opAt],
  aliased: [{ oneOf: [...OPS.map((op) => tagged("from", op)), NUMBER] }, byTag("from"), opAt],
  capital: [
    { oneOf: OPS.map((op) => ({ ...tagged("Op", op), required: ["Op"] })) },
    byTag("Op"),
    opAt,
    { Op: "Add" },
  ],
  untagged: [
    {
      anyOf: [
        ...OPS.map((op) => ({ title: op, ...object({ left: SELF, [op]: list(pair) }, ["left"]) })),
        NUMBER,
      ],
    },
    (level) => ({ [opAt(level)]: [["a", level]] }),
    opAt,
  ],
  // So many steps for each level that one descent would overflow Python's stack.
  indirect: [
    {
      anyOf: [...OPS.map(ref), NUMBER],
      $defs: Object.fromEntries(
        OPS.map((op) => [op, { allOf: [tagged("op", op, { anyOf: [SELF, { type: "null" }] })] }]),
      ),
    },
    byTag("op"),
    opAt,
  ],
  // Two rules lead to each member.
  twice: [
    {
      allOf: [
        object({ left: SELF, right: INTEGER, unit: { ...STRING, default: "m" } }, []),
        object({ left: SELF }, []),
      ],
    },
    (level) => ({ right: level, unit: "km" }),
    () => "",
    { unit: "m" },
  ],
  // No recursion, but a union at each level.
  chain: [
    {
      ...ref("L0"),
      $defs: Object.fromEntries(
        levels.map((level) => {
          const inner = level + 1 < DEPTH ? ref(`L${level + 1}`) : NUMBER;
          return [`L${level}`, { anyOf: [...OPS.map((op) => tagged("op", op, inner)), NUMBER] }];
        }),
      ),
    },
    byTag("op"),
    opAt,
  ],
};

const nested = (members, leaf) =>
  levels.reduceRight((left, level) => ({ left, ...members(level) }), leaf);

const rows = Object.entries(CASES).map(([name, [, members, classAt, leaf = 7]]) => ({
  name,
  data: nested(members, leaf),
  classes: levels.map(classAt),
  // A default to fill in, or a number in quotes, at the very bottom.
  mendable: nested(members, { twice: {}, capital: { Op: "add" } }[name] ?? "7"),
  invalid: nested(members, true),
}));

let modules;

beforeAll(async () => {
  const prompts = Object.entries(CASES).map(([name, [schema]]) => [
    `@t/${name}`,
    { outputSchema: schema, tools: [{ alias: "run", ref: `@t/${name}`, input: schema }] },
  ]);
  modules = await generateModules(Object.fromEntries(prompts), { streaming: true, layout: "dir" });
});

const PYTHON = `
import json, sys, warnings
from generated.prompts import get_prompt
warnings.simplefilter("error")

def streamed(prompt, text):
    stream = prompt.stream_output()
    for start in range(0, len(text), 16):
        stream.push(text[start : start + 16])
    return stream.finish()

for row in json.load(sys.stdin):
    prompt = get_prompt("@t/" + row["name"])
    for text in json.dumps(row["data"]), json.dumps(row["mendable"]):
        results = [prompt.parse_output(text), streamed(prompt, text)]
        assert all(result["success"] for result in results), (row["name"], results)
        values = [result["data"] for result in results]
        prompt.dispatch_tool("run", text, {"run": values.append})
        assert len(values) == 3, row["name"]
        for value in values:
            assert json.loads(value.model_dump_json(by_alias=True, exclude_unset=True)) == row["data"]
            for ending in row["classes"]:
                assert type(value).__name__.endswith(ending), (row["name"], type(value), ending)
                value = value.left
    text = json.dumps(row["invalid"])
    assert streamed(prompt, text) == prompt.parse_output(text)
    print(row["name"])
`;

test.each([
  ["newest", {}, rows],
  // It takes exponential time only to define the classes of the chain.
  ["oldest", { PYTHONPATH: OLDEST_PYDANTIC }, rows.filter(({ name }) => name !== "chain")],
])("each level gets its own model, on the %s Pydantic", async (_, env, some) => {
  const names = await modules.python(PYTHON, { input: JSON.stringify(some), env });
  expect(names.trim().split("\n")).toEqual(some.map(({ name }) => name));
});

test("both languages accept, mend and refuse alike", async () => {
  const results = await modules.call(
    rows.flatMap(({ name, data, mendable, invalid }) => [
      ...[data, mendable, invalid].map((value) => [`@t/${name}`, "parse", JSON.stringify(value)]),
      [`@t/${name}`, "dispatch", "run", invalid],
    ]),
  );
  const place = `${Array(DEPTH).fill("left").join(".")}: must be of type`;
  rows.forEach(({ name, data }, index) => {
    const [valid, mended, ...refused] = results.slice(index * 4, index * 4 + 4);
    expect(valid, name).toEqual({ success: true, data, repairs: [] });
    expect(mended.data, name).toEqual(data);
    for (const { error } of refused) expect(error, name).toContain(place);
  });
});

test("a TypeScript stream gives the same", async () => {
  const printed = await modules.typescript(`
    import { getPrompt } from "./generated/prompts.js";
    console.log(JSON.stringify(${JSON.stringify(rows)}.map(({ name, data, mendable, invalid }) =>
      [data, mendable, invalid].map((value) => {
        const stream = getPrompt("@t/" + name).streamOutput();
        for (const chunk of JSON.stringify(value).match(/.{1,16}/g)) stream.push(chunk);
        const result = stream.finish();
        return result.data ?? result.code;
      }))));`);
  expect(JSON.parse(printed)).toEqual(rows.map(({ data }) => [data, data, "schema-validation"]));
});

test("such a module passes the type checkers", async () => {
  await (await generateModules({ "@t/sum": { outputSchema: CASES.tagged[0] } })).check();
});
