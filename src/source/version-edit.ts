// Sets `version` in `prompt.yaml`, and leaves every other byte as it is.

import { isNode, isScalar } from "yaml";
import { code, SufleurError } from "../support/errors.js";
import { changedMeanwhile } from "../support/file-errors.js";
import { sameJson } from "../support/json.js";
import { lineEnding, type NamedText, readText } from "../support/text-file.js";
import { findPair, parseDocuments } from "../support/yaml-file.js";
import { parsePromptYaml, type PromptYaml } from "./prompt-yaml.js";

function spliced(file: NamedText, version: string): string {
  const { text } = file;
  const root = parseDocuments(file).find(({ contents }) => findPair(contents, "name"))?.contents;
  const written = findPair(root, "version")?.value;
  if (isNode(written) && written.range) {
    const [start, end] = written.range;
    const quote = /^["']?/.exec(text.slice(start, end))?.[0] ?? "";
    const gap = text[start - 1] === ":" && !quote ? " " : "";
    return text.slice(0, start) + gap + quote + version + quote + text.slice(end);
  }
  const name = findPair(root, "name")?.key;
  const start = isScalar(name) ? (name.range?.[0] ?? 0) : 0;
  const margin = text.slice(text.lastIndexOf("\n", start) + 1, start);
  const line = `${lineEnding(text)}${margin}version: ${version}`;
  return text.slice(0, start) + text.slice(start).replace(/^.*/, (first) => first + line);
}

export interface VersionEdit {
  path: string;
  /** What the file holds, and what it would hold. */
  before: Buffer;
  after: Buffer;
}

export function withVersion({ path, data }: PromptYaml, version: string): VersionEdit {
  const file = readText(path);
  // The version was chosen for what the file said when its folder was read.
  if (!sameJson(parsePromptYaml(file, path).data.value, data.value)) throw changedMeanwhile(path);
  const text = spliced(file, version);
  try {
    if (parsePromptYaml({ ...file, text }, path).version === version)
      return { path, before: file.bytes, after: file.encode(text) };
  } catch (error) {
    if (!(error instanceof SufleurError)) throw error;
  }
  throw new SufleurError(
    `cannot set the version in ${code(file.name)}, which has an unusual layout`,
    `set ${code(`version: ${version}`)} there by hand`,
  );
}
