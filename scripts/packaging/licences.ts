import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../paths.js";
import { hostPlatform, NODE_VERSION } from "./platforms.js";
import { runtimeFolder } from "./runtimes.js";

export const LICENCES_NAME = "THIRD-PARTY-LICENSES.txt";

function notice(title: string, folder: string): string {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file === undefined) throw new Error(`${title} has no licence file`);
  return `${"=".repeat(80)}\n${title}\n${"=".repeat(80)}\n\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
}

/** The licences of Node, and of each package that one of the bundled files came from. */
export function thirdPartyLicences(sources: readonly string[]): string {
  const folders = new Set(
    sources.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = Array.from(folders)
    .sort()
    .map((folder) => {
      const { name, version } = JSON.parse(
        readFileSync(join(ROOT, folder, "package.json"), "utf8"),
      ) as { name: string; version: string };
      return notice(`${name} ${version}`, join(ROOT, folder));
    });
  return [...notices, notice(`Node.js ${NODE_VERSION}`, runtimeFolder(hostPlatform()))].join("\n");
}
