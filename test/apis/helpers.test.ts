// What reaches a provider without `apis`: the Anthropic helper, and models in an SDK's `.parse`.

import { beforeAll, expect, test } from "vitest";
import { cases, INTEGER, object, STRING } from "../support/data.js";
import { generateModules, numbered } from "../support/modules.js";
import { answersFor, drawnSchemas, fits } from "../support/providers/drawn-schemas.js";
import { anthropicFaults } from "../support/providers/schema-rules.js";
import { startProviders } from "../support/providers/server.js";

const pet = (kind) => object({ kind: { const: kind }, name: STRING }, ["kind"]);

const pets = { anyOf: [pet("cat"), pet("dog")] };

const EVERYDAY = [
  ...cases("provider-schemas"),
  {
    name: "pets",
    schema: object({ best: pets, next: pets, all: { type: "array", items: pets } }, ["best"]),
  },
];

let modules;

beforeAll(async () => {
  const prompts = EVERYDAY.map(({ name, schema }) => [`@t/${name}`, { outputSchema: schema }]);
  const ask = { files: { main: "{{@role system}}Be brief.{{@role user}}{{question}}" } };
  modules = await generateModules({ ...Object.fromEntries(prompts), "@t/ask": ask });
});

test("a rendering with no question is plain data, and anthropic_messages keeps what is added", async () => {
  const added = { role: "user", content: "Hi", name: "ada" };
  const python = `
import json
from generated.prompts import anthropic_messages, get_prompt
rendered = get_prompt("@t/ask").render("main", {"question": ""})
rendered["messages"].append(${JSON.stringify(added)})
print(json.dumps([type(rendered) is dict, anthropic_messages(rendered)]))`;
  const typescript = `
import { isDeepStrictEqual } from "node:util";
import { anthropicMessages, getPrompt } from "./generated/prompts.js";
const rendered = getPrompt("@t/ask").render("main", { question: "" });
rendered.messages.push(${JSON.stringify(added)});
console.log(JSON.stringify([isDeepStrictEqual(rendered, structuredClone(rendered)), anthropicMessages(rendered)]));`;
  expect(JSON.parse(await modules.python(python))).toEqual([true, [added]]);
  expect(JSON.parse(await modules.typescript(typescript))).toEqual([true, [added]]);
});

const PAIR = { type: "array", prefixItems: [STRING, INTEGER], items: false };

const SCHEMAS = [
  ...EVERYDAY.map(({ schema }) => schema),
  object({ pair: PAIR }),
  PAIR,
  ...drawnSchemas(100),
];

/** The helper's config for each prompt's schema, then for `others`. Both languages must agree. */
async function outputConfigs(generated, count, others = []) {
  const python = `
import json, warnings
from generated.prompts import anthropic_output_config, get_prompt
schemas = [get_prompt(f"@t/p{n}").metadata["outputSchema"] for n in range(${count})]
with warnings.catch_warnings(record=True) as said:
    warnings.simplefilter("always")
    configs = [anthropic_output_config(one) for one in [*schemas, *json.loads(${JSON.stringify(JSON.stringify(others))})]]
print(json.dumps({"configs": configs, "said": [str(one.message) for one in said]}))`;
  const typescript = `
import { anthropicOutputConfig, getPrompt } from "./generated/prompts.js";
const schemas = Array.from({ length: ${count} }, (_, n) => getPrompt("@t/p" + n).metadata.outputSchema);
const said = [];
console.warn = (message) => said.push(message);
const configs = [...schemas, ...${JSON.stringify(others)}].map((one) => anthropicOutputConfig(one));
console.log(JSON.stringify({ configs, said }));`;
  const result = JSON.parse(await generated.python(python));
  expect(JSON.parse(await generated.typescript(typescript))).toEqual(result);
  return result;
}

test.each(["a prompt's", "any other"])(
  "anthropic_output_config fits %s schema, and keeps every answer, or warns",
  async (kind) => {
    const prompts = numbered(SCHEMAS.map((outputSchema) => ({ outputSchema })));
    const { configs, said } =
      kind === "any other"
        ? await outputConfigs(modules, 0, SCHEMAS)
        : await outputConfigs(await generateModules(prompts), SCHEMAS.length);
    expect(EVERYDAY.filter((_, index) => !configs[index].format).map(({ name }) => name)).toEqual([
      "map",
      "tree",
    ]);
    expect(said).toHaveLength(configs.filter(({ format }) => !format).length);
    expect(said.length).toBeLessThan(SCHEMAS.length / 4);
    for (const [index, { format }] of configs.entries()) {
      if (!format) continue;
      const context = JSON.stringify([SCHEMAS[index], format.schema]);
      expect([...anthropicFaults([format.schema])], context).toEqual([]);
      for (const answer of answersFor(SCHEMAS[index], index))
        expect(fits(format.schema, answer), `${JSON.stringify(answer)} ${context}`).toBe(true);
    }
  },
);

test("anthropic_output_config gives what `request` sends, less a wrapper that `parse_output` would not undo", async () => {
  const own = object({ pair: PAIR });
  const generated = await generateModules(
    numbered([own, PAIR].map((outputSchema) => ({ outputSchema }))),
    { layout: "dir", apis: ["anthropic"] },
  );
  const other = object({ note: STRING });
  const { configs, said } = await outputConfigs(generated, 2, [other]);
  const sent = JSON.parse(
    await generated.python(`
import json
from generated.prompts import get_prompt
prompts = [get_prompt("@t/p0"), get_prompt("@t/p1")]
print(json.dumps([one.request("anthropic", one.render("main"), model="m")["output_config"] for one in prompts]))`),
  );
  expect(configs[0]).toEqual(sent[0]);
  expect(configs[1].format.schema).toEqual(sent[1].format.schema.properties.value);
  expect(configs[2].format.schema).toEqual({ ...other, additionalProperties: false });
  expect(said).toEqual([]);
});

test("our models work in the SDKs' own `parse`", async () => {
  const cat = { kind: "cat", name: null };
  const answers = {
    Closed: { a: "x" },
    Open: { a: "x", unasked: 1 },
    Optional: { a: "x", b: null },
    Nullable: { a: null },
    Fmt: { d: "2027-01-04", e: "a@b.example", p: "A-1" },
    Pets: { best: cat, next: null, all: [cat] },
  };
  const scripts = Object.entries(answers).map(([name, one]) => [
    name,
    [{ text: JSON.stringify(one) }],
  ]);
  const { url } = await startProviders(Object.fromEntries(scripts));
  const program = `
import json
import anthropic, openai
from generated import prompts
gpt, claude = (kind(base_url="${url}", api_key="none") for kind in (openai.OpenAI, anthropic.Anthropic))
asked = {"model": "m", "messages": [{"role": "user", "content": "Go."}]}
results = {}
for name in ${JSON.stringify(Object.keys(answers))}:
    model = getattr(prompts, f"T{name}Output")
    gpt.base_url = claude.base_url = f"${url}/{name}/python"
    parsed = [
        gpt.chat.completions.parse(**asked, response_format=model).choices[0].message.parsed,
        gpt.responses.parse(model="m", input="Go.", text_format=model).output_parsed,
        claude.messages.parse(**asked, max_tokens=9, output_format=model).parsed_output,
    ]
    results[name] = [model.model_json_schema(), *(one.model_dump() for one in parsed)]
print(json.dumps(results))`;
  const results = JSON.parse(await modules.python(program));
  for (const [name, answer] of Object.entries(answers)) {
    const [schema, ...parsed] = results[name];
    expect(JSON.stringify(schema)).not.toMatch(/"additionalProperties":true|oneOf|discriminator/);
    expect(parsed).toEqual([answer, answer, answer]);
  }
});
