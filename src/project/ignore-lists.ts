// Tells Git and formatters to leave alone what sufleur writes.

import { existsSync, readdirSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import type { ParseError } from "jsonc-parser/lib/esm/main.js";
import { replaceFile } from "../support/atomic-write.js";
import { type Warn, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { isJsonObject, type Json } from "../support/json.js";
import { valueAt } from "../support/located.js";
import { displayPath } from "../support/paths.js";
import { decodeText, lineEnding, readBytes, readText } from "../support/text-file.js";

/** For a file in the form of `.gitignore`. Returns the patterns that it lacked. */
export function addToIgnoreFile(path: string, patterns: readonly string[]): string[] {
  const read = readBytes(path);
  const bytes = read ?? Buffer.alloc(0);
  // Git reads bytes, so a file in a code page is extended as it is. It cannot read UTF-16 at all.
  const isUtf16 = bytes.includes(0);
  const text = isUtf16 ? decodeText(path, bytes).text : bytes.toString("latin1");
  const bare = (line: string): string =>
    line.trim().replace(/^(\xef\xbb\xbf)?(\*\*)?\/?|\/\**$/g, "");
  const listed = new Set(text.split("\n").map(bare));
  const missing = patterns.filter((pattern) => !listed.has(bare(pattern)));
  if (missing.length === 0) return [];
  const eol = lineEnding(text);
  const extended = `${text}${text && !text.endsWith("\n") ? eol : ""}${missing.join(eol)}${eol}`;
  replaceFile(path, Buffer.from(extended, isUtf16 ? "utf8" : "latin1"), read);
  return missing;
}

/** The current folder, and those around it that are in the same Git repository. */
function foldersInReach(): string[] {
  const folders = [process.cwd()];
  for (let folder = process.cwd(); !existsSync(join(folder, ".git")); folders.push(folder)) {
    if (dirname(folder) === folder) return folders.slice(0, 1);
    folder = dirname(folder);
  }
  return folders;
}

/** The output as a pattern of a list in `folder`. Undefined where it lies outside. */
function patternIn(folder: string, output: string): string | undefined {
  const path = relative(folder, output.replaceAll("\\", "/")).replaceAll(sep, "/");
  return /^(\.\.(\/|$)|$)/.test(path) || isAbsolute(path)
    ? undefined
    : path.replace(/[[\]{}*?!#]/g, "\\$&");
}

function usesPrettier(folder: string): boolean {
  const hasConfig = readdirSync(folder).some((name) =>
    /^(\.prettier(rc|ignore)|prettier\.config\.)/.test(name),
  );
  return (
    hasConfig || /"prettier"\s*:/.test(readBytes(join(folder, "package.json"))?.toString() ?? "")
  );
}

function ignoreInPrettier(output: string): string | undefined {
  const folder = foldersInReach().find(usesPrettier);
  const pattern = folder && patternIn(folder, output);
  if (!pattern) return undefined;
  const path = displayPath(join(folder, ".prettierignore"));
  return addToIgnoreFile(path, [pattern]).length > 0 ? path : undefined;
}

async function ignoreInBiome(output: string, warn: Warn): Promise<string | undefined> {
  const found = foldersInReach()
    .flatMap((folder) => ["biome.json", "biome.jsonc"].map((name) => join(folder, name)))
    .find((one) => existsSync(one));
  const pattern = found && patternIn(dirname(found), output);
  if (!pattern) return undefined;
  const path = displayPath(found);
  const { applyEdits, modify, parse } = await import("jsonc-parser/lib/esm/main.js");
  const file = readText(path);
  const faults: ParseError[] = [];
  const config = parse(file.text, faults, { allowTrailingComma: true }) as Json;
  // Biome 1 lists what to ignore, and Biome 2 what to include.
  const isFirst =
    valueAt(config, ["files", "ignore"]) !== undefined ||
    /\/schemas\/1\./.test(JSON.stringify(valueAt(config, ["$schema"]) ?? ""));
  const [key, entry, start] = isFirst
    ? ["ignore", pattern, []]
    : ["includes", `!${pattern}`, ["**"]];
  const listed = valueAt(config, ["files", key]);
  // A list that another file holds would be replaced or widened by a new one here.
  const isInherited = listed === undefined && valueAt(config, ["extends"]) !== undefined;
  if (
    faults.length > 0 ||
    !isJsonObject(config) ||
    !isJsonObject(config.files ?? {}) ||
    isInherited ||
    !Array.isArray(listed ?? [])
  ) {
    const hint = `add ${code(JSON.stringify(entry))} to ${code(`files.${key}`)} yourself`;
    warn(
      warning(
        "notice",
        `${code(path)} is left as it is, so Biome may reformat the generated code`,
        hint,
      ),
    );
    return undefined;
  }
  if (Array.isArray(listed) && listed.includes(entry)) return undefined;
  const indent = /^[ \t]+/m.exec(file.text)?.[0] ?? "\t";
  const formattingOptions = { insertSpaces: indent !== "\t", tabSize: indent.length };
  const [place, value] = listed
    ? [["files", key, -1], entry]
    : [
        ["files", key],
        [...start, entry],
      ];
  const edits = modify(file.text, place, value, { formattingOptions });
  replaceFile(path, file.encode(applyEdits(file.text, edits)), file.bytes);
  return path;
}

/** A formatter that rewrote a TypeScript output would fail `generate --check`. Returns the files that it changed. */
export async function ignoreInFormatters(output: string, warn: Warn): Promise<string[]> {
  const changed = [ignoreInPrettier(output), await ignoreInBiome(output, warn)];
  return changed.filter((name) => name !== undefined);
}
