// The main job, on a new project beside the example registry.

import { cpSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CLI, ROOT, venvTool } from "./paths.js";
import { run } from "./run.js";

const cwd = join(ROOT, "dist/demo");
rmSync(cwd, { recursive: true, force: true });
mkdirSync(cwd, { recursive: true });
for (const name of ["registry", "review.py"])
  cpSync(join(ROOT, "examples", name), join(cwd, name), { recursive: true });

function sufleur(...parameters: string[]): void {
  console.log(`\n$ sufleur ${parameters.join(" ")}`);
  run(process.execPath, [CLI, ...parameters], { cwd });
}

sufleur("init", "--workspace", "acme", "--registry", "./registry");
sufleur("add", "@acme/code-review", "^1.0.0");
sufleur("generate");
console.log("\n$ python review.py");
run(venvTool("python"), ["review.py"], { cwd });
console.log("\nThe project is in dist/demo.");
