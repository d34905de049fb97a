import { spawn } from "node:child_process";
import { existsSync } from "node:fs";

export interface Measurement {
  /** Milliseconds for each run. */
  samples: number[];
  peakMegabytes?: number;
}

export interface Program {
  command: string[];
  cwd?: string;
  env?: Record<string, string>;
  /** Runs before each timing, and is not part of it. */
  prepare?: () => void;
}

export const BARE_NODE: Program = { command: [process.execPath, "-e", "0"] };

const TIME = "/usr/bin/time";

/** Asynchronous, so that a server in this process can answer. */
export function execute({
  command,
  cwd,
  env,
}: Program): Promise<{ stdout: string; stderr: string }> {
  const [file = "", ...parameters] = command;
  const child = spawn(file, parameters, {
    cwd,
    env: { PATH: process.env.PATH, HOME: cwd, SUFLEUR_ENDPOINT: "http://127.0.0.1:9/", ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text: string) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text: string) => (output.stderr += text));
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code) => {
      if (code === 0) resolve(output);
      else reject(new Error(`${command.join(" ")} failed:\n${output.stdout}${output.stderr}`));
    });
  });
}

/** One untimed run, which also warms the disk's cache. */
async function peakMegabytes(program: Program): Promise<number | undefined> {
  const canTell = process.platform === "linux" && existsSync(TIME);
  program.prepare?.();
  const { stderr } = await execute({
    ...program,
    command: [...(canTell ? [TIME, "-f", "\n%M"] : []), ...program.command],
  });
  return canTell ? Number(stderr.trim().split("\n").at(-1)) / 1024 : undefined;
}

/** Runs the programs in turn, round after round, so that a noisy moment hits them all. */
export async function sideBySide(
  programs: Record<string, Program | undefined>,
  rounds: number,
): Promise<Record<string, Measurement>> {
  const entries: [string, Program, Measurement][] = [];
  for (const [name, program] of Object.entries(programs)) {
    if (!program) continue;
    const peak = await peakMegabytes(program);
    entries.push([
      name,
      program,
      { samples: [], ...(peak !== undefined && { peakMegabytes: peak }) },
    ]);
  }
  for (let round = 0; round < rounds; round++) {
    for (const [, program, { samples }] of entries) {
      program.prepare?.();
      const start = performance.now();
      await execute(program);
      samples.push(performance.now() - start);
    }
  }
  return Object.fromEntries(entries.map(([name, , measurement]) => [name, measurement]));
}
