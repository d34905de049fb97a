import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../scripts/paths.js";
import { Modules } from "./support/modules.js";
import { Sandbox } from "./support/sandbox.js";

function exampleProject() {
  const project = new Sandbox();
  cpSync(join(ROOT, "examples"), project.dir, {
    recursive: true,
    filter: (path) => !/\.sufleur|__pycache__/.test(path),
  });
  return project;
}

test("the example's registry and modules are what its sources give", async () => {
  const project = exampleProject();
  const committed = project.snapshot();
  project.remove("registry").remove("generated");
  for (const name of readdirSync(project.path("prompts")))
    await project.ok(`publish prompts/${name} --registry registry`);
  for (const args of ["install --frozen", "generate"]) await project.ok(args);
  expect(project.remove(".sufleur").snapshot()).toEqual(committed);
});

const ANSWER = '{"reply": "It arrives on 4 January.", "escalate": false}';

/** What each API answers: a tool call first, and then the final reply. */
const REPLIES = {
  openai: (isFirst) => {
    const call = {
      id: "1",
      type: "function",
      function: { name: "findOrder", arguments: '{"number": "A-1042"}' },
    };
    return {
      choices: [
        {
          index: 0,
          message: {
            role: "assistant",
            ...(isFirst ? { tool_calls: [call] } : { content: ANSWER }),
          },
        },
      ],
    };
  },
  anthropic: (isFirst) => ({
    type: "message",
    role: "assistant",
    content: [
      isFirst
        ? { type: "tool_use", id: "1", name: "findOrder", input: { number: "A-1042" } }
        : { type: "text", text: ANSWER },
    ],
  }),
};

const system = expect.stringContaining("You are talking to Ada.");
const question = { role: "user", content: "Where is order A-1042?" };
const result = '{"status":"shipped","arrives":"2027-01-04"}';
const [tool, output] = [["number"], ["reply", "escalate"]].map((required) => ({
  type: "object",
  required,
}));

const LAST_REQUESTS = {
  openai: {
    messages: [
      { role: "system", content: system },
      question,
      { role: "assistant" },
      { role: "tool", tool_call_id: "1", content: result },
    ],
    tools: [{ type: "function", function: { name: "findOrder", parameters: tool } }],
    response_format: { type: "json_schema", json_schema: { schema: output } },
  },
  anthropic: {
    system,
    messages: [
      question,
      { role: "assistant" },
      { role: "user", content: [{ type: "tool_result", tool_use_id: "1", content: result }] },
    ],
    tools: [{ name: "findOrder", input_schema: tool }],
    output_config: { format: { type: "json_schema", schema: output } },
  },
};

test.each(["openai", "anthropic"])(
  "the %s examples hold a whole conversation through the real SDKs",
  async (sdk) => {
    const project = exampleProject();
    const requests = [];
    const { url } = await project.useServer((_, response, body) => {
      const isFirst = requests.push(JSON.parse(body)) % 2 === 1;
      response
        .writeHead(200, { "content-type": "application/json" })
        .end(JSON.stringify(REPLIES[sdk](isFirst)));
    });
    Object.assign(project.env, {
      OPENAI_BASE_URL: url,
      OPENAI_API_KEY: "none",
      ANTHROPIC_BASE_URL: url,
      ANTHROPIC_API_KEY: "none",
    });
    const modules = new Modules(project);
    const programs = {
      python: project.read(`support_${sdk}.py`),
      typescript: project.read(`support-${sdk}.ts`),
    };
    for (const [language, program] of Object.entries(programs)) {
      expect(program).not.toMatch(/\bcast\(|type: ignore|(?<!\*) as [a-zA-Z]/);
      expect(await modules[language](program)).toBe("It arrives on 4 January.\n");
      expect(requests.at(-1)).toMatchObject(LAST_REQUESTS[sdk]);
    }
    expect(requests[0]).toEqual(requests[2]);
  },
);
