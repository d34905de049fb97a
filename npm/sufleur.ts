// The npm package's `sufleur`: it runs this platform's executable, or else the JavaScript bundle.

import { spawn } from "node:child_process";
import { dirname, join } from "node:path";
import { version } from "../package.json";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function findExecutable(): string | undefined {
  try {
    const manifest = require.resolve(`sufleur-${process.platform}-${process.arch}/package.json`);
    if ((require(manifest) as { version: string }).version !== version) return undefined;
    return join(dirname(manifest), "bin", process.platform === "win32" ? "sufleur.exe" : "sufleur");
  } catch {
    return undefined;
  }
}

function runBundle(): void {
  require(join(__dirname, "../bundle/sufleur.cjs"));
}

function runExecutable(path: string): void {
  const child = spawn(path, process.argv.slice(2), { stdio: "inherit" });
  // It did not start: an older npm installs the glibc package on Alpine too.
  if (child.pid === undefined) {
    child.once("error", runBundle);
    return;
  }
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  child.once("exit", (code, signal) => {
    for (const name of SIGNALS) process.removeAllListeners(name);
    process.exitCode = code ?? 1;
    if (signal) process.kill(process.pid, signal);
  });
}

const executable = findExecutable();
if (executable === undefined) runBundle();
else runExecutable(executable);
