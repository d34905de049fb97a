// What `init` writes into the current folder.

import { existsSync } from "node:fs";
import { stringify } from "yaml";
import type { Api } from "../prompt/apis.js";
import type { Language } from "../prompt/language.js";
import { replaceFile } from "../support/atomic-write.js";
import { decodeText, lineEnding, readBytes } from "../support/text-file.js";
import type { Output } from "./manifest.js";

export interface Choices {
  workspace: string | undefined;
  keyVariable: string | undefined;
  registry: string | undefined;
  language: Language;
  layout: Output["layout"];
  path: string;
  apis?: Api[];
}

export function detectLanguage(): Language {
  const isPython = ["pyproject.toml", "requirements.txt", "setup.py", "Pipfile"].some((name) =>
    existsSync(name),
  );
  return !isPython &&
    ["tsconfig.json", "package.json", "deno.json"].some((name) => existsSync(name))
    ? "typescript"
    : "python";
}

export function defaultOutput(language: Language, layout: Output["layout"]): string {
  const isPython = language === "python";
  const folder = !isPython && existsSync("src") ? "./src/generated/prompts" : "./generated/prompts";
  return layout === "dir" ? folder : `${folder}.${isPython ? "py" : "ts"}`;
}

export function newManifest({
  workspace = "",
  keyVariable,
  registry,
  language,
  layout,
  path,
  apis = [],
}: Choices): string {
  const sections = [
    keyVariable && { api_keys: { [workspace]: `\${${keyVariable}}` } },
    registry && { registries: { [workspace]: registry } },
    { prompts: {} },
    { output: { language, [layout]: path, ...(apis.length > 0 && { apis }) } },
  ];
  return sections
    .flatMap((section) => (section ? stringify(section, { lineWidth: 0 }) : []))
    .join("\n");
}

/** Returns the patterns that `.gitignore` lacked. */
export function ignoreInGit(patterns: readonly string[]): string[] {
  const read = readBytes(".gitignore");
  const bytes = read ?? Buffer.alloc(0);
  // Git reads bytes, so a file in a code page is extended as it is. It cannot read UTF-16 at all.
  const isUtf16 = bytes.includes(0);
  const text = isUtf16 ? decodeText(".gitignore", bytes).text : bytes.toString("latin1");
  const bare = (line: string): string =>
    line.trim().replace(/^(\xef\xbb\xbf)?(\*\*)?\/?|\/\**$/g, "");
  const listed = new Set(text.split("\n").map(bare));
  const missing = patterns.filter((pattern) => !listed.has(bare(pattern)));
  if (missing.length === 0) return [];
  const eol = lineEnding(text);
  const extended = `${text}${text && !text.endsWith("\n") ? eol : ""}${missing.join(eol)}${eol}`;
  replaceFile(".gitignore", Buffer.from(extended, isUtf16 ? "utf8" : "latin1"), read);
  return missing;
}
