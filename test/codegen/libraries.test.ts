// Output models and schemas behave as hand-written ones do, on the oldest Pydantic and zod that the
// manual promises and on the newest.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { OLDEST_PYDANTIC, ROOT } from "../../scripts/paths.js";
import { INTEGER, object, STRING } from "../support/data.js";
import { generateModules, numbered } from "../support/modules.js";
import { succeeded } from "../support/sandbox.js";

const FORMATS = {
  date: "2026-01-02",
  "date-time": "2026-01-02T03:04:05+01:00",
  email: "ada@example.com",
  uri: "https://example.com/a",
  uuid: "123e4567-e89b-12d3-a456-426614174000",
  ipv4: "127.0.0.1",
};

const tagged = (kind) => object({ kind: { const: kind }, size: INTEGER });

/** One property for each thing that the zod and Pydantic printers can write. */
const SCHEMA = {
  ...object({
    from: STRING,
    schema: { ...STRING, pattern: "^[a-z]+$", minLength: 1 },
    count: { ...INTEGER, minimum: 0, multipleOf: 2 },
    level: { enum: [1, "high", null] },
    pair: { type: "array", prefixItems: [STRING, INTEGER], items: false, minItems: 2 },
    totals: { type: "object", additionalProperties: { type: "number" } },
    shape: { oneOf: [tagged("round"), tagged("flat")] },
    tree: { $ref: "#/$defs/Node" },
    forms: {
      ...object(
        Object.fromEntries(Object.keys(FORMATS).map((format) => [format, { ...STRING, format }])),
      ),
      additionalProperties: false,
    },
  }),
  $defs: {
    Node: object({ kids: { type: "array", items: { $ref: "#/$defs/Node" }, default: [] } }, []),
  },
};

const DATA = {
  from: "Ada",
  schema: "abc",
  count: 2,
  level: "high",
  pair: ["a", 1],
  totals: { a: 1.5 },
  shape: { kind: "flat", size: 1 },
  tree: { kids: [{ kids: [] }] },
  forms: FORMATS,
};

const WRONG = [
  { schema: "A" },
  { count: 3 },
  { count: 2.5 },
  { level: 2 },
  { shape: { kind: "odd", size: 1 } },
  { tree: { kids: [1] } },
  ...Object.keys(FORMATS).map((format) => ({ forms: { ...FORMATS, [format]: "?" } })),
].map((change) => ({ ...DATA, ...change }));

const MAIL = {
  outputSchema: SCHEMA,
  tools: [{ alias: "send", ref: "@acme/send", input: SCHEMA }],
};

const SHOW = { files: { main: "{{mail.from}} {{mail.from_}} {{kept.value.from_}} {{mail}}" } };

const MODELS = `
import json, sys, threading
import fastapi, fastapi.testclient, pydantic, pydantic_core
data, wrong = json.load(sys.stdin)
reply = json.dumps(data)

# Every thread is the first to import, get and parse.
sys.setswitchinterval(1e-6)
barrier, results = threading.Barrier(12), []
def first_use(index):
    barrier.wait()
    from generated import prompts
    if index % 3 == 0:
        results.append(getattr(prompts, f"TP{index % 2}Output").model_validate(data))
    else:
        results.append(prompts.get_prompt(f"@t/p{index % 2}").parse_output(reply)["data"])
threads = [threading.Thread(target=first_use, args=(index,)) for index in range(12)]
for thread in threads: thread.start()
for thread in threads: thread.join()
sys.setswitchinterval(0.005)
assert [one.model_dump(mode="json", by_alias=True) for one in results] == [data] * 12

from generated.prompts import TP2Output as Output, get_prompt
prompt = get_prompt("@t/p2")
parsed = prompt.parse_output(reply)["data"]

class Loose(pydantic.BaseModel):
    value: object
class Typed(pydantic.BaseModel):
    value: Output
for holder in Loose, Typed:
    assert json.loads(holder(value=parsed).model_dump_json(by_alias=True)) == {"value": data}
assert json.loads(pydantic_core.to_json([parsed, parsed.tree], by_alias=True)) == [data, data["tree"]]

app = fastapi.FastAPI()
@app.get("/typed")
def typed() -> Output: return parsed
@app.get("/loose")
def loose(): return {"value": parsed.shape}
client = fastapi.testclient.TestClient(app)
assert client.get("/typed").json() == data
assert client.get("/loose").json() == {"value": data["shape"]}
assert "TP2Output" in client.get("/openapi.json").json()["components"]["schemas"]

assert Output(**dict(parsed)) == parsed and "from_" in dict(parsed)
for by_alias in True, False:
    assert Output.model_validate(parsed.model_dump(by_alias=by_alias)) == parsed
    assert Output.model_validate_json(parsed.model_dump_json(by_alias=by_alias)) == parsed

strays = {"from_": "Bo", "from__": "Cy"}
crowded = prompt.parse_output(json.dumps({**data, **strays}))["data"]
assert crowded.model_dump(mode="json", by_alias=True) == {**data, **strays}
class Either(pydantic.BaseModel):
    value: int | Typed | Output
nested = Either(value=crowded).model_dump(warnings="error")["value"]
for dump in crowded.model_dump(), json.loads(crowded.model_dump_json()), dict(crowded), nested:
    assert [dump[key] for key in ("from_", "from__", "from___")] == ["Ada", "Cy", "Bo"]
    assert Output.model_validate(dump).from_ == "Ada"
assert crowded.model_extra == strays
shown = get_prompt("@t/p3").render("main", {"mail": crowded, "kept": Typed(value=crowded)})["prompt"]
assert shown.startswith("Ada Ada Ada ") and json.loads(shown[12:]) == {**data, **strays}, shown
assert crowded.model_dump(include={"from_": True, "pair": {1}}) == {"from_": "Ada", "pair": (1,)}
assert Either(value=Typed(value=parsed)).model_dump(warnings="error") == {"value": {"value": parsed.model_dump()}}

class Stored(Output):
    id: int = 7
    @pydantic.field_validator("from_")
    @classmethod
    def shout(cls, name): return name.upper()
stored = Stored.model_validate(data)
assert (stored.id, stored.from_, isinstance(stored, Output)) == (7, "ADA", True)

for mode in "validation", "serialization":
    schema = Output.model_json_schema(mode=mode)
    assert schema["properties"]["schema"]["pattern"] == "^[a-z]+$"
    forms = schema["$defs"]["TP2OutputForms"]["properties"]
    assert [one["format"] for one in forms.values()] == list(data["forms"])

for value in wrong:
    assert not prompt.parse_output(json.dumps(value))["success"], value
    try: Output.model_validate(value)
    except pydantic.ValidationError: continue
    raise AssertionError(value)
assert json.loads(prompt.dispatch_tool("send", data, {"send": lambda got: {"by": got.from_}})["content"]) == {"by": "Ada"}
print(pydantic.VERSION)
`;

const SCHEMAS = `import * as z from "zod/v4";
import { getPrompt, type TP2Output, TP2OutputSchema } from "./generated/prompts.js";
declare const console: { log(text: string): void };
const data: TP2Output = ${JSON.stringify(DATA)};
console.log(JSON.stringify([
  getPrompt("@t/p2").parseOutput(JSON.stringify(data)),
  z.array(TP2OutputSchema.extend({ id: z.number().default(7) })).parse([data]),
  ${JSON.stringify(WRONG)}.filter((value) => TP2OutputSchema.safeParse(value).success),
]));
`;

const LAYOUTS = ["file", "dir"];

const generated = {};

beforeAll(async () => {
  for (const layout of LAYOUTS)
    generated[layout] = await generateModules(numbered([MAIL, MAIL, MAIL, SHOW]), { layout });
});

function pinnedPydantic(list) {
  return /^pydantic==(.*)/m.exec(readFileSync(join(ROOT, list), "utf8"))[1];
}

test.each(
  LAYOUTS.flatMap((layout) => [
    [pinnedPydantic("requirements-oldest.txt"), layout, { PYTHONPATH: OLDEST_PYDANTIC }],
    [pinnedPydantic("requirements-runtime.txt"), layout, {}],
  ]),
)("output models are ordinary models on Pydantic %s (%s)", async (version, layout, env) => {
  const input = JSON.stringify([DATA, WRONG]);
  expect(await generated[layout].python(MODELS, { input, env })).toBe(`${version}\n`);
});

test.each([
  ["zod-oldest", "file"],
  ["zod", "dir"],
])("output schemas run and type-check on the package %s", async (zod, layout) => {
  const modules = generated[layout];
  const { project } = modules;
  project.remove("node_modules").write({ "usage.ts": SCHEMAS });
  cpSync(join(ROOT, "node_modules", zod), project.path("node_modules/zod"), { recursive: true });
  // zod 3.25.1 logs each URL that it checks.
  const lastLine = (await modules.typescript(SCHEMAS)).trimEnd().split("\n").at(-1);
  expect(JSON.parse(lastLine)).toEqual([
    { success: true, data: DATA, repairs: [] },
    [{ ...DATA, id: 7 }],
    [],
  ]);
  succeeded(await project.exec(join(ROOT, "node_modules/.bin/tsc"), []).done);
});
