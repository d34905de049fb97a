// Lock libraries wait out a timer after a holder is killed, and two waiters can then both take
// over. Here each process announces itself with a file of its own, and goes ahead only when it
// sees no other live one.

import { readdirSync, rmSync, utimes, writeFileSync } from "node:fs";
import { join } from "node:path";
import { code, errorCode, SufleurError } from "./errors.js";
import { fileError } from "./file-errors.js";
import { isAbandoned, ownedName } from "./owned-files.js";
import { displayPath } from "./paths.js";

const PREFIX = ".sufleur-busy";
const HEARTBEAT_MS = 2_000;
const SILENCE_MS = 30_000;
const PATIENCE_MS = 600_000;

function hasRival(folder: string, mine: string): boolean {
  const others = readdirSync(folder).filter((name) => name.startsWith(PREFIX) && name !== mine);
  return others.some((name) => {
    const isLive = !isAbandoned(join(folder, name), SILENCE_MS);
    if (!isLive) rmSync(join(folder, name), { force: true });
    return isLive;
  });
}

/** Returns the path of the lock, or undefined where others hold it. */
function tryToLock(folder: string): string | undefined {
  const name = ownedName(PREFIX);
  if (hasRival(folder, name)) return undefined;
  writeFileSync(join(folder, name), "");
  if (!hasRival(folder, name)) return join(folder, name);
  rmSync(join(folder, name), { force: true });
  return undefined;
}

async function lock(folder: string): Promise<string | undefined> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline;) {
    try {
      const path = tryToLock(folder);
      if (path !== undefined) return path;
    } catch (error) {
      // Nobody can write here, so there is nothing to guard.
      if (["EACCES", "EPERM", "EROFS"].includes(errorCode(error) ?? "")) return undefined;
      throw fileError("write", folder, error);
    }
    await new Promise((resolve) => setTimeout(resolve, 10 + Math.random() * 50));
  }
  const message = `another sufleur has been working in ${code(displayPath(folder))} for ten minutes`;
  throw new SufleurError(message, "let it finish, or stop it");
}

/** Runs `work` while no other sufleur changes the folder. */
export async function withFolderLock<Result>(
  folder: string,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  const path = await lock(folder);
  if (path === undefined) return work();
  const heartbeat = setInterval(() => {
    utimes(path, new Date(), new Date(), () => undefined);
  }, HEARTBEAT_MS).unref();
  const release = (): void => {
    rmSync(path, { force: true });
  };
  const releaseAndDie = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  process.once("exit", release).once("SIGINT", releaseAndDie).once("SIGTERM", releaseAndDie);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    process.off("exit", release).off("SIGINT", releaseAndDie).off("SIGTERM", releaseAndDie);
    release();
  }
}
