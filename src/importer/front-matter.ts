// A file that starts with YAML between two lines of dashes.

import { code, SufleurError } from "../support/errors.js";
import { locationAt } from "../support/location.js";
import type { Reading } from "./draft.js";
import { readYaml, type Setting } from "./setting.js";
import type { Excerpt } from "./template/excerpt.js";

const OPENING = /^\s*---[ \t]*\n/;

const CLOSING = /^---[ \t]*(\n|$)/m;

interface Document {
  /** Not set where the file has no front matter. */
  front: Setting;
  body: Excerpt;
}

export function splitDocument({ file, warn }: Reading, opening = OPENING): Document {
  const start = opening.exec(file.text)?.[0].length ?? 0;
  const closing = CLOSING.exec(file.text.slice(start));
  if (start > 0 && !closing) {
    throw new SufleurError(
      "the front matter is never closed",
      `end it with a line of ${code("---")}`,
      locationAt(file.name, file.text, start - 1),
    );
  }
  const end = start > 0 && closing ? start + closing.index : 0;
  const offset = start > 0 && closing ? end + closing[0].length : 0;
  // Blank lines stand in for the opening, so that YAML counts lines as the file does.
  const yaml = file.text.slice(0, start).replace(/[^\n]/g, "") + file.text.slice(start, end);
  return {
    front: readYaml({ name: file.name, text: yaml }, warn),
    body: { file, offset, text: file.text.slice(offset) },
  };
}
