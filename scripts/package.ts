// Writes wheels and npm tarballs to `dist/packages`: this machine's, or all six with `--all`.

import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildExecutables } from "./packaging/executables.js";
import { LICENCES_NAME, thirdPartyLicences } from "./packaging/licences.js";
import { writeMainPackage, writePlatformPackage } from "./packaging/npm.js";
import { chosenPlatforms } from "./packaging/platforms.js";
import { sha256 } from "./packaging/runtimes.js";
import { writeWheel } from "./packaging/wheel.js";
import { PACKAGES } from "./paths.js";

rmSync(PACKAGES, { recursive: true, force: true });
mkdirSync(PACKAGES, { recursive: true });

const platforms = chosenPlatforms();
const licences = thirdPartyLicences(await buildExecutables(platforms));
writeFileSync(join(PACKAGES, LICENCES_NAME), licences);
await writeMainPackage(licences, PACKAGES);
for (const platform of platforms) {
  writeWheel(platform, licences, PACKAGES);
  await writePlatformPackage(platform, licences, PACKAGES);
}

const checksums = readdirSync(PACKAGES)
  .sort()
  .map((name) => `${sha256(join(PACKAGES, name))}  ${name}\n`)
  .join("");
writeFileSync(join(PACKAGES, "SHA256SUMS"), checksums);
console.log(`\nIn dist/packages:\n${checksums}`);
