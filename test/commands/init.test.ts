import { expect, test } from "vitest";
import { Sandbox } from "../support/sandbox.js";

test("init takes its defaults from the project, and never overwrites", async () => {
  const project = new Sandbox({
    "package.json": "{}",
    "src/index.ts": "",
    ".gitignore": "dist\r\n.env",
  });
  await project.ok("init --workspace my-ws");
  expect(project.read("sufleur.yaml")).toBe(
    "api_keys:\n  my-ws: ${MY_WS_API_KEY}\n\nprompts: {}\n\noutput:\n  language: typescript\n  file: ./src/generated/prompts.ts\n",
  );
  expect(project.read(".gitignore")).toBe("dist\r\n.env\r\n.sufleur/\r\n");
  expect(await project.fails("init --yes")).toContain("already exists");
  const bare = new Sandbox();
  await bare.ok("init");
  expect(bare.snapshot()).toEqual({
    ".gitignore": ".sufleur/\n",
    "sufleur.yaml": "prompts: {}\n\noutput:\n  language: python\n  file: ./generated/prompts.py\n",
  });
});

test("init lists every model API that it is given, and refuses an unknown one", async () => {
  const project = new Sandbox();
  expect(await project.fails("init --apis openai", { code: 2 })).toContain("`openai-chat`");
  expect(project.snapshot()).toEqual({});
  await project.ok("init --apis openai-chat,Gemini --apis anthropic");
  expect(project.read("sufleur.yaml")).toContain(
    "  apis:\n    - anthropic\n    - gemini\n    - openai-chat\n",
  );
});

test("init takes the language from any of its extensions", async () => {
  const project = new Sandbox();
  expect(await project.fails("init --output p.mjs", { code: 2 })).toContain("name it `p.ts`");
  await project.ok("init --output p.mts");
  expect(project.read("sufleur.yaml")).toContain("language: typescript");
  await project.ok("generate --strict");
});
