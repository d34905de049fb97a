import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { signatureSet } from "portable-executable-signature";
import { inject } from "postject";
import { bundleChunks, bundleLauncher } from "../bundle.js";
import { writeCodeCache } from "../code-cache.js";
import { ROOT } from "../paths.js";
import { isInstalled, outputOf, run } from "../run.js";
import { executableName, hostPlatform, type Platform, platformName } from "./platforms.js";
import { nodeBinary } from "./runtimes.js";
import { signAdHoc } from "./signing.js";

const FOLDER = join(ROOT, "dist/sea");

const WORK = join(FOLDER, "work");

/** Node looks for this text in itself to learn that it is a single executable. */
const FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";

export function executablePath(platform: Platform): string {
  return join(FOLDER, platformName(platform), executableName(platform));
}

/** V8 rejects a code cache from another kind of machine, so only this one's binary gets it. */
function makeBlob(hasCodeCache: boolean): Buffer {
  const assets = readdirSync(WORK).filter(
    (name) => name.endsWith(".chunk") || (hasCodeCache && name.endsWith(".cache")),
  );
  const config = {
    main: "main.cjs",
    output: "blob",
    assets: Object.fromEntries(assets.map((name) => [name, name])),
    disableExperimentalSEAWarning: true,
    // A user's NODE_OPTIONS is meant for their own programs.
    execArgvExtension: "none",
  };
  writeFileSync(join(WORK, "config.json"), JSON.stringify(config));
  // The Node that makes the blob must be the version that reads it.
  outputOf(nodeBinary(hostPlatform()), ["--experimental-sea-config", "config.json"], {
    cwd: WORK,
    stdio: "pipe",
  });
  return readFileSync(join(WORK, "blob"));
}

/** Must come before injection: a binary that is stripped afterwards crashes. */
function prepareRuntime(platform: Platform, binary: string): void {
  if (platform.os === "win32")
    writeFileSync(binary, Buffer.from(signatureSet(readFileSync(binary), null)));
  const strip = `${platform.cpu === "x64" ? "x86_64" : "aarch64"}-linux-gnu-strip`;
  if (platform.os === "linux" && isInstalled(strip)) run(strip, [binary]);
}

/** Returns the source files that went into the executables. */
export async function buildExecutables(platforms: readonly Platform[]): Promise<string[]> {
  rmSync(FOLDER, { recursive: true, force: true });
  const sources = await bundleChunks(WORK);
  await bundleLauncher(join(WORK, "main.cjs"), true);
  await bundleLauncher(join(WORK, "sufleur.cjs"), false);
  writeCodeCache(nodeBinary(hostPlatform()), join(WORK, "sufleur.cjs"));
  for (const platform of platforms) {
    // It gets its real name only once it is whole and signed.
    const binary = join(WORK, "unfinished");
    cpSync(nodeBinary(platform), binary);
    chmodSync(binary, 0o755);
    prepareRuntime(platform, binary);
    await inject(binary, "NODE_SEA_BLOB", makeBlob(platform === hostPlatform()), {
      sentinelFuse: FUSE,
      machoSegmentName: "NODE_SEA",
    });
    if (platform.os === "darwin") signAdHoc(binary);
    mkdirSync(join(FOLDER, platformName(platform)));
    renameSync(binary, executablePath(platform));
    console.log(`Built the executable for ${platformName(platform)}`);
  }
  rmSync(WORK, { recursive: true });
  return sources;
}
