import { expect, test } from "vitest";
import { INTEGER, object, STRING } from "../support/data.js";
import { generateModules } from "../support/modules.js";

const PAID = { type: "boolean", default: false };
const invoice = object({ vendor: STRING, total: INTEGER, paid: PAID }, ["vendor"]);
const line = object({ id: INTEGER, due_date: STRING, A: INTEGER }, ["id"]);

const SCHEMAS = {
  invoice,
  lines: object({ lines: { type: "array", items: { anyOf: [line, { type: "null" }] } } }),
  tree: object({ name: STRING, kids: { type: "array", items: { $ref: "#" } } }, ["name"]),
  letters: object({ id: INTEGER, "dose_\u00b5g": INTEGER, "ti\u1ec1n": INTEGER }, []),
  open: { ...invoice, additionalProperties: true },
  both: { allOf: [object({ x: line }), object({ x: object({ dueDate: STRING }, []) })] },
  patterned: { ...invoice, patternProperties: { "^T": INTEGER } },
  counts: { ...invoice, additionalProperties: INTEGER },
};

/** Each row is `[schema, reply, error]`. One with no error succeeds. */
const ROWS = [
  ["letters", '{"id":1,"dose_\u03bcg":5}', '["dose_\u03bcg"]: must be spelt "dose_\u00b5g"'],
  ["letters", '{"id":1,"tie\u0302\u0300n":5}', '["tie\u0302\u0300n"]: must be spelt "ti\u1ec1n"'],
  [
    "invoice",
    '{"vendor":"A","Total":5,"Paid":true}',
    'Total: must be spelt "total"; Paid: must be spelt "paid"',
  ],
  ["invoice", 'Here:\n```json\n{"PAID":true,"vendor":"A"}\n```', 'PAID: must be spelt "paid"'],
  ["invoice", '{"vendor":"A","total":null,"Total":5}', 'Total: must be spelt "total"'],
  ["invoice", '{"invoice":{"vendor":"A","Paid":true}}\n\nDone.', 'Paid: must be spelt "paid"'],
  ["open", '{"vendor":"A","Paid":true}', 'Paid: must be spelt "paid"'],
  ["lines", '{"lines":[null,{"id":1,"dueDate":""}]}', 'lines[1].dueDate: must be spelt "due_date"'],
  ["lines", '{"lines":[{"id":1,"Due-Date":""}]}', 'lines[0]["Due-Date"]: must be spelt "due_date"'],
  ["tree", '{"name":"a","kids":[{"name":"b","Kids":[]}]}', 'kids[0].Kids: must be spelt "kids"'],
  ["invoice", '{"vendor":"A","total":5,"Total":6,"note":{"Paid":true}}'],
  ["lines", '{"lines":[{"id":1,"A-":2}]}'],
  ["both", '{"x":{"id":1,"dueDate":""}}'],
  ["patterned", '{"vendor":"A","Total":5}'],
  ["counts", '{"vendor":"A","Total":5}'],
];

const PYTHON = `
import json, sys
from generated.prompts import get_prompt

def follow(name, reply):
    stream = get_prompt(f"@t/{name}").stream_output()
    return {"events": [one for piece in reply for one in stream.push(piece)], "error": stream.finish().get("error")}

print(json.dumps([follow(*row[:2]) for row in json.load(sys.stdin)]))
`;

const TYPESCRIPT = `
import { readFileSync } from "node:fs";
import { getPrompt } from "./generated/prompts.js";

function follow([name, reply]) {
  const stream = getPrompt("@t/" + name).streamOutput();
  return { events: [...reply].flatMap((piece) => stream.push(piece)), error: stream.finish().error ?? null };
}

console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(follow)));
`;

test("a key that is another spelling of an absent property fails, whole or streamed", async () => {
  const prompts = Object.entries(SCHEMAS).map(([name, outputSchema]) => [
    `@t/${name}`,
    { outputSchema },
  ]);
  const modules = await generateModules(Object.fromEntries(prompts), { streaming: true });
  const options = { input: JSON.stringify(ROWS) };
  const [strict, ...results] = await modules.call(
    [ROWS[0], ...ROWS].map(([name, reply], index) => [`@t/${name}`, "parse", reply, index === 0]),
  );
  const outputs = await Promise.all([
    modules.python(PYTHON, options),
    modules.typescript(TYPESCRIPT, options),
  ]);
  const [python, streams] = outputs.map((text) => JSON.parse(text));
  expect(python).toEqual(streams);
  expect(strict).toEqual(results[0]);
  ROWS.forEach(([, reply, error], index) => {
    const failure = { success: false, code: "schema-validation", reason: "misspelt-key", error };
    expect
      .soft(results[index], reply)
      .toMatchObject(error ? failure : { success: true, repairs: [] });
    const { events, error: last } = streams[index];
    const said = events.filter(({ type }) => type === "invalid").map((event) => event.error);
    expect.soft([said, last], reply).toEqual(error ? [[error], error] : [[], null]);
    if (error)
      expect
        .soft(
          events.map(({ path }) => path),
          reply,
        )
        .not.toContainEqual(["paid"]);
  });
});
