// Finds the one file that fills a role, whichever of its spellings it has.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { shownPath, SufleurError } from "./errors.js";
import { startOf } from "./location.js";

export const YAML_EXTENSIONS = [".yaml", ".yml"];

export function rivalFiles(one: string, other: string): SufleurError {
  return new SufleurError(
    `${shownPath(one)} and ${shownPath(other)} are two files for one role`,
    "keep one of them",
    startOf(other),
  );
}

/** A name that ends in `.yaml`, and the same with `.yml`. */
export function yamlSpellings(name: string): string[] {
  return YAML_EXTENSIONS.map((extension) => name.replace(/\.yaml$/, extension));
}

/** The path of the name that exists, if one does. */
export function soleFile(
  folder: string,
  names: readonly string[],
  exists: (path: string) => boolean = existsSync,
): string | undefined {
  const [one, other] = names.map((name) => join(folder, name)).filter((path) => exists(path));
  if (one !== undefined && other !== undefined) throw rivalFiles(one, other);
  return one;
}
