// Projects to measure, installed from a stand-in registry on loopback.

import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { CLI, ROOT } from "../scripts/paths.js";
import { serve } from "../test/support/servers.js";
import { type PromptSpec, StandIn } from "../test/support/stand-in.js";
import { execute, type Program } from "./measure.js";
import { REVIEW } from "./workloads.js";

export const registry = new StandIn();

export const server = await serve(registry.handle);

const FOLDER = mkdtempSync(join(tmpdir(), "sufleur-bench-"));
symlinkSync(join(ROOT, "node_modules"), join(FOLDER, "node_modules"));
process.on("exit", () => {
  rmSync(FOLDER, { recursive: true });
});

export function manyPrompts(count: number): Record<string, PromptSpec> {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`@bench/p${index}`, REVIEW]),
  );
}

export class BenchProject {
  readonly cwd = mkdtempSync(join(FOLDER, "project-"));
  private readonly cli: string[];

  constructor(
    prompts: Record<string, PromptSpec>,
    language: "python" | "typescript",
    cli: string[],
  ) {
    this.cli = cli;
    for (const [key, spec] of Object.entries(prompts)) registry.publish(key, spec);
    const entries = Object.keys(prompts).map((key) => `  '${key}': ^1.0.0\n`);
    const file = `generated/prompts.${language === "python" ? "py" : "ts"}`;
    this.write(
      "sufleur.yaml",
      `prompts:\n${entries.join("")}output:\n  language: ${language}\n  file: ${file}\n`,
    );
  }

  write(name: string, text: string): void {
    mkdirSync(dirname(join(this.cwd, name)), { recursive: true });
    writeFileSync(join(this.cwd, name), text);
  }

  /** `removed` names what to delete before each run. */
  program(command: string[], ...removed: string[]): Program {
    const prepare = (): void => {
      for (const name of removed) rmSync(join(this.cwd, name), { recursive: true, force: true });
    };
    return { command, cwd: this.cwd, env: { SUFLEUR_ENDPOINT: server.url }, prepare };
  }

  run(subcommand: string, ...removed: string[]): Program {
    return this.program([...this.cli, subcommand], ...removed);
  }
}

export async function generatedProject(
  prompts: Record<string, PromptSpec>,
  language: "python" | "typescript" = "python",
  cli = [process.execPath, CLI],
): Promise<BenchProject> {
  const project = new BenchProject(prompts, language, cli);
  for (const subcommand of ["install", "generate"]) await execute(project.run(subcommand));
  return project;
}

/** The same project for the Go CLI, where `SUFLEUR_GO_CLI` names it. */
export async function goProject(
  prompts: Record<string, PromptSpec>,
): Promise<BenchProject | undefined> {
  const { SUFLEUR_GO_CLI: cli } = process.env;
  return cli ? generatedProject(prompts, "python", [cli]) : undefined;
}
