import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { FAILURES, SUCCESSES } from "../fixtures/reply-rules.js";
import { STREAM_SCHEMAS, STREAMED_REPLIES, TRANSCRIPTS } from "../fixtures/stream-rules.js";
import { cases } from "../support/data.js";
import { drawnReplies } from "../support/drawn-replies.js";
import { generateModules } from "../support/modules.js";

const samples = cases("hard-replies");

const schemas = {
  ...STREAM_SCHEMAS,
  ...Object.fromEntries(samples.map(({ schema }, index) => [`sample${index}`, schema])),
};

let modules;

beforeAll(async () => {
  const prompts = Object.entries(schemas).map(([name, outputSchema]) => [
    `@t/${name}`,
    { outputSchema },
  ]);
  modules = await generateModules(Object.fromEntries(prompts), { streaming: true });
});

const PYTHON = `
import copy, json, sys
from generated.prompts import get_prompt

def follow(name, chunks, strict):
    prompt = get_prompt(f"@t/{name}")
    stream = prompt.stream_output(strict=strict)
    steps = []
    for chunk in chunks:
        steps.append({"events": stream.push(chunk)})
        if stream.partial is not None:
            steps[-1]["partial"] = copy.deepcopy(stream.partial)
    result = stream.finish()
    assert result == prompt.parse_output("".join(chunks), strict=strict), chunks
    return {"steps": steps, "result": result}

plain = lambda model: model.model_dump(by_alias=True, exclude_unset=True)
print(json.dumps([follow(*row) for row in json.load(sys.stdin.buffer)], default=plain))
`;

const TYPESCRIPT = `
import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { getPrompt } from "./generated/prompts.js";

function follow([name, chunks, strict]) {
  const prompt = getPrompt("@t/" + name);
  const stream = prompt.streamOutput({ strict });
  // Nothing is copied, so a part that changed in place would show.
  const steps = chunks.map((chunk) => ({ events: stream.push(chunk), partial: stream.partial ?? undefined }));
  const result = stream.finish();
  deepStrictEqual(result, prompt.parseOutput(chunks.join(""), { strict }), chunks.join(""));
  return { steps, result };
}

console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(follow)));
`;

/** Each row is `[schema, chunks, strict]`. Both languages must agree after every chunk. */
async function follow(rows) {
  const options = { input: JSON.stringify(rows) };
  const outputs = [modules.python(PYTHON, options), modules.typescript(TYPESCRIPT, options)];
  const [python, typescript] = (await Promise.all(outputs)).map((text) => JSON.parse(text));
  rows.forEach(([, chunks], index) =>
    expect.soft(python[index], chunks.join("")).toEqual(typescript[index]),
  );
  return typescript;
}

test("each part is shown as soon as it is certain, and no sooner", async () => {
  const runs = await follow(
    TRANSCRIPTS.map(([name, ...steps]) => [name, steps.map(([chunk]) => chunk), false]),
  );
  TRANSCRIPTS.forEach(([, ...steps], index) => {
    const expected = steps.map(([, partial, ...events]) => ({ partial, events }));
    expect.soft(runs[index].steps, steps[0][0]).toEqual(expected);
  });
});

function isStartOf(earlier, later) {
  if (earlier === undefined) return true;
  if (typeof earlier === "string") return typeof later === "string" && later.startsWith(earlier);
  if (typeof earlier !== "object" || earlier === null) return earlier === later;
  return Object.entries(earlier).every(([key, item]) => isStartOf(item, later?.[key]));
}

function expectSoundness({ steps, result }, reply) {
  steps.forEach(({ partial, events }, index) => {
    if (events.some(({ type }) => type === "reset")) return;
    expect.soft(isStartOf(steps[index - 1]?.partial, partial), `${reply}\nonly grows`).toBe(true);
  });
  if (!result.success) return;
  expect
    .soft(isStartOf(steps.at(-1).partial, result.data), `${reply}\nends as the data`)
    .toBe(true);
  const events = steps.flatMap((step) => step.events);
  const standing = events.slice(events.findLastIndex(({ type }) => type === "reset") + 1);
  const paths = standing.map(({ path }) => JSON.stringify(path));
  expect.soft(paths, reply).toEqual([...new Set(paths)]);
  for (const event of standing) {
    const value = event.path.reduce((parent, key) => parent?.[key], result.data);
    expect.soft(event, reply).toEqual({ type: "done", path: event.path, value });
  }
}

test("any cutting of any reply gives the same events, and what parsing gives", async () => {
  const drawn = fc.sample(drawnReplies, { seed: 16, numRuns: 300 });
  const replies = [
    ...samples.map(({ reply }, index) => [`sample${index}`, reply]),
    ...[...STREAMED_REPLIES, ...SUCCESSES, ...FAILURES].filter(([, reply]) => reply),
    ...drawn.map(({ name, reply }) => [name, reply]),
  ];
  const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 5 });
  const drawnSizes = fc.sample(sizes, { seed: 17, numRuns: replies.length });
  const cut = (reply, lengths) => {
    const [characters, chunks] = [Array.from(reply), []];
    while (characters.length > 0)
      chunks.push(characters.splice(0, lengths[chunks.length % lengths.length]).join(""));
    return chunks;
  };
  const runs = await follow(
    replies.flatMap(([name, reply], index) =>
      [[Infinity], [1], drawnSizes[index]].map((lengths) => [
        name,
        cut(reply, lengths),
        index % 7 === 0,
      ]),
    ),
  );
  const eventsOf = ({ steps }) => steps.flatMap(({ events }) => events);
  replies.forEach(([, reply], index) => {
    const [whole, ...others] = runs.slice(index * 3, index * 3 + 3);
    for (const other of others) expect.soft(eventsOf(other), reply).toEqual(eventsOf(whole));
    expectSoundness(others[0], reply);
  });
  for (const type of ["done", "invalid", "reset"])
    expect(runs.flatMap(eventsOf).filter((event) => event.type === type).length).toBeGreaterThan(
      50,
    );
});

test("in TypeScript, only what changed is a new object, and half an emoji waits", async () => {
  const seen = await modules.typescript(`
    import { getPrompt } from "./generated/prompts.js";
    const stream = getPrompt("@t/review").streamOutput();
    const after = (chunk) => (stream.push(chunk), stream.partial);
    const first = after('{"summary": "", "issues": [{"line": 1, "text": "a"}, {"text": "b\\ud83d');
    const second = after("\\ude00");
    const third = after('", "line": 2}]');
    const fourth = after(" ");
    console.log(JSON.stringify({
      texts: [first, second].map(({ issues }) => issues[1].text),
      changed: [first !== second, first.issues !== second.issues, first.issues[1] !== second.issues[1]],
      kept: [first.issues[0] === third.issues[0], third === fourth, after("}").issues === third.issues],
    }));`);
  expect(JSON.parse(seen)).toEqual({
    texts: ["b", "b😀"],
    changed: [true, true, true],
    kept: [true, true, true],
  });
});

test("in TypeScript, an update's `partial` is what it was then, whenever it is read", async () => {
  const outputSchema = { type: "object", additionalProperties: { type: "array" } };
  const own = await generateModules(
    { "@t/map": { outputSchema } },
    { streaming: true, apis: ["anthropic"] },
  );
  const chunks = [
    '{"x": [0]}',
    "\n</think>\n",
    '{"z": [], "a": [1,',
    ' "b',
    'c"], "long',
    ' key": [',
    "]}",
  ];
  const seen = await own.typescript(`
    import { getPrompt } from "./generated/prompts.js";
    const events = ${JSON.stringify(chunks)}.map((text) => ({ delta: { type: "text_delta", text } }));
    async function updates(read) {
      const all = [];
      for await (const update of getPrompt("@t/map").readStream("anthropic", events)) all.push(read(update));
      return all;
    }
    const atOnce = await updates(({ partial }) => partial);
    const later = (await updates((update) => update)).map(({ partial }) => partial);
    const backwards = (await updates((update) => update)).reverse().map(({ partial }) => partial).reverse();
    console.log(JSON.stringify([atOnce, later, backwards, later[4].a === later[6].a]));`);
  const [atOnce, later, backwards, isShared] = JSON.parse(seen);
  const whole = { z: [], a: [1, "bc"], "long key": [] };
  expect(atOnce.slice(1)).toEqual([
    null,
    { z: [], a: [1] },
    { z: [], a: [1, "b"] },
    { z: [], a: [1, "bc"] },
    whole,
    whole,
    whole,
  ]);
  expect([later, backwards, isShared]).toEqual([atOnce, atOnce, true]);
});
