import { beforeAll, expect, test } from "vitest";
import { INTEGER, object, STRING } from "../support/data.js";
import { generateModules } from "../support/modules.js";

const search = {
  alias: "search",
  ref: "@acme/web-search",
  version: "1.2.0",
  description: "Search.",
  input: object({ q: STRING, n: INTEGER }, ["q"]),
  output: { type: "array", items: STRING },
};

let modules;

beforeAll(async () => {
  modules = await generateModules({
    "@acme/new": {
      tools: [search, { alias: "clock", ref: "@other/clock", description: "The time." }],
    },
    "@acme/old": { tools: [{ ...search, version: "1.0.0" }] },
  });
});

test("definitions are sorted, and describe their results", async () => {
  expect((await modules.call([["@acme/new", "toolDefs"]]))[0]).toEqual([
    { name: "clock", description: "The time.", input_schema: { type: "object", properties: {} } },
    {
      name: "search",
      description: 'Search.\n\nReturns JSON matching: {"items":{"type":"string"},"type":"array"}',
      input_schema: search.input,
    },
  ]);
});

test("dispatch checks the arguments, as an object or as text", async () => {
  const calls = [
    ["search", { q: "é", n: "3" }],
    ["search", '{"q": "x", "n": 1}'],
    ["clock", ""],
    ["search", {}],
    ["search", '{"q": '],
    ["constructor", {}],
  ];
  expect(await modules.call(calls.map((call) => ["@acme/new", "dispatch", ...call]))).toEqual([
    { success: true, content: '{"got":{"q":"é","n":3}}' },
    { success: true, content: '{"got":{"q":"x","n":1}}' },
    { success: true, content: '{"got":{}}' },
    { success: false, code: "input-validation", error: "q: is required" },
    {
      success: false,
      code: "input-validation",
      error: "the reply is cut off before its JSON ends",
    },
    {
      success: false,
      code: "unknown-tool",
      error: 'Unknown tool "constructor" for prompt "@acme/new"',
    },
  ]);
});

test("only ToolExecutionError becomes a failure", async () => {
  const python = await modules.python(`
import asyncio, json
from generated.prompts import *
old = get_prompt("@acme/old")
async def search(args: AcmeWebSearchToolV1_0_0Input):
    raise ToolExecutionError("down") if args.q == "a" else OSError("bug")
print(json.dumps(asyncio.run(old.dispatch_tool_async("search", {"q": "a"}, {"search": search})), separators=(",", ":")))
try:
    asyncio.run(old.dispatch_tool_async("search", {"q": "b"}, {"search": search}))
except OSError as error:
    print(error)`);
  const typescript = await modules.typescript(`
import { getPrompt, ToolExecutionError } from "./generated/prompts.js";
const search = async ({ q }) => { throw q === "a" ? new ToolExecutionError("down") : new Error("bug"); };
console.log(JSON.stringify(await getPrompt("@acme/old").dispatchTool("search", { q: "a" }, { search })));
await getPrompt("@acme/old").dispatchTool("search", { q: "b" }, { search }).catch((error) => console.log(error.message));`);
  expect(python).toBe('{"success":false,"error":"down","code":"execution"}\nbug\n');
  expect(typescript).toBe(python);
});

test("several versions of a tool get suffixes, and type-check", async () => {
  await modules.check({
    "usage.py":
      "from generated.prompts import AcmeNewTools, AcmeWebSearchToolV1_0_0, AcmeWebSearchToolV1_2_0Output, OtherClockTool\n",
    "usage.ts":
      'export type { AcmeWebSearchToolV1_0_0, AcmeWebSearchToolV1_2_0Output, OtherClockTool, ToolMapping } from "./generated/prompts.js";\n',
  });
});
