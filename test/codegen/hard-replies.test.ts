import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { ROOT } from "../../scripts/paths.js";
import { AnswerChecker } from "../../runtime/typescript/parsing/answer-checker.js";
import { ExpectedAnswer } from "../../runtime/typescript/parsing/expected-answer.js";
import { parseBuffer } from "../../runtime/typescript/parsing/parse.js";
import { TextBuffer } from "../../runtime/typescript/repairing/text-buffer.js";
import { cases } from "../support/data.js";
import { generateModules } from "../support/modules.js";
import { drawnReplies } from "../support/drawn-replies.js";
import { FAILURES, SCHEMAS, SUCCESSES } from "../fixtures/reply-rules.js";

const samples = cases("hard-replies");

const schemas = {
  ...SCHEMAS,
  ...Object.fromEntries(samples.map(({ schema }, index) => [`sample${index}`, schema])),
};

let modules;

beforeAll(async () => {
  modules = await generateModules(
    Object.fromEntries(
      Object.entries(schemas).map(([name, outputSchema]) => [`@t/${name}`, { outputSchema }]),
    ),
  );
});

const parse = (rows, strict = false) =>
  modules.call(rows.map(([name, reply]) => [`@t/${name}`, "parse", reply, strict]));

const sampleRows = samples.map(({ reply }, index) => [`sample${index}`, reply]);

test("the hard samples give their data or a failure", async () => {
  const results = await parse(sampleRows);
  samples.forEach(({ reply, data, code, fails, mayFail }, index) => {
    const result = results[index];
    if (code) expect.soft(result.code, reply).toBe(code);
    else if (fails || (mayFail && !result.success)) {
      expect.soft(result.code, reply).toMatch(/^(json-parse|fence-extraction|schema-validation)$/);
    } else expect.soft(result.data, reply).toEqual(data);
  });
});

test("a reply with one reading gives it, and names each repair", async () => {
  const [lenient, strict] = [await parse(SUCCESSES), await parse(SUCCESSES, true)];
  SUCCESSES.forEach(([, reply, data, ...repairs], index) => {
    expect.soft(lenient[index], reply).toEqual({ success: true, data, repairs });
    expect.soft(strict[index].success, reply).toBe(repairs.length === 0);
  });
});

test("any other reply fails, and says why", async () => {
  const results = await parse(FAILURES);
  FAILURES.forEach(([, reply, cause], index) => {
    const { code, reason, data } = results[index];
    expect.soft(reason ?? code ?? data, String(reply)).toBe(cause);
  });
});

test("an answer among drawn prose, examples, reasoning and cuts is never another value", async () => {
  const drawn = fc.sample(drawnReplies, { seed: 11, numRuns: 3000 });
  const results = await parse(drawn.map(({ name, reply }) => [name, reply]));
  drawn.forEach(({ reply, answer, isCut, hasRival }, index) => {
    const result = results[index];
    if (result.success || !(isCut || hasRival)) expect(result.data, reply).toEqual(answer);
    if (!isCut) expect(result.code, reply).not.toBe("truncated");
  });
  expect(results.filter(({ success }) => success).length).toBeGreaterThan(600);
  expect(results.filter(({ reason }) => reason === "ambiguous").length).toBeGreaterThan(300);
});

const IN_PIECES = `
import json, sys
from runtime.python.parsing.answer_checker import _AnswerChecker
from runtime.python.parsing.expected_answer import _ExpectedAnswer
from runtime.python.parsing.parse import _parse_buffer
from runtime.python.repairing.text_buffer import _TextBuffer

def parse(schema, pieces):
    buffer = _TextBuffer()
    steps = _parse_buffer(_AnswerChecker(_ExpectedAnswer(schema), False), buffer)
    try:
        for piece in pieces:
            buffer.push(piece)
            next(steps)
        buffer.ended = True
        next(steps)
    except StopIteration as stop:
        return stop.value

print(json.dumps([parse(*row) for row in json.load(sys.stdin.buffer)]))
`;

function parseInPieces(schema, pieces) {
  const buffer = new TextBuffer();
  const steps = parseBuffer(new AnswerChecker(new ExpectedAnswer(schema), false), buffer);
  for (const piece of pieces) {
    buffer.push(piece);
    const { done, value } = steps.next();
    if (done) return value;
  }
  buffer.ended = true;
  return steps.next().value;
}

test("the result does not depend on the pieces that the text comes in", async () => {
  const drawn = fc.sample(drawnReplies, { seed: 12, numRuns: 400 });
  const rows = [
    ...sampleRows,
    ...SUCCESSES,
    ...FAILURES.filter(([, reply]) => reply !== null),
    ...drawn.map(({ name, reply }) => [name, reply]),
  ];
  const whole = await parse(rows);
  for (const size of [1, 7]) {
    const cut = (flags) =>
      rows.map(([name, reply]) => [
        schemas[name],
        reply.match(new RegExp(`[^]{1,${size}}`, flags)) ?? [],
      ]);
    expect(cut("g").map((row) => parseInPieces(...row))).toEqual(whole);
    const options = { input: JSON.stringify(cut("gu")), env: { PYTHONPATH: ROOT } };
    expect(JSON.parse(await modules.python(IN_PIECES, options))).toEqual(whole);
  }
});

test("a large integer stays exact in Python, and fails in TypeScript if it would not", async () => {
  const replies = ["9007199254740993", "9007199254740993.0", "1e23", "9007199254740992"].flatMap(
    (number) => [`{"count": ${number}}`, `{"sizes": [${number}]}`],
  );
  const input = JSON.stringify(replies);
  const python = await modules.python(
    `import json, sys
from generated.prompts import get_prompt
for reply in json.load(sys.stdin):
    data = get_prompt("@t/measure").parse_output(reply)["data"]
    print(data.count or data.sizes[0])`,
    { input },
  );
  expect(python.trim().split("\n")).toEqual([
    ...Array(4).fill("9007199254740993"),
    ...[`1${"0".repeat(23)}`, "1e+23", "9007199254740992", "9007199254740992.0"],
  ]);
  const typescript = await modules.typescript(
    `import { getPrompt } from "./generated/prompts.js";
    for (const reply of ${input}) {
      const { data, reason } = getPrompt("@t/measure").parseOutput(reply);
      console.log(reason ?? data.count ?? data.sizes[0]);
    }`,
  );
  expect(typescript.trim().split("\n")).toEqual([
    ...Array(4).fill("number-too-large"),
    ...["1e+23", "1e+23", "9007199254740992", "9007199254740992"],
  ]);
});
