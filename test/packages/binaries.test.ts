// The executables that this machine cannot run natively. Needs `npm run package -- --all`.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { version } from "../../package.json";
import { executablePath } from "../../scripts/packaging/executables.js";
import { PLATFORMS } from "../../scripts/packaging/platforms.js";
import { PACKAGES, ROOT } from "../../scripts/paths.js";
import { testWith } from "../support/data.js";
import { Sandbox, succeeded } from "../support/sandbox.js";

const on = (os) => PLATFORMS.filter((platform) => platform.os === os);

testWith("qemu-aarch64")("the Linux arm64 executable does the main job under qemu", async () => {
  const binary = executablePath(on("linux").find(({ cpu }) => cpu === "arm64"));
  const result = await new Sandbox().exec(join(ROOT, "scripts/smoke-test.sh"), [
    "qemu-aarch64",
    "-L",
    "/usr/aarch64-linux-gnu",
    binary,
  ]).done;
  expect(succeeded(result).stdout).toContain("a go codebase");
  expect(result.stderr).not.toMatch(/warning|cache data/i);
});

test.each(PLATFORMS)(
  "the $os $cpu wheel holds its executable, with the program inside",
  (platform) => {
    const files = unzipSync(
      readFileSync(join(PACKAGES, `sufleur_cli-${version}-py3-none-${platform.wheelTag}.whl`)),
    );
    const binary = Buffer.from(
      Object.entries(files).find(([path]) => path.includes(".data/scripts/sufleur"))[1],
    );
    expect(binary.equals(readFileSync(executablePath(platform)))).toBe(true);
    expect(
      ["fce680ab2cc467b6e072b8b5df1996b2:1", "def _first_missing"].map((text) =>
        binary.includes(text),
      ),
    ).toEqual([true, true]);
  },
);

test.each(on("linux"))(
  "the Linux $cpu executable needs no more than its wheel's tag says",
  async (platform) => {
    const { stdout } = succeeded(
      await new Sandbox().exec("readelf", ["-dV", executablePath(platform)]).done,
    );
    expect(
      Math.max(
        ...Array.from(stdout.matchAll(/Name: GLIBC_2\.(\d+)/g), ([, minor]) => Number(minor)),
      ),
    ).toBe(28);
    expect(stdout).not.toContain("libatomic");
  },
);

function loadCommands(file) {
  const commands = [];
  for (let at = 32; commands.length < file.readUInt32LE(16); at += file.readUInt32LE(at + 4))
    commands.push(file.subarray(at));
  return commands;
}

test.each(on("darwin"))(
  "the macOS $cpu executable has an ad-hoc signature that covers every page",
  (platform) => {
    const file = readFileSync(executablePath(platform));
    expect([file.readUInt32LE(0), file.readUInt32LE(4)]).toEqual([
      0xfeedfacf,
      platform.cpu === "x64" ? 0x1000007 : 0x100000c,
    ]);
    const ofKind = (kind) =>
      loadCommands(file).filter((command) => command.readUInt32LE(0) === kind);
    expect(ofKind(0x19).map((segment) => segment.toString("latin1", 8, 16))).toContain("NODE_SEA");
    expect(ofKind(0x32)[0].readUInt32LE(12), "the oldest macOS").toBe(11 << 16);
    const signatureAt = ofKind(0x1d)[0].readUInt32LE(8);
    const directory = file.subarray(signatureAt + file.readUInt32BE(signatureAt + 16));
    const [magic, flags, hashesAt, pages, covered] = [0, 12, 16, 28, 32].map((at) =>
      directory.readUInt32BE(at),
    );
    expect([magic, flags & 2, covered]).toEqual([0xfade0c02, 2, signatureAt]);
    const [hashSize, pageSize] = [directory[36], 2 ** directory[39]];
    const hashes = Array.from({ length: pages }, (_, page) =>
      createHash(hashSize === 32 ? "sha256" : "sha1")
        .update(file.subarray(page * pageSize, Math.min((page + 1) * pageSize, covered)))
        .digest(),
    );
    expect(pages).toBe(Math.ceil(covered / pageSize));
    expect(
      Buffer.concat(hashes).equals(directory.subarray(hashesAt, hashesAt + pages * hashSize)),
    ).toBe(true);
  },
);

test.each(on("win32"))(
  "the Windows $cpu executable has its resource, and no dangling certificate",
  (platform) => {
    const file = readFileSync(executablePath(platform));
    const header = file.subarray(file.readUInt32LE(0x3c));
    expect([header.toString("latin1", 0, 4), header.readUInt16LE(4)]).toEqual([
      "PE\0\0",
      platform.cpu === "x64" ? 0x8664 : 0xaa64,
    ]);
    expect(header.readBigUInt64LE(24 + 144), "the certificate table").toBe(0n);
    expect(file.includes(Buffer.from("NODE_SEA_BLOB", "utf16le"))).toBe(true);
  },
);
