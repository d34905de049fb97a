import { expect, test } from "vitest";
import { parse } from "yaml";
import { bothOutputs, Modules } from "../support/modules.js";
import { hostedProject, manifestWith } from "../support/sandbox.js";
import { source } from "../support/sources.js";

const PYTHON = `from generated.prompts import PromptLike, get_prompt

def label(prompt: PromptLike) -> str:
    return " ".join([prompt.name, prompt.version, prompt.digest, prompt.render("main", {"x": 1})["prompt"]])

print(label(get_prompt("@prompt/like")), label(get_prompt("@t/local")), sep="\\n")
`;

const TYPESCRIPT = `import { type PromptLike, getPrompt } from "./generated/prompts.js";
declare const console: { log(text: string): void };
function label(prompt: PromptLike): string {
  return [prompt.name, prompt.version, prompt.digest, prompt.render("main", { x: 1 }).prompt].join(" ");
}
console.log([getPrompt("@prompt/like"), getPrompt("@t/local")].map(label).join("\\n"));
`;

test.each(["file", "dir"])("a prompt in a %s has a name, version and digest", async (layout) => {
  const manifest = manifestWith(["@prompt/like"], "*", bothOutputs("none", layout));
  const { project, registry } = await hostedProject({
    "sufleur.yaml": manifestWith(["@t/local"], "file:src", manifest),
    ...source("2.0.0", { main: "B{{x}}", other: "{{@role user}}Hi" }),
  });
  registry.publish("@prompt/like", { version: "1.2.3", files: { main: "A{{x}}" } });
  await project.ok("install");
  await project.ok("generate");
  const modules = new Modules(project);
  async function labels() {
    const text = await modules.python(PYTHON);
    expect(await modules.typescript(TYPESCRIPT)).toBe(text);
    return text.split("\n").map((line) => line.split(" "));
  }
  const [installed, local] = await labels();
  const [locked] = JSON.stringify(parse(project.read("sufleur-lock.yaml"))).match(
    /(?<="content_sha":")[^"]+/,
  );
  expect(installed).toEqual(["@prompt/like", "1.2.3", locked, "A1"]);
  expect(local).toEqual(["@t/local", "2.0.0", expect.stringMatching(/^sha256-\w{64}$/), "B1"]);
  await modules.check({
    "usage.py": `${PYTHON}label("@t/local")  # wrong\n`,
    "usage.ts": `${TYPESCRIPT}label("@t/local"); // wrong\n`,
  });

  project.write({ "src/files/main.mustache": "C{{x}}" });
  await project.ok("generate");
  const [same, edited] = await labels();
  expect(same).toEqual(installed);
  expect(edited[1]).toBe("2.0.0");
  expect(edited[2]).not.toBe(local[2]);
});
