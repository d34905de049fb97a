// Lines that are text in the legacy format, and mean more to some releases of Prompty.

import { type Warn, warning } from "../../support/diagnostic.js";
import { code } from "../../support/errors.js";
import { type Excerpt, placeIn } from "../template/excerpt.js";

const DOUBTFUL_LINES = [
  {
    pattern: /^[ \t]*(?:#[ \t]*)?developer(?:\[.*\])?[ \t]*:[ \t]*$/gim,
    meaning: "the present format starts a message there",
    hint: "if it starts a message, write `{{@role system}}` in its place",
  },
  {
    pattern: /^(?:#[ \t]*)?tools[ \t]*:[ \t]*(?=\n)/gi,
    meaning: "some releases of Prompty read a list of tools there",
    hint: "if it lists tools, move them to `tools` in `prompt.yaml`",
  },
  {
    pattern: /^[ \t]*!\[thread\]/gm,
    meaning: "some releases of Prompty put past turns there",
    hint: "for past turns, write `{{@messages history}}` in its place",
  },
];

export function warnOfDoubtfulLines(body: Excerpt, warn: Warn): void {
  for (const { pattern, meaning, hint } of DOUBTFUL_LINES) {
    for (const { 0: line, index } of body.text.matchAll(pattern)) {
      const message = `${code(line.trim())} stays as text, since the file is read as the legacy format, but ${meaning}`;
      warn(warning("import-difference", message, hint, placeIn(body, index)()));
    }
  }
}
