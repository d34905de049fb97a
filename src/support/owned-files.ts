// Temporary files whose names say which process made them, so that others can clear up after it.

import { statSync } from "node:fs";
import { hostname } from "node:os";
import { basename } from "node:path";
import { errorCode } from "./errors.js";

const HOST = hostname().replace(/\W/g, "").slice(0, 40);

export function ownedName(prefix: string): string {
  return `${prefix}.${HOST}.${process.pid}.${Math.random().toString(36).slice(2, 10)}.tmp`;
}

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return errorCode(error) === "ESRCH";
  }
}

/** Whether its process has ended. For another machine's process, only the file's age can tell. */
export function isAbandoned(path: string, lifetimeMs: number): boolean {
  const [, host, pid] = /\.(\w*)\.(\d+)\.\w*\.tmp$/.exec(basename(path)) ?? [];
  if (host === HOST && hasEnded(Number(pid))) return true;
  const stats = statSync(path, { throwIfNoEntry: false });
  return !stats || Date.now() - stats.mtimeMs > lifetimeMs;
}
