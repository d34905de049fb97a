// Imports many files in one run of the CLI, and renders what they became.

import { expect } from "vitest";
import { checkedRenderer } from "../../../src/render/renderer.js";
import { loadWholeSource, promptOf } from "../../../src/source/load.js";
import { Sandbox } from "../sandbox.js";

export async function importAll(files, paths = ["in"]) {
  const inside = Object.entries(files).map(([name, text]) => [`in/${name}`, text]);
  const project = new Sandbox(Object.fromEntries(inside));
  const { code, stdout, stderr } = await project.run([
    "import",
    ...paths,
    "--workspace",
    "acme",
    "--json",
  ]);
  expect(stderr).toBe("");
  const outcome = JSON.parse(stdout);
  expect(code).toBe(outcome.refused.length > 0 ? 1 : 0);
  const isFrom = (file) => (one) =>
    [one.from].flat().some((path) => path === file || path === `in/${file}`);
  const of = (file) => {
    const found = outcome.imported.find(isFrom(file));
    expect(
      found,
      `${JSON.stringify(outcome.refused.find(isFrom(file)))}\n${files[file]}`,
    ).toBeDefined();
    return found;
  };
  const source = (file) => loadWholeSource(project.path(of(file).folder));
  return {
    project,
    outcome,
    source,
    refusal: (file) => outcome.refused.find(isFrom(file)),
    warnings: (file) => of(file).warnings.map(({ message }) => message),
    read: (file, path = "files/main.mustache") => project.read(`${of(file).folder}/${path}`),
    async renderer(file, entrypoint = "main") {
      const prompt = promptOf(source(file));
      const preview = checkedRenderer(
        prompt,
        prompt.entrypoints.find(({ name }) => name === entrypoint),
      );
      return (values) => preview({ values, origin: "the test" });
    },
  };
}

function withoutBlankLines(text) {
  return text.trim() ? text.replace(/^\s*\n/, "").replace(/(?<=\S[ \t]*)\n\s*$/, "") : "";
}

/** Each message as its role and one text, with media written in. */
export function outline(messages) {
  const partText = (part) =>
    "text" in part ? withoutBlankLines(part.text) : `<media ${part.url ?? part.media.url}>`;
  return messages
    .map(({ role, content }) => [
      role === "model" ? "assistant" : role,
      withoutBlankLines(Array.isArray(content) ? content.map(partText).join("") : content),
    ])
    .filter(([, text]) => text);
}
