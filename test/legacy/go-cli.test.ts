// Switching from the Go CLI and back. It runs as a black box, against the stand-in on loopback.

import { expect } from "vitest";
import { cases, GO_CLI, INTEGER, object, STRING, testWithGoCli } from "../support/data.js";
import { Modules } from "../support/modules.js";
import { hostedProject, manifestWith, succeeded } from "../support/sandbox.js";
import { StandIn } from "../support/stand-in.js";

const OUTPUTS = { python: "prompts.py", typescript: "prompts.ts" };

async function setUp(language = "python") {
  const registry = new StandIn();
  const odd = cases("integrity")[2].prompt;
  registry
    .publish("@acme/odd", { description: odd.description, files: { main: odd.files[0].content } })
    .publish("@acme/wip", { version: "draft" });
  registry.publish("@acme/code-review", {
    version: "1.2.0",
    description: "Reviews <code> & more",
    files: {
      userPrompt: "Review {{diff}}{{@type string}}:\n{{#rules}}\n- {{name}}\n{{/rules}}\n{{>end}}",
      _end: "Thanks.",
    },
    inputs: {
      userPrompt: object(
        {
          diff: STRING,
          rules: { type: "array", items: object({ name: STRING }) },
          n: { ...INTEGER, maximum: 1e21 },
        },
        ["diff"],
      ),
    },
    outputSchema: object({ score: INTEGER, note: STRING }, ["score"]),
    metadata: { owner: { type: "string", value: "tools" } },
    modelConfig: { provider: "ANTHROPIC", model: "m", parameters: { temperature: 0.5 } },
    tools: [
      {
        alias: "webSearch",
        ref: "@acme/web-search",
        description: "Search.",
        input: object({ q: STRING }),
        output: object({ hits: INTEGER }),
      },
    ],
  });
  const { project } = await hostedProject(
    {
      "sufleur.yaml": `prompts: {}\noutput:\n  language: ${language}\n  file: ./generated/${OUTPUTS[language]}\n`,
    },
    registry,
  );
  project.env.HOME = project.dir;
  const go = async (args) => succeeded(await project.exec(GO_CLI, args.split(" ")).done);
  return { project, registry, tools: { go, sufleur: (args) => project.ok(args) } };
}

const ADDS = [
  "add @acme/code-review ^1.0.0",
  "add @acme/code-review ~1.2.0 --alias old",
  "add @acme/odd",
  "add @acme/wip draft",
];

for (const [writer, reader] of [
  ["go", "sufleur"],
  ["sufleur", "go"],
]) {
  testWithGoCli(`${reader} accepts the lockfile of ${writer} under --frozen`, async () => {
    const { project, tools } = await setUp();
    for (const args of [...ADDS, "generate"]) await tools[writer](args);
    const lock = project.read("sufleur-lock.yaml");
    for (const args of ["install --frozen", "generate"]) await tools[reader](args);
    // The Go CLI rewrites the lockfile even under --frozen, with new times and no unknown keys.
    const comparable = (text) =>
      reader === "go" ? text.replace(/ +(content_sha|resolved_at).*\n/g, "") : text;
    expect(comparable(project.read("sufleur-lock.yaml"))).toBe(comparable(lock));
    await tools[writer]("install --frozen");
  });
}

testWithGoCli("both write a lockfile's entries in the same order", async () => {
  const { project, registry, tools } = await setUp();
  const names =
    "a a2 a10 a02 a1 a1b a1-b a100 a19 a-b a_c a.d ab aB Z 2fa 10x gpt-4.1 gpt-4o gpt-40";
  const keys = names.split(" ").map((name) => `@acme/${name}`);
  for (const key of keys) registry.publish(key);
  const orders = [];
  for (const tool of [tools.go, tools.sufleur]) {
    project.write({ "sufleur.yaml": manifestWith(keys) });
    await tool("install");
    orders.push(project.read("sufleur-lock.yaml").match(/@acme.*(?=')/g));
    project.remove("sufleur-lock.yaml");
  }
  expect(orders[0]).toHaveLength(keys.length);
  expect(orders[1]).toEqual(orders[0]);
});

const PROGRAMS = {
  python: `import json
from generated.prompts import AcmeCodeReview_UserPromptInput, AcmeCodeReviewOutput, AcmeCodeReviewTools, AcmeWebSearchTool, AcmeWebSearchToolInput, AcmeWebSearchToolOutput, ParseFailure, PromptName, PromptOutput, ToolExecutionError, get_prompt
review = get_prompt(prompt_name="@acme/code-review")
def search(input):
    assert isinstance(input, AcmeWebSearchToolInput)
    if not input.q: raise ToolExecutionError("empty")
    return {"hits": 1}
parsed = review.parse_output('\`\`\`json\\n{"score": "3", "note": null}\\n\`\`\`')
assert isinstance(parsed["data"], AcmeCodeReviewOutput)
found, failed = (review.dispatch_tool("webSearch", {"q": q}, {"webSearch": search}) for q in ("x", ""))
print(json.dumps([
    review.render("userPrompt", {"diff": "d", "rules": [{"name": "a"}]}), parsed["data"].model_dump(),
    [review.parse_output(raw)["code"] for raw in ("no", "{}", "\`\`\`json\\nno\\n\`\`\`")],
    [review.metadata[key] for key in ("owner", "version", "modelConfig", "outputSchema")],
    review.tool_defs(), json.loads(found["content"]), failed["code"],
]))`,
  typescript: `import { AcmeCodeReviewOutputSchema, AcmeWebSearchToolInputSchema, getPrompt } from "./generated/prompts.js";
const review = getPrompt("@acme/code-review");
const found = await review.dispatchTool("webSearch", AcmeWebSearchToolInputSchema.parse({ q: "x" }), { webSearch: () => ({ hits: 1 }) });
console.log(JSON.stringify([
  review.render("userPrompt", { diff: "d", rules: [{ name: "a" }] }), review.parseOutput('Here: {"score": 3}').data,
  ["no", "{}"].map((raw) => review.parseOutput(raw).code), AcmeCodeReviewOutputSchema.parse({ score: 1 }), review.metadata, review.toolDefs(), found,
]));`,
};

for (const [language, program] of Object.entries(PROGRAMS)) {
  testWithGoCli(
    `a ${language} program written against the Go CLI's module gives the same with ours`,
    async () => {
      const { project, tools } = await setUp(language);
      const modules = new Modules(project);
      const results = [];
      for (const tool of [tools.go, tools.sufleur]) {
        for (const args of [`${ADDS[0]} --force`, "generate"]) await tool(args);
        results.push(JSON.parse(await modules[language](program)));
      }
      expect(results[0][0]).toEqual({ prompt: "Review d:\n- a\nThanks." });
      expect(results[1]).toEqual(results[0]);
    },
  );
}
