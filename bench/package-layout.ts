// What a program pays for the prompts of a package that it does not use.

import { deepStrictEqual, strictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { CLI, venvTool } from "../scripts/paths.js";
import type { PromptSpec } from "../test/support/stand-in.js";
import { ONE_MODEL, PYRIGHT, TSC, USE_ONE } from "./generated-code.js";
import { execute, type Program, sideBySide } from "./measure.js";
import { BenchProject, manyPrompts } from "./projects.js";
import { printRow } from "./report.js";
import { REVIEW, WORKLOADS } from "./workloads.js";

async function generatedPackage(
  prompts: Record<string, PromptSpec>,
  language: "python" | "typescript",
  apis: string[] = [],
): Promise<BenchProject> {
  const project = new BenchProject(prompts, language, [process.execPath, CLI]);
  const manifest = readFileSync(join(project.cwd, "sufleur.yaml"), "utf8");
  const output = `dir: generated/prompts\n  apis: [${apis.join()}]`;
  project.write("sufleur.yaml", manifest.replace(/file: .*/, output));
  for (const subcommand of ["install", "generate"]) await execute(project.run(subcommand));
  return project;
}

export async function packageImport(): Promise<void> {
  const prompts = Object.keys(manyPrompts(300)).map((key) => {
    const outputSchema = {
      ...(REVIEW.outputSchema as object),
      description: `The answer of ${key}`,
    };
    return [key, { ...REVIEW, outputSchema }] as const;
  });
  const project = await generatedPackage(Object.fromEntries(prompts), "python", ["openai-chat"]);
  const python = [venvTool("python"), "-c"];
  const programs = {
    sufleur: project.program([...python, USE_ONE]),
    "one model": project.program([...python, ONE_MODEL]),
  };
  for (const program of Object.values(programs))
    strictEqual((await execute(program)).stdout, "approve\n");
  const measurements = await sideBySide(programs, 41);
  const work = "Import a package of 300 prompts with one API, and use one";
  printRow(work, measurements, { most: 1.25 });
}

const CALL = `prompt.render("main", ${JSON.stringify({ ...WORKLOADS.review.input, strict: undefined })})`;

/** A package whose prompts each have a text of their own, and a program that uses one. */
async function programOn(count: number, language: "python" | "typescript"): Promise<BenchProject> {
  const prompts = Object.keys(manyPrompts(count)).map((key) => {
    const files = { ...REVIEW.files, main: `Text of ${key}.\n${REVIEW.files.main}` };
    return [key, { ...REVIEW, files }] as const;
  });
  const project = await generatedPackage(Object.fromEntries(prompts), language);
  if (language === "python")
    project.write("use.py", `from generated.prompts.bench.p7 import prompt\n${CALL}\n`);
  else
    project.write(
      "use.ts",
      `import { prompt } from "./generated/prompts/bench/p7.js";\n${CALL};\n`,
    );
  return project;
}

async function printBundleRow({ cwd }: BenchProject): Promise<void> {
  const { outputFiles } = await build({
    entryPoints: [join(cwd, "use.ts")],
    bundle: true,
    minify: true,
    packages: "external",
    write: false,
  });
  const bundle = outputFiles.map(({ text }) => text).join("");
  deepStrictEqual(bundle.match(/Text of \S+/g), ["Text of @bench/p7."]);
  const size = `${(bundle.length / 1000).toFixed(1)} kB, without zod`;
  console.log(`| esbuild's bundle of that program | ${size} | | | No other prompt's text: met | |`);
}

export async function packageCheckers(): Promise<void> {
  for (const [name, language, command] of [
    ["pyright", "python", [...PYRIGHT, "use.py"]],
    ["tsc", "typescript", [...TSC, "use.ts"]],
  ] as const) {
    const [large, small] = [await programOn(400, language), await programOn(20, language)];
    const programs: Record<string, Program> = {
      sufleur: large.program([...command]),
      "of 20": small.program([...command]),
    };
    const work = `${name} on a program that imports one prompt's file, of 400`;
    printRow(work, await sideBySide(programs, 5), { most: 1.5 });
    if (language === "typescript") await printBundleRow(large);
  }
}
