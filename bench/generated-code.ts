// The speed of generated modules, and of type checkers on them.

import { strictEqual } from "node:assert";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT, venvTool } from "../scripts/paths.js";
import { execute, type Measurement, type Program, sideBySide } from "./measure.js";
import { generatedProject, goProject, manyPrompts } from "./projects.js";
import { printRow, type Target } from "./report.js";
import { REVIEW, TOTALS, WORKLOADS } from "./workloads.js";

async function measureCalls(
  language: "python" | "typescript",
): Promise<Record<string, Record<string, Measurement>>> {
  const querychat = WORKLOADS.querychat && { "@bench/querychat": { files: WORKLOADS.querychat } };
  const project = await generatedProject(
    { "@bench/review": REVIEW, "@bench/totals": TOTALS, ...querychat },
    language,
  );
  appendFileSync(join(project.cwd, "sufleur.yaml"), "  streaming: true\n  apis: [anthropic]\n");
  await execute(project.run("generate"));
  project.write("workloads.json", JSON.stringify(WORKLOADS));
  if (language === "typescript") {
    const entryPoints = {
      prompts: join(project.cwd, "generated/prompts.ts"),
      calls: join(ROOT, "bench/calls.ts"),
    };
    await build({
      entryPoints,
      outdir: project.cwd,
      outExtension: { ".js": ".mjs" },
      bundle: true,
      format: "esm",
      platform: "node",
      packages: "external",
    });
  }
  const command =
    language === "python"
      ? [venvTool("python"), join(ROOT, "bench/calls.py")]
      : [process.execPath, "calls.mjs"];
  return JSON.parse((await execute(project.program(command))).stdout) as Record<
    string,
    Record<string, Measurement>
  >;
}

export async function calls(): Promise<void> {
  for (const [language, title, faster] of [
    ["python", "Python", 15],
    ["typescript", "TypeScript", 5],
  ] as const) {
    const rows: Record<string, [string, Target]> = {
      render: ["render, 2 kB prompt", { faster }],
      querychat: ["render, querychat", { faster }],
      parse: ["parse, clean 1 kB reply", { most: 4 }],
      lists: ["render, 10,000 list items", { most: 12 }],
      replies: ["parse, 1 MB reply that needs repair", { most: 12 }],
      unclosed: ["parse, 1 MB reply that never closes", { most: 12 }],
      stream: ["stream, 100 kB reply", { faster: language === "python" ? 15 : 100 }],
      streams: ["stream, 100 kB reply", { most: 12 }],
      maps: ["stream from an API, map of 4,000 keys", { most: 12 }],
    };
    for (const [row, measurements] of Object.entries(await measureCalls(language))) {
      const [work, target] = rows[row] ?? [row, undefined];
      printRow(`${title} ${work}`, measurements, target);
    }
  }
}

const REPLY = JSON.stringify('{"verdict": "approve", "summary": "Fine.", "issues": []}');

export const USE_ONE = `from generated.prompts import get_prompt
print(get_prompt("@bench/p7").parse_output(${REPLY})["data"].verdict)`;

export const ONE_MODEL = `from pydantic import BaseModel
class Review(BaseModel):
    verdict: str
    summary: str
    issues: list[dict[str, str]]
print(Review.model_validate_json(${REPLY}).verdict)`;

export async function importing(): Promise<void> {
  const [ours, go] = [await generatedProject(manyPrompts(200)), await goProject(manyPrompts(200))];
  const python = [venvTool("python"), "-c"];
  const programs = {
    sufleur: ours.program([...python, USE_ONE]),
    "one model": ours.program([...python, ONE_MODEL]),
    "Go CLI's module": go?.program([...python, USE_ONE]),
  };
  for (const program of Object.values(programs))
    if (program) strictEqual((await execute(program)).stdout, "approve\n");
  // A single file builds every model, so the target is the package's.
  printRow(
    "Import one file of 200 prompts, and use one",
    await sideBySide(programs, 41),
    undefined,
  );
}

const tool = (name: string): string => join(ROOT, "node_modules/.bin", name);

export const PYRIGHT = [tool("pyright"), "--pythonpath", venvTool("python")];

export const TSC = [
  tool("tsc"),
  ..."--noEmit --strict --skipLibCheck --target es2022 --module preserve --types zod".split(" "),
];

async function checkersOn(count: number): Promise<Record<string, Program>> {
  const [python, typescript] = [
    await generatedProject(manyPrompts(count)),
    await generatedProject(manyPrompts(count), "typescript"),
  ];
  return {
    mypy: python.program([venvTool("mypy"), "--strict", "generated/prompts.py"], ".mypy_cache"),
    pyright: python.program([...PYRIGHT, "generated/prompts.py"]),
    tsc: typescript.program([...TSC, "generated/prompts.ts"]),
  };
}

export async function checkers(): Promise<void> {
  const [small, middle, large] = [
    await checkersOn(20),
    await checkersOn(200),
    // Pyright refuses one file of 400 as too complex: see `docs/limits.md`.
    await checkersOn(350),
  ];
  for (const name of Object.keys(middle)) {
    const programs = {
      sufleur: middle[name],
      "20 prompts": small[name],
      "350 prompts": large[name],
    };
    printRow(`${name} on 200 prompts, no cache`, await sideBySide(programs, 3), { most: 12 });
  }
}
