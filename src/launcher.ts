// The file that Node starts. It stays tiny, and loads the rest in chunks as they are needed: from
// beside it, or from inside a single executable.

import { readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type * as Cli from "./cli.js";
import { VERSION_LINE } from "./version.js";

/** Set by the build. */
declare const IS_SINGLE_EXECUTABLE: boolean;

type ChunkFunction = (
  exports: object,
  require: (name: string) => unknown,
  module: { exports: object },
) => void;

function readAsset(name: string): Buffer {
  if (!IS_SINGLE_EXECUTABLE) return readFileSync(join(__dirname, name));
  return Buffer.from(
    (require("node:sea") as { getRawAsset(name: string): ArrayBuffer }).getRawAsset(name),
  );
}

/** V8 checks the cache against its own version and flags, and compiles afresh when they differ. */
function codeCache(name: string): Buffer | undefined {
  try {
    return readAsset(`${name}.cache`);
  } catch {
    return undefined;
  }
}

const chunks = new Map<string, { exports: object }>();

function load(specifier: string): unknown {
  if (!specifier.startsWith("./")) return require(specifier);
  const name = specifier.slice(2);
  let chunk = chunks.get(name);
  if (!chunk) {
    chunks.set(name, (chunk = { exports: {} }));
    const script = new Script(readAsset(name).toString(), {
      filename: name,
      cachedData: codeCache(name),
    });
    (script.runInThisContext() as ChunkFunction)(chunk.exports, load, chunk);
  }
  return chunk.exports;
}

function printedVersion(parameters: readonly string[]): boolean {
  try {
    return (
      parameters.length === 1 &&
      parameters[0] === "--version" &&
      writeSync(1, `${VERSION_LINE}\n`) > 0
    );
  } catch {
    return false;
  }
}

const parameters = process.argv.slice(2);
if (!printedVersion(parameters)) void (load("./main.chunk") as typeof Cli).main(parameters);
