// Paths → the prompt files among them, each with its format.

import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { ON_DISK, TEMPLATE_EXTENSION } from "../source/files.js";
import { code, SufleurError } from "../support/errors.js";
import { sortedBy } from "../support/json.js";
import { parseJson } from "../support/json-file.js";
import { displayPath } from "../support/paths.js";
import { readText } from "../support/text-file.js";
import { isPartial } from "./dotprompt/partials.js";
import { foreignPlaceholders } from "./foreign-placeholders.js";
import { hasPlaceholder } from "./placeholders.js";
import { holdsMessages } from "./plain.js";
import { isSpecialFile, SPECIAL_FILE } from "./special-files.js";

export type Format = "dotprompt" | "prompty" | "github-models" | "json" | "text";

export interface PromptFile {
  path: string;
  format: Format;
}

export interface Skipped {
  path: string;
  reason: string;
}

export interface Found {
  files: PromptFile[];
  partials: string[];
  /** Files in a folder that could have been prompts, by their names. */
  skipped: Skipped[];
}

const FORMATS: [RegExp, Format][] = [
  [/\.prompt$/i, "dotprompt"],
  [/\.prompty$/i, "prompty"],
  [/\.ya?ml$/i, "github-models"],
  [/\.json$/i, "json"],
  [/\.(txt|text|md|markdown)$/i, "text"],
];

const NEVER_PROMPTS =
  /^((readme|changelog|licen[cs]e|contributing|notice)(\.|$)|sufleur(-lock)?\.ya?ml$|package(-lock)?\.json$)/i;

const FOREIGN_FOLDERS = /^(node_modules|venv|__pycache__)$/;

function formatOf(path: string): Format | undefined {
  return FORMATS.find(([ending]) => ending.test(path))?.[1];
}

function doubtAboutText(text: string): string | undefined {
  if (hasPlaceholder(text)) return undefined;
  const [foreign] = foreignPlaceholders(text);
  return foreign
    ? `it has no \`{{name}}\`; if ${code(foreign.written)} is an input, write it as ${code(`{{${foreign.name}}}`)}`
    : "it has no `{{name}}`; to import it anyway, name the file itself";
}

/** Why a file in a folder is taken for something else. A file that cannot be read is left to its reader. */
function doubtAbout({ path, format }: PromptFile): string | undefined {
  if (format === "dotprompt" || format === "prompty" || /\.prompt\.\w+$/i.test(path))
    return undefined;
  let text: string;
  try {
    text = readText(path).text;
  } catch (error) {
    if (error instanceof SufleurError) return undefined;
    throw error;
  }
  if (format === "text") return doubtAboutText(text);
  if (format === "github-models")
    return /^["']?messages["']?\s*:/m.test(text) ? undefined : "it has no `messages`";
  try {
    if (holdsMessages(parseJson({ name: path, text }))) return undefined;
  } catch {
    if (text.includes('"role"')) return undefined;
  }
  return "it is no list of messages";
}

function hasTemplates(folder: string): boolean {
  return ON_DISK.find(join(folder, "files"), [TEMPLATE_EXTENSION]).length > 0;
}

function filesIn(folder: string): string[] {
  return sortedBy(ON_DISK.entries(folder), ({ name }) => name).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.kind === "folder")
      return FOREIGN_FOLDERS.test(entry.name) || hasTemplates(path) ? [] : filesIn(path);
    return NEVER_PROMPTS.test(entry.name) && !/\.prompt/i.test(entry.name) ? [] : path;
  });
}

/** The files beside a Dotprompt that have its name, and another variant or none. */
function otherVariants(path: string): string[] {
  const nameOf = (file: string): string | undefined =>
    /^([^._][^.]*)\.(.*\.)?prompt$/i.exec(file)?.[1];
  const name = nameOf(basename(path));
  const others = ON_DISK.entries(dirname(path)).filter(
    (entry) => name !== undefined && nameOf(entry.name) === name,
  );
  return others.map((entry) => displayPath(join(dirname(path), entry.name)));
}

export function findPromptFiles(paths: readonly string[]): Found {
  const files = new Map<string, PromptFile>();
  const skipped = new Map<string, Skipped>();
  for (const given of paths) {
    if (!existsSync(given))
      throw new SufleurError(
        `${code(given)} does not exist`,
        "name a file, a folder, or an installed prompt as `@workspace/name`",
      );
    if (!ON_DISK.isFolder(given)) {
      for (const path of otherVariants(given))
        skipped.set(resolve(path), {
          path,
          reason:
            "it is another variant of a prompt that you named; name it too, to make it an entrypoint",
        });
      files.set(resolve(given), {
        path: displayPath(given),
        format: formatOf(basename(given)) ?? "text",
      });
      continue;
    }
    for (const path of filesIn(given).map(displayPath)) {
      const format = formatOf(path);
      const reason = format && (isSpecialFile(path) ? SPECIAL_FILE : doubtAbout({ path, format }));
      if (reason) skipped.set(resolve(path), { path, reason });
      else if (format) files.set(resolve(path), { path, format });
    }
  }
  const all = Array.from(files.values());
  return {
    files: all.filter(({ path }) => !isPartial(path)),
    partials: all.map(({ path }) => path).filter(isPartial),
    skipped: Array.from(skipped).flatMap(([key, one]) => (files.has(key) ? [] : one)),
  };
}
