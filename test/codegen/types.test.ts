import { expect, test } from "vitest";
import { cases, INTEGER, object, STRING } from "../support/data.js";
import { generateModules } from "../support/modules.js";

const inBothLayouts = test.each(["file", "dir"]);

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

inBothLayouts(
  "wrong calls fail in mypy, pyright and tsc, and right ones pass (%s)",
  async (layout) => {
    const modules = await generateModules(
      { "@acme/code-review": REVIEW, "@acme/plain": {} },
      { layout },
    );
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
review.parse_output(None)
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
review.parseOutput(null);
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
    expect(await modules.lint({ withTypes: true })).toEqual([]);
    const [python, typescript] =
      layout === "file" ? [".py", ".ts"] : ["/acme/code_review.py", "/acme/code-review.ts"];
    expect(modules.project.read(`generated/prompts${python}`)).toContain(
      '    diff: str\n    """The diff"""\n',
    );
    expect(modules.project.read(`generated/prompts${typescript}`)).toContain(
      "  /** The diff */\n  diff: string;\n",
    );
  },
);

inBothLayouts(
  "awkward names and texts import, type-check and come back intact (%s)",
  async (layout) => {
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
    // Entrypoints clash within a prompt, so one prompt has them all.
    const entrypointsOf = (key) => awkward.entrypoints.slice(0, key === names[0] ? undefined : 1);
    const prompts = names.map((key) => {
      const own = (table) => Object.fromEntries(entrypointsOf(key).map((one) => [one, table[one]]));
      return [key, { ...spec, files: own(spec.files), inputs: own(spec.inputs) }];
    });
    const modules = await generateModules(Object.fromEntries(prompts), { layout });
    const reply = { ...values, choice: texts[1], rows: [values] };
    const callsOf = (key) => [
      [key, "metadata"],
      [key, "parse", JSON.stringify(reply)],
      [key, "toolDefs"],
      [key, "dispatch", "__proto__", reply],
      ...entrypointsOf(key).map((name) => [key, "render", name, values]),
    ];
    const results = await modules.call(names.flatMap(callsOf));
    for (const key of names) {
      const [metadata, parsed, tools, dispatched, ...rendered] = results.splice(
        0,
        callsOf(key).length,
      );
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
        entrypointsOf(key).map((name) => ({
          prompt: [name, ...texts, ...printable.map((one) => values[one])].join("|"),
        })),
      );
    }
    await modules.check();
  },
);

inBothLayouts("no prompts at all give valid modules (%s)", async (layout) => {
  const modules = await generateModules({}, { layout });
  expect(await modules.call([["@a/b", "metadata"]])).toEqual([
    { thrown: '[sufleur] Unknown prompt "@a/b"' },
  ]);
  await modules.check();
});

inBothLayouts("without schemas or tools, a module needs no package (%s)", async (layout) => {
  const modules = await generateModules(
    {
      "@acme/hi": {
        files: { main: "Hi {{a}}" },
        inputs: { main: object({ a: STRING, b: object({ "c-d": STRING }, []) }, []) },
      },
    },
    { layout },
  );
  const code =
    'from generated.prompts import get_prompt; print(get_prompt("@acme/hi").render("main", {"a": "Ada"}))';
  expect(await modules.python(code, { flags: ["-S"] })).toBe("{'prompt': 'Hi Ada'}\n");
  const written = Object.entries(modules.project.snapshot()).filter(([name]) =>
    /^generated.*ts$/.test(name),
  );
  expect(written.join()).toContain("function renderer");
  expect(written.join()).not.toMatch(/from "[^.]|parseReply/);
  await modules.check();
});

inBothLayouts("getting a draft, or a prompt that pins a draft tool, warns (%s)", async (layout) => {
  const modules = await generateModules(
    {
      "@acme/wip": { version: "draft" },
      "@acme/agent": { tools: [{ alias: "clock", ref: "@acme/clock", status: "DRAFT" }] },
    },
    { layout },
  );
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

test("no union has a member that another covers", async () => {
  const either = (...anyOf) => ({ anyOf });
  const fields = {
    tone: either({ enum: ["warm", 1] }, STRING),
    size: either({ const: 0 }, INTEGER),
    flag: either({ const: true }, { type: "boolean" }),
    day: either({ ...STRING, format: "date" }, STRING, { const: "today" }),
    gone: false,
  };
  const modules = await generateModules({
    "@acme/p": {
      files: { main: "Hi" },
      inputs: { main: object(fields, []) },
      outputSchema: object({ ...fields, next: { $ref: "#" } }, []),
      tools: [
        { alias: "clock", ref: "@acme/clock" },
        { alias: "stop", ref: "@acme/stop", output: false },
      ],
    },
  });
  expect(await modules.lint({ withTypes: true })).toEqual([]);
  await modules.check({
    "usage.ts": `import { type AcmeClockTool, getPrompt } from "./generated/prompts.js";
export const clocks: AcmeClockTool[] = [() => 1, () => Promise.resolve("noon")];
getPrompt("@acme/p").render("main", { tone: 1, day: new Date() });
getPrompt("@acme/p").render("main", { tone: 2 }); // wrong
`,
  });
});
