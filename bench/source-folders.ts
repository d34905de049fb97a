// What `generate` costs in a repository of source folders, by how much has changed.

import { match } from "node:assert";
import { CLI } from "../scripts/paths.js";
import { BARE_NODE, execute, type Program, sideBySide } from "./measure.js";
import { BenchProject } from "./projects.js";
import { printRow } from "./report.js";
import { REVIEW } from "./workloads.js";

const COUNT = 300;

/** Each prompt has a text of its own, and its inputs are inferred. */
function repository(): BenchProject {
  const project = new BenchProject({}, "python", [process.execPath, CLI]);
  const names = Array.from({ length: COUNT }, (_, index) => `p${index}`);
  for (const name of names) {
    project.write(`prompts/${name}/prompt.yaml`, `name: '@bench/${name}'\nversion: 1.0.0\n`);
    project.write(
      `prompts/${name}/output-schema.json`,
      JSON.stringify(REVIEW.outputSchema, null, 2),
    );
    for (const [file, text] of Object.entries(REVIEW.files))
      project.write(
        `prompts/${name}/files/${file.replace(/^_/, "")}.mustache`,
        `Text of ${name}.\n${text}`,
      );
  }
  const entries = names.map((name) => `  '@bench/${name}': file:./prompts/${name}\n`);
  const output = "output:\n  language: python\n  dir: generated/prompts\n  apis: [openai-chat]\n";
  project.write("sufleur.yaml", `prompts:\n${entries.join("")}${output}`);
  return project;
}

export async function sourceFolders(): Promise<void> {
  const project = repository();
  await execute(project.program([process.execPath, CLI, "generate", "--strict"]));
  let edits = 0;
  const edit = (): void => {
    project.write("prompts/p7/files/main.mustache", `Edit ${++edits}.\n${REVIEW.files.main}`);
  };
  const rows: [change: string, Program, said: RegExp, most: number][] = [
    ["nothing changed", project.run("generate"), /is up to date/, 8],
    ["one template edited", { ...project.run("generate"), prepare: edit }, /Generated/, 12],
    ["cold", project.run("generate", "generated", ".sufleur"), /Generated/, 55],
  ];
  for (const [change, sufleur, said, most] of rows) {
    sufleur.prepare?.();
    match((await execute(sufleur)).stderr, said);
    const measurements = await sideBySide({ sufleur, "`node -e 0`": BARE_NODE }, 11);
    printRow(`Generate a package from ${COUNT} source folders, ${change}`, measurements, { most });
  }
}
