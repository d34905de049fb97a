import { expect, test } from "vitest";
import { cases, INTEGER, object, STRING } from "../support/data.js";
import { generateModules } from "../support/modules.js";

const REVIEW = {
  files: { en: "{{diff}}", userPrompt: "{{@role user}}Hi", free: "{{x}}" },
  inputs: {
    en: object(
      {
        diff: { ...STRING, description: "The diff" },
        limit: INTEGER,
        author: object({ name: STRING }),
      },
      ["diff"],
    ),
    userPrompt: object({ tone: { enum: ["warm", "dry"] } }, []),
  },
  outputSchema: object({ score: INTEGER, note: STRING }, ["score"]),
  metadata: { owner: { type: "string", value: "tools" } },
  modelConfig: { provider: "ANTHROPIC", model: "m", parameters: {} },
  tools: [
    {
      alias: "webSearch",
      ref: "@acme/web-search",
      input: object({ q: STRING }),
      output: object({ hits: INTEGER }),
    },
  ],
};

test("wrong calls fail in mypy, pyright and tsc, and right ones pass", async () => {
  const modules = await generateModules({ "@acme/code-review": REVIEW, "@acme/plain": {} });
  await modules.check({
    "usage.py": `from generated import prompts
from generated.prompts import AcmeCodeReview_EnInput, CodeReview_EnInput, get_prompt
review = get_prompt("@acme/code-review")
given: AcmeCodeReview_EnInput = {"diff": "", "limit": None, "author": {"name": "Ada"}}
short: CodeReview_EnInput = given
text: str = review.render("en", short)["prompt"] + review.metadata["owner"]
role: str = review.render("userPrompt")["messages"][0]["role"]
review.render("free", {"any": [1]})
result = review.parse_output("{}", strict=True)
result["data"]  # wrong
if result["success"] is True:
    score: int = result["data"].score
    result["data"].scor  # wrong
else:
    failure: prompts.ParseFailure = result
def search(args: prompts.AcmeWebSearchToolInput) -> prompts.AcmeWebSearchToolOutput:
    return {"hits": len(args.q)}
review.dispatch_tool("webSearch", {}, {"webSearch": search})
review.dispatch_tool("webSearch", {}, {})  # wrong
get_prompt("@acme/code-reviw")  # wrong
review.render("fr", {"diff": ""})  # wrong
review.render("en", {})  # wrong
review.render("en")  # wrong
review.render("en", {"diff": 1})  # wrong
review.render("en", {"diff": "", "limt": 1})  # wrong
review.render("userPrompt", {"tone": "cold"})  # wrong
review.render("en", given)["messages"]  # wrong
review.metadata["ownr"]  # wrong
get_prompt("@acme/plain").parse_output("")  # wrong
`,
    "usage.ts": `import { type AcmeCodeReview_EnInput, AcmeCodeReviewOutputSchema, getPrompt, type OutputMapping, type ParseResult } from "./generated/prompts.js";
const review = getPrompt("@acme/code-review");
const given: AcmeCodeReview_EnInput = { diff: "", limit: null, author: { name: "Ada" } };
export const text: string = review.render("en", given).prompt + review.metadata.owner;
export const role: string | undefined = review.render("userPrompt").messages[0]?.role;
review.render("free", { any: [1] });
const result: ParseResult<OutputMapping["@acme/code-review"]> = review.parseOutput("{}", { strict: true });
result.data; // wrong
export const score: number = result.success ? result.data.score : AcmeCodeReviewOutputSchema.parse({}).score;
if (result.success) result.data.scor; // wrong
review.dispatchTool("webSearch", {}, { webSearch: async ({ q }) => ({ hits: q.length }) });
review.dispatchTool("webSearch", {}, {}); // wrong
getPrompt("@acme/code-reviw"); // wrong
review.render("fr", { diff: "" }); // wrong
review.render("en", {}); // wrong
review.render("en"); // wrong
review.render("en", { diff: 1 }); // wrong
review.render("en", { diff: "", limt: 1 }); // wrong
review.render("userPrompt", { tone: "cold" }); // wrong
review.render("en", given).messages; // wrong
review.metadata.ownr; // wrong
getPrompt("@acme/plain").parseOutput(""); // wrong
`,
  });
  expect(modules.project.read("generated/prompts.py")).toContain(
    '    diff: str\n    """The diff"""\n',
  );
  expect(modules.project.read("generated/prompts.ts")).toContain(
    "  /** The diff */\n  diff: string;\n",
  );
});

test("awkward names and texts import, type-check and come back intact", async () => {
  const awkward = cases("awkward-names");
  const texts = [
    ...awkward.texts,
    'ends in a quote"',
    "@ts-expect-error\n# type: ignore\n# noqa",
    "\0\u001b[2J\u202e\u2028\r",
    "</script> ${x} \\N{x} \\u",
  ];
  const keys = [
    ...awkward.properties,
    "Field",
    "Literal",
    "Any",
    "copy",
    "self",
    "model_x",
    "__x",
    "ﬁ",
    "toString",
    "ünï",
    "bool",
    "_",
  ];
  const values = Object.fromEntries(keys.map((key, index) => [key, texts[index % texts.length]]));
  const described = object(
    Object.fromEntries(keys.map((key) => [key, { ...STRING, description: values[key] }])),
    keys.slice(0, 9),
  );
  const schema = {
    ...described,
    description: texts.join(" "),
    properties: {
      ...described.properties,
      choice: { enum: texts },
      rows: { type: "array", items: described },
    },
  };
  const printable = keys.filter(Boolean);
  const spec = {
    files: Object.fromEntries(
      awkward.entrypoints.map((name) => [
        name,
        `{{=<% %>=}}${name}|${texts.join("|")}|${printable.map((key) => `<%${key}%>`).join("|")}`,
      ]),
    ),
    inputs: Object.fromEntries(awkward.entrypoints.map((name) => [name, schema])),
    outputSchema: schema,
    metadata: { ...awkward.metadata, ...values },
    tools: ["a-b", "a_b", "class", "__proto__"].map((alias) => ({
      alias,
      ref: `@x/${alias}`,
      version: "1\n#",
      description: texts.join(),
      input: schema,
      output: described,
    })),
  };
  const names = [...awkward.prompt_keys, "@chat/_", "@acme/日本語"];
  const modules = await generateModules(Object.fromEntries(names.map((key) => [key, spec])));
  const reply = { ...values, choice: texts[1], rows: [values] };
  for (const key of names) {
    const [metadata, parsed, tools, dispatched, ...rendered] = await modules.call([
      [key, "metadata"],
      [key, "parse", JSON.stringify(reply)],
      [key, "toolDefs"],
      [key, "dispatch", "__proto__", reply],
      ...awkward.entrypoints.map((name) => [key, "render", name, values]),
    ]);
    expect(metadata).toEqual({
      ...spec.metadata,
      version: "1.0.0",
      "max-tokens": 100,
      outputSchema: schema,
    });
    expect(parsed).toEqual({ success: true, data: reply, repairs: [] });
    expect(tools[0].description.startsWith(texts.join())).toBe(true);
    expect(JSON.parse(dispatched.content).got).toEqual(reply);
    expect(rendered).toEqual(
      awkward.entrypoints.map((name) => ({
        prompt: [name, ...texts, ...printable.map((one) => values[one])].join("|"),
      })),
    );
  }
  await modules.check();
});

test("no prompts at all give valid modules", async () => {
  const modules = await generateModules({});
  expect(await modules.call([["@a/b", "metadata"]])).toEqual([
    { thrown: '[sufleur] Unknown prompt "@a/b"' },
  ]);
  await modules.check();
});

test("without schemas or tools, a module needs no package", async () => {
  const modules = await generateModules({
    "@acme/hi": {
      files: { main: "Hi {{a}}" },
      inputs: { main: object({ a: STRING, b: object({ "c-d": STRING }, []) }, []) },
    },
  });
  const code =
    'from generated.prompts import get_prompt; print(get_prompt("@acme/hi").render("main", {"a": "Ada"}))';
  expect(await modules.python(code, { flags: ["-S"] })).toBe("{'prompt': 'Hi Ada'}\n");
  expect(modules.project.read("generated/prompts.ts")).not.toMatch(/^import |parseReply/m);
  await modules.check();
});

test("getting a draft, or a prompt that pins a draft tool, warns", async () => {
  const modules = await generateModules({
    "@acme/wip": { version: "draft" },
    "@acme/agent": { tools: [{ alias: "clock", ref: "@acme/clock", status: "DRAFT" }] },
  });
  const expected =
    '[sufleur] Warning: prompt "@acme/wip" is a draft version\n[sufleur] Warning: prompt "@acme/agent" pins draft tool version(s): clock\n';
  const calls = (name) => `${name}("@acme/wip"); ${name}("@acme/agent")`;
  expect(
    await modules.python(
      `import warnings; from generated.prompts import get_prompt; warnings.showwarning = lambda text, *rest: print(text); ${calls("get_prompt")}`,
    ),
  ).toBe(expected);
  expect(
    await modules.typescript(
      `import { getPrompt } from "./generated/prompts.js"; console.warn = console.log; ${calls("getPrompt")}`,
    ),
  ).toBe(expected);
  await modules.check();
});

test("in a large module, models are defined on first use and still act as classes", async () => {
  const outputSchema = object({ inner: object({ n: INTEGER }) });
  const modules = await generateModules(
    Object.fromEntries(
      Array.from({ length: 12 }, (_, index) => [
        `@t/p${index}`,
        { outputSchema, inputs: { main: outputSchema } },
      ]),
    ),
  );
  const code = `
import pickle
from generated import prompts
print("TP1Output" in vars(prompts))
from generated.prompts import TP1Output
data = prompts.get_prompt("@t/p1").parse_output('{"inner": {"n": 1}}')["data"]
print(isinstance(data, TP1Output), pickle.loads(pickle.dumps(data)) == data, hasattr(prompts, "Nope"))
from generated.prompts import *
print(TP2OutputInner(n=2).n, TP3Output.model_json_schema()["required"])
import typing
print(P4_MainInput is TP4_MainInput, typing.get_type_hints(TP4_MainInput)["inner"](n=1))`;
  expect(await modules.python(code)).toBe("False\nTrue True False\n2 ['inner']\nTrue {'n': 1}\n");
  await modules.check();
});

test("a prompt can be chosen at run time", async () => {
  const modules = await generateModules({ "@acme/a": REVIEW, "@acme/b": REVIEW });
  await modules.check({
    "usage.py": `from generated.prompts import PromptName, get_prompt
def ask(name: PromptName) -> str:
    get_prompt(name).render("en", {})  # wrong
    return get_prompt(name).render("en", {"diff": ""})["prompt"] + get_prompt(name).metadata["version"]
`,
    "usage.ts": `import { type EntrypointMapping, getPrompt, type PromptName } from "./generated/prompts.js";
export const ask = (name: PromptName): string => getPrompt(name).render("en", { diff: "" }).prompt + getPrompt(name).metadata.version;
export const bare = (name: PromptName) => getPrompt(name).render("en", {}); // wrong
export function forward<N extends PromptName, E extends keyof EntrypointMapping[N]>(name: N, entrypoint: E, input: EntrypointMapping[N][E]): string {
  return getPrompt(name).render(entrypoint, input).prompt + getPrompt(name).metadata.version;
}
`,
  });
});
