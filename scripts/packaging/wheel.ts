import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Zippable, zipSync } from "fflate";
import manifest from "../../package.json";
import { ROOT } from "../paths.js";
import { executablePath } from "./executables.js";
import { LICENCES_NAME } from "./licences.js";
import { executableName, type Platform } from "./platforms.js";

/** PEP 440 spells `1.0.0-rc.1` as `1.0.0rc1`. */
const VERSION = manifest.version.replace(/-(a|b|rc)[a-z]*\.?/, "$1");

const NAME = `sufleur_cli-${VERSION}`;

const METADATA = `Metadata-Version: 2.4
Name: sufleur-cli
Version: ${VERSION}
Summary: ${manifest.description}
License-Expression: ${manifest.license}
License-File: LICENSE
License-File: ${LICENCES_NAME}
Requires-Python: >=3.10
Provides-Extra: generated
Requires-Dist: pydantic>=2.11,<3; extra == "generated"
Requires-Dist: typing-extensions>=4.12; extra == "generated"
Description-Content-Type: text/markdown

`;

function recordLine([path, bytes]: [string, Buffer]): string {
  return `${path},sha256=${createHash("sha256").update(bytes).digest("base64url")},${bytes.length}\n`;
}

export function writeWheel(platform: Platform, licences: string, folder: string): void {
  const tag = `py3-none-${platform.wheelTag}`;
  const info = `${NAME}.dist-info`;
  // Installers put what is under `scripts` on the path as it is, with no Python wrapper.
  const binary = `${NAME}.data/scripts/${executableName(platform)}`;
  const modules = readdirSync(join(ROOT, "pip/sufleur_cli")).filter((name) =>
    /\.(py|typed)$/.test(name),
  );
  const files = new Map<string, Buffer>([
    ...modules.map((name): [string, Buffer] => [
      `sufleur_cli/${name}`,
      readFileSync(join(ROOT, "pip/sufleur_cli", name)),
    ]),
    [binary, readFileSync(executablePath(platform))],
    [`${info}/METADATA`, Buffer.from(METADATA + readFileSync(join(ROOT, "README.md"), "utf8"))],
    [
      `${info}/WHEEL`,
      Buffer.from(`Wheel-Version: 1.0\nGenerator: sufleur\nRoot-Is-Purelib: false\nTag: ${tag}\n`),
    ],
    [`${info}/licenses/LICENSE`, readFileSync(join(ROOT, "LICENSE"))],
    [`${info}/licenses/${LICENCES_NAME}`, Buffer.from(licences)],
  ]);
  files.set(
    `${info}/RECORD`,
    Buffer.from(`${Array.from(files, recordLine).join("")}${info}/RECORD,,\n`),
  );
  const entries: Zippable = {};
  for (const [path, bytes] of files) {
    const mode = path === binary ? 0o100755 : 0o100644;
    entries[path] = [bytes, { os: 3, attrs: mode * 0x10000, mtime: "2000-01-01T12:00:00" }];
  }
  writeFileSync(join(folder, `${NAME}-${tag}.whl`), zipSync(entries));
}
