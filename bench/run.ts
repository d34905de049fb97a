// Prints the table of `docs/performance.md`. Name groups to run only those.

import { cpus } from "node:os";
import { venvTool } from "../scripts/paths.js";
import { outputOf } from "../scripts/run.js";
import { coldInstall, everyday, scale } from "./commands.js";
import { calls, checkers, importing } from "./generated-code.js";
import { packageCheckers, packageImport } from "./package-layout.js";
import { server } from "./projects.js";
import { printHeader } from "./report.js";
import { sourceFolders } from "./source-folders.js";

const GROUPS: Record<string, () => Promise<void>> = {
  calls,
  importing,
  packageImport,
  coldInstall,
  everyday,
  scale,
  sourceFolders,
  checkers,
  packageCheckers,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);

console.log(
  `${cpus().length} × ${cpus()[0]?.model ?? ""}, Node ${process.versions.node}, ${outputOf(venvTool("python"), ["--version"])}\n`,
);
printHeader();
for (const name of chosen) {
  const group = GROUPS[name];
  if (!group) throw new Error(`the groups are ${Object.keys(GROUPS).join(", ")}`);
  await group();
}
server.close();
