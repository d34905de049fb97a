// Finds `_name.prompt` for `{{>name}}`.

import { existsSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { code, shownPath } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import { readText, withLf } from "../../support/text-file.js";
import { isSpecialFile, SPECIAL_FILE } from "../special-files.js";
import type { Excerpt, Place } from "../template/excerpt.js";
import { refusal } from "../template/values.js";

export function isPartial(path: string): boolean {
  return /^_.*\.prompt$/i.test(basename(path));
}

export class Partials {
  /** For each partial, the prompt files that include it. */
  private readonly users = new Map<string, Set<string>>();
  private readonly offered: readonly string[];

  /** `offered` are the partials among the files to import. */
  constructor(offered: readonly string[]) {
    this.offered = offered.map((path) => resolve(path));
  }

  read(name: string, user: string, place: Place): Excerpt {
    const path = this.find(name, dirname(resolve(user)), place);
    if (isSpecialFile(path))
      throw refusal(
        place,
        `the partial ${code(name)} cannot be read: ${SPECIAL_FILE}`,
        "put its text in a file",
      );
    this.users.set(path, (this.users.get(path) ?? new Set<string>()).add(user));
    const { name: shown, text } = readText(path);
    const file = { name: shown, text: withLf(text) };
    return { file, offset: 0, text: file.text };
  }

  usedBy(prompts: readonly string[]): string[] {
    return Array.from(this.users).flatMap(([path, users]) =>
      prompts.some((one) => users.has(one)) ? displayPath(path) : [],
    );
  }

  /** The one beside the prompt, else the nearest above it, else the only one anywhere. */
  private find(name: string, folder: string, place: Place): string {
    const ending = join(dirname(name), `_${basename(name)}.prompt`);
    const beside = join(folder, ending);
    if (beside.startsWith(folder + sep) && existsSync(beside)) return beside;
    const candidates = this.offered.filter((path) => path.endsWith(sep + ending));
    const above = candidates.filter((path) =>
      (folder + sep).startsWith(path.slice(0, -ending.length)),
    );
    const [found, rival] =
      above.length > 0 ? above.sort((a, b) => b.length - a.length).slice(0, 1) : candidates;
    if (found === undefined)
      throw refusal(
        place,
        `the partial ${code(name)} has no file`,
        `put its text in ${shownPath(beside)}, or import the folder that holds it too`,
      );
    if (rival === undefined) return found;
    const [first, second] = [shownPath(found), shownPath(rival)];
    throw refusal(
      place,
      `the partial ${code(name)} may be ${first} or ${second}`,
      "put the right one beside this file",
    );
  }
}
