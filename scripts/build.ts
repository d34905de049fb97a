import { chmodSync, rmSync } from "node:fs";
import { bundleChunks, bundleLauncher } from "./bundle.js";
import { writeCodeCache } from "./code-cache.js";
import { CLI, CLI_FOLDER } from "./paths.js";

rmSync(CLI_FOLDER, { recursive: true, force: true });
await bundleChunks(CLI_FOLDER);
await bundleLauncher(CLI, false);
chmodSync(CLI, 0o755);
writeCodeCache(process.execPath, CLI);
