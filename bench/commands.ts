// The speed of the CLI itself.

import { deepStrictEqual } from "node:assert";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { executablePath } from "../scripts/packaging/executables.js";
import { hostPlatform } from "../scripts/packaging/platforms.js";
import { nodeBinary } from "../scripts/packaging/runtimes.js";
import { BARE_NODE, execute, sideBySide } from "./measure.js";
import {
  type BenchProject,
  generatedProject,
  goProject,
  manyPrompts,
  registry,
} from "./projects.js";
import { printRow } from "./report.js";
import { REVIEW } from "./workloads.js";

/** Sends the least that resolves each prompt, one request after another. */
const IN_TURN = `(async () => {
  for (let index = 0; index < 100; index++) {
    const query = '{ prompt(promptName: "p' + index + '") { version(constraint: "^1.0.0") { version files { content } } } }';
    const reply = await fetch(process.env.SUFLEUR_ENDPOINT, { method: "POST", headers: { "x-workspace": "bench" }, body: JSON.stringify({ query }) });
    console.log((await reply.json()).data.prompt.version.version);
  }
})()`;

function locked({ cwd }: BenchProject, field: string): string[] {
  return (
    readFileSync(join(cwd, "sufleur-lock.yaml"), "utf8").match(
      new RegExp(`(?<= ${field}: ).*`, "g"),
    ) ?? []
  );
}

export async function coldInstall(): Promise<void> {
  const [ours, go] = [await generatedProject(manyPrompts(100)), await goProject(manyPrompts(100))];
  const inTurn = ours.program([process.execPath, "-e", IN_TURN]);
  deepStrictEqual((await execute(inTurn)).stdout.trim().split("\n"), locked(ours, "version"));
  if (go) deepStrictEqual(locked(go, "integrity_sha"), locked(ours, "integrity_sha"));
  const cold = ["install", ".sufleur", "sufleur-lock.yaml"] as const;
  registry.latencyMs = 50;
  const measurements = await sideBySide(
    { sufleur: ours.run(...cold), "in turn": inTurn, "Go CLI": go?.run(...cold) },
    5,
  );
  registry.latencyMs = registry.requests.length = 0;
  ours.run(...cold).prepare?.();
  await execute(ours.run(...cold));
  printRow(
    `Cold install of 100 prompts, in ${registry.requests.length} requests of 50 ms`,
    measurements,
    { faster: 8 },
  );
}

export async function everyday(): Promise<void> {
  const [ours, go] = [await generatedProject(manyPrompts(20)), await goProject(manyPrompts(20))];
  for (const [subcommand, most] of [
    ["install", 2.5],
    ["generate", 3.5],
  ] as const) {
    const programs = {
      sufleur: ours.run(subcommand, "generated"),
      "`node -e 0`": BARE_NODE,
      "Go CLI": go?.run(subcommand, "generated"),
    };
    printRow(`Warm ${subcommand} of 20 prompts`, await sideBySide(programs, 61), { most });
  }
  const binary = executablePath(hostPlatform());
  if (!existsSync(binary)) return;
  const programs = {
    sufleur: { command: [binary, "--version"] },
    "its Node's `-e 0`": { command: [nodeBinary(hostPlatform()), "-e", "0"] },
  };
  printRow("`--version` of the executable", await sideBySide(programs, 41), { most: 1.25 });
}

export async function scale(): Promise<void> {
  const generate = (
    project: BenchProject | undefined,
  ): ReturnType<BenchProject["run"]> | undefined =>
    project?.run("generate", "generated", ".sufleur/generate");
  const thousand = generate(await generatedProject(manyPrompts(1000)));
  const programs = {
    sufleur: thousand,
    "`node -e 0`": BARE_NODE,
    "Go CLI": generate(await goProject(manyPrompts(1000))),
  };
  printRow("Generate 1,000 prompts", await sideBySide(programs, 9), { most: 25 });
  printRow(
    "Generate 1,000 prompts",
    await sideBySide(
      { sufleur: thousand, "a tenth": generate(await generatedProject(manyPrompts(100))) },
      9,
    ),
    { most: 12 },
  );
  const sized = async (copies: number): Promise<BenchProject> =>
    generatedProject({
      [`@bench/long${copies}`]: {
        files: { ...REVIEW.files, main: REVIEW.files.main.repeat(copies) },
      },
    });
  printRow(
    "Generate a 2 MB template",
    await sideBySide(
      { sufleur: generate(await sized(2400)), "a tenth": generate(await sized(240)) },
      9,
    ),
    { most: 12 },
  );
}
