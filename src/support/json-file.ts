import { code, errorMessage, SufleurError } from "./errors.js";
import type { Json } from "./json.js";
import { repeatedKeys } from "./json-text.js";
import { LIMITS } from "./limits.js";
import type { Located } from "./located.js";
import { locationAt } from "./location.js";
import type { NamedText } from "./text-file.js";
import { CONFLICT_MARKER, parseYaml, tooDeep } from "./yaml-file.js";

/** Whether brackets nest past the limit, found before parsing spends memory on them. */
export function nestsTooDeep(text: string): boolean {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") at++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > LIMITS.dataDepth) return true;
  }
  return false;
}

function isUnfinished(prefix: string): boolean {
  try {
    JSON.parse(prefix);
    return true;
  } catch (error) {
    const message = errorMessage(error);
    return message.includes("end of JSON") || message.includes(`position ${prefix.length}`);
  }
}

/** V8 gives no position for some faults, so this finds the longest start that could go on. */
function faultOffset(text: string): number {
  let [good, bad] = [0, text.length + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    if (isUnfinished(text.slice(0, middle))) good = middle;
    else bad = middle;
  }
  return good;
}

export function parseJson(file: NamedText, conflictHint = "resolve the conflict"): Json {
  if (nestsTooDeep(file.text)) throw tooDeep(file, 0);
  try {
    return JSON.parse(file.text) as Json;
  } catch {
    const marker = file.text.search(CONFLICT_MARKER);
    if (marker >= 0) {
      throw new SufleurError(
        `${code(file.name)} has merge-conflict markers`,
        conflictHint,
        locationAt(file.name, file.text, marker),
      );
    }
    const offset = faultOffset(file.text);
    const found = file.text[offset];
    const cause = found === undefined ? "it ends too soon" : `unexpected ${code(found)}`;
    throw new SufleurError(
      `${code(file.name)} is not valid JSON: ${cause}`,
      "JSON needs double quotes, and allows no comments or trailing commas",
      locationAt(file.name, file.text, offset),
    );
  }
}

/** JSON that a person wrote. It is YAML too, whose slower parser finds positions and duplicate keys. */
export function parseLocatedJson(file: NamedText): Located {
  const value = parseJson(file);
  const asYaml = (): Located => parseYaml({ ...file, text: file.text.replaceAll("\t", " ") });
  let yaml = repeatedKeys(file.text).length > 0 ? asYaml() : undefined;
  return { name: file.name, value, locationOf: (path) => (yaml ??= asYaml()).locationOf(path) };
}
