import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "../paths.js";
import { outputOf, run } from "../run.js";
import { executableName, NODE_VERSION, type Platform } from "./platforms.js";

const FOLDER = join(CACHE, "runtimes");

export function sha256(path: string): string {
  return createHash("sha256").update(readFileSync(path)).digest("hex");
}

/** The folder of a platform's Node package, fetched and verified on first use. */
export function runtimeFolder({ runtime, sha256: pinned }: Platform): string {
  const folder = join(FOLDER, `${runtime}-${NODE_VERSION}`);
  if (existsSync(folder)) return folder;
  const [tarball, unpacking] = [`${folder}.tgz`, `${folder}.unpacking`];
  mkdirSync(unpacking, { recursive: true });
  if (!existsSync(tarball))
    outputOf("npm", ["pack", "--silent", `${runtime}@${NODE_VERSION}`], { cwd: FOLDER });
  const isPinned = sha256(tarball) === pinned;
  if (isPinned) run("tar", ["-xzf", tarball, "-C", unpacking, "--strip-components=1"]);
  rmSync(tarball);
  if (!isPinned) throw new Error(`${runtime}@${NODE_VERSION} does not have its pinned checksum`);
  renameSync(unpacking, folder);
  return folder;
}

export function nodeBinary(platform: Platform): string {
  return join(runtimeFolder(platform), "bin", executableName(platform, "node"));
}
