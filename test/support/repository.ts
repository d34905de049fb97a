import { resolve } from "node:path";
import { checkSource } from "../../src/check/source.js";
import { loadSource } from "../../src/source/load.js";
import { MANIFEST, Sandbox } from "./sandbox.js";
import { FOLDER_REGISTRY } from "./sources.js";

/** The files of `prompts/<name>`. */
export function prompt(
  name,
  main = "Hi {{name}}",
  { version = "1.0.0", yaml = "", ...others } = {},
) {
  const files = {
    "prompt.yaml": `name: '@acme/${name}'\nversion: ${version}\n${yaml}`,
    "files/main.mustache": main,
    ...others,
  };
  return Object.fromEntries(
    Object.entries(files).map(([path, text]) => [`prompts/${name}/${path}`, text]),
  );
}

export function repository(...files) {
  return new Sandbox(Object.assign({ "sufleur.yaml": FOLDER_REGISTRY + MANIFEST }, ...files));
}

export function published(project, name) {
  return Object.keys(JSON.parse(project.read(`registry/acme/${name}/index.json`)).versions);
}

/** Checks `prompts/p` in this process. */
export async function checked(project) {
  const source = loadSource(project.path("prompts/p"));
  const problems = await checkSource(source);
  const found = problems.map(
    ({
      severity,
      rule,
      location: {
        file,
        start: { line },
      },
    }) => {
      const path = resolve(file)
        .slice(project.dir.length + 1)
        .replace("prompts/p/", "");
      return `${path}:${line} ${severity} ${rule}`;
    },
  );
  return { content: source.content, problems, found };
}
