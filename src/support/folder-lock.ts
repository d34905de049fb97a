// Lock libraries wait out a timer after a holder is killed, and two waiters can then both take
// over. Here each process announces itself with a file of its own, and goes ahead only when it
// sees no other live one.

import { existsSync, readdirSync, utimes, writeFileSync } from "node:fs";
import { join } from "node:path";
import { removeFile } from "./busy-files.js";
import { diagnosticOf, type Warn } from "./diagnostic.js";
import { errorCode, shownPath, SufleurError } from "./errors.js";
import { fileError } from "./file-errors.js";
import { isAbandoned, localOwner, ownedName } from "./owned-files.js";

const PREFIX = ".sufleur-busy";
const HEARTBEAT_MS = 2_000;
const QUIET_MS = 3_000;
const SILENCE_MS = 30_000;
const PATIENCE_MS = 600_000;

interface Turn {
  /** Fails if the lock was taken away, as another machine does after a long silence. */
  confirm: () => void;
}

/** The path of another process's lock. */
function findRival(folder: string, mine: string): string | undefined {
  const others = readdirSync(folder).filter((name) => name.startsWith(PREFIX) && name !== mine);
  return others
    .map((name) => join(folder, name))
    .find((path) => {
      const isLive = !isAbandoned(path, SILENCE_MS);
      if (!isLive) removeFile(path);
      return isLive;
    });
}

/** Returns the lock that is in the way, if there is one. */
function tryToLock(folder: string, name: string): string | undefined {
  const earlier = findRival(folder, name);
  if (earlier !== undefined) return earlier;
  writeFileSync(join(folder, name), "");
  const rival = findRival(folder, name);
  if (rival !== undefined) removeFile(join(folder, name));
  return rival;
}

function inTheWay(folder: string, rival: string, words: string): SufleurError {
  const owner = localOwner(rival);
  const who = owner ? `process ${owner.pid}` : "on another machine";
  return new SufleurError(
    `another sufleur (${who}) ${words} in ${shownPath(folder)}`,
    `let it finish, resume it if it is suspended, or stop it. If it is gone, delete ${shownPath(rival)}`,
  );
}

async function lock(folder: string, warn: Warn | undefined): Promise<string | undefined> {
  const started = Date.now();
  for (let hasWarned = false; ;) {
    const name = ownedName(PREFIX);
    let rival: string | undefined;
    try {
      rival = tryToLock(folder, name);
    } catch (error) {
      // Nobody can write here, so there is nothing to guard.
      if (["EACCES", "EPERM", "EROFS"].includes(errorCode(error) ?? "")) return undefined;
      throw fileError("write", folder, error);
    }
    if (rival === undefined) return join(folder, name);
    const waited = Date.now() - started;
    if (waited > PATIENCE_MS) throw inTheWay(folder, rival, "has been working for ten minutes");
    if (waited > QUIET_MS && !hasWarned) {
      warn?.(diagnosticOf("notice", inTheWay(folder, rival, "has to finish first"), "warning"));
      hasWarned = true;
    }
    await new Promise((resolve) => setTimeout(resolve, 10 + Math.random() * 50));
  }
}

/** Runs `work` while no other sufleur changes the folder. `warn` hears of a long wait. */
export async function withFolderLock<Result>(
  folder: string,
  work: (turn: Turn) => Result | Promise<Result>,
  warn?: Warn,
): Promise<Result> {
  const path = await lock(folder, warn);
  const confirm = (): void => {
    if (path === undefined || existsSync(path)) return;
    throw new SufleurError(
      `another sufleur took over ${shownPath(folder)} while this one was suspended`,
      "run the command again",
    );
  };
  if (path === undefined) return work({ confirm });
  const heartbeat = setInterval(() => {
    utimes(path, new Date(), new Date(), () => undefined);
  }, HEARTBEAT_MS).unref();
  const release = (): void => {
    removeFile(path);
  };
  const releaseAndDie = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  process.once("exit", release).once("SIGINT", releaseAndDie).once("SIGTERM", releaseAndDie);
  try {
    return await work({ confirm });
  } finally {
    clearInterval(heartbeat);
    process.off("exit", release).off("SIGINT", releaseAndDie).off("SIGTERM", releaseAndDie);
    release();
  }
}
