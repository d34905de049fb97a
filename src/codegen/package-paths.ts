// Where a package keeps each file. A prompt's path follows from its own name alone, so adding
// another never moves it, and no two names share one, even where the file system ignores case.

import type { ToolNames } from "../interface/naming.js";
import { PYTHON_KEYWORDS } from "../interface/reserved.js";
import { digest } from "../prompt/digests.js";
import type { Language } from "../prompt/language.js";
import { isWindowsDevice } from "../support/portable-paths.js";

export const RUNTIME_FOLDER = "_runtime";

export const TOOLS_FOLDER = "_tools";

const PLAIN = /^[a-z][a-z\d]*([-_][a-z\d]+)*$/;

/** What can be kept of a text, with a digest of its identity in place of the rest. */
function withDigest(text: string, identity: string): string {
  const words =
    text
      .toLowerCase()
      .slice(0, 60)
      .match(/[a-z\d]+/g) ?? [];
  const start = /^[a-z]/.test(words.join("")) ? words : ["x", ...words];
  return [...start, digest(identity).slice(-8)].join("_");
}

function segment(text: string, language: Language, taken?: ReadonlySet<string>): string {
  if (!PLAIN.test(text)) return withDigest(text, text);
  const isPython = language === "python";
  const name = isPython ? text.replaceAll("_", "__").replaceAll("-", "_") : text;
  const isReserved = isPython && (PYTHON_KEYWORDS.has(name) || taken?.has(name));
  return isReserved || isWindowsDevice(name) ? `${name}_` : name;
}

/** Importing a Python folder sets an attribute of the index, so it must avoid `indexNames`. */
export function promptPath(
  key: string,
  language: Language,
  indexNames: ReadonlySet<string>,
): string {
  const [workspace = "", name = ""] = key.slice(1).split("/");
  return `${segment(workspace, language, indexNames)}/${segment(name, language)}`;
}

/** Two prompts may define different tools under one name and version. */
export function toolPath({ ref, identity }: ToolNames): string {
  return `${TOOLS_FOLDER}/${withDigest(ref, identity)}`;
}
