// Text in which `{{name}}` is the only syntax.

import { type Warn, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { foreignPlaceholders } from "./foreign-placeholders.js";
import type { Budget } from "./template/budget.js";
import type { Place } from "./template/excerpt.js";
import type { Input } from "./template/input.js";
import { merged, type Piece, print, text } from "./template/pieces.js";
import { pathFrom, refusal, topOf } from "./template/values.js";

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_-]*(?:\.[\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]*)*|\d+`;

const PLACEHOLDER = new RegExp(
  String.raw`\{\{\{\s*(${NAME})\s*\}\}\}|\{\{\s*(${NAME})\s*\}\}`,
  "gu",
);

const LOGIC =
  /\{\{~?\s*[#^/>]\s*[\w@][^{}]*\}\}|\{%[-+]?\s*(if|for|set|include|extends|macro)\b[^%]*%\}|\{\{\s*[\w.]+\s*\|[^{}]*\}\}/;

const LANGFUSE_REFERENCE = /@@@langfusePrompt:[^@]*@@@/;

interface Placeholders {
  inputs: Input;
  budget: Budget;
  warn: Warn;
  placeAt: (offset: number) => Place;
  /** GitHub Models replaces `{{name}}` letter for letter, and all else is text to it. */
  isExact?: boolean;
}

export function hasPlaceholder(content: string): boolean {
  return content.search(PLACEHOLDER) >= 0;
}

function refuseLogic(content: string, { placeAt }: Placeholders): void {
  const reference = LANGFUSE_REFERENCE.exec(content);
  if (reference)
    throw refusal(
      placeAt(reference.index),
      "a reference to another Langfuse prompt cannot be imported",
      "export the prompt with its references resolved, or write that text in its place",
    );
  const logic = LOGIC.exec(content);
  if (!logic) return;
  const hint =
    "for Handlebars, save the text as a `.prompt` file, and for Jinja as a `.prompty` file; Mustache can go into a source folder as it is";
  throw refusal(
    placeAt(logic.index),
    `${code(logic[0])} is template logic, and only ${code("{{name}}")} is read in this kind of file`,
    hint,
  );
}

function warnOfForeign(content: string, { warn, placeAt }: Placeholders): void {
  for (const { written, name, offset } of foreignPlaceholders(content))
    warn(
      warning(
        "import-difference",
        `${code(written)} looks like a placeholder, but it stays as text`,
        `if it is meant as an input, write ${code(`{{${name}}}`)} in the original, and import it again with \`--force\``,
        placeAt(offset)(),
      ),
    );
}

export function convertPlaceholders(content: string, options: Placeholders): Piece[] {
  const { inputs, warn, placeAt, isExact } = options;
  if (!isExact) refuseLogic(content, options);
  warnOfForeign(content, options);
  const pieces: Piece[] = [];
  let at = 0;
  const takeText = (end: number): void => {
    const piece = content.slice(at, end);
    const braces = piece.indexOf("{{");
    if (braces >= 0) {
      const message = `${code(/^.{0,40}?(\}\}|$)|^.{40}/m.exec(piece.slice(braces))?.[0] ?? "{{")} names no input, so it stays as text`;
      warn(
        warning(
          "import-difference",
          message,
          "if it is meant as an input, name it with letters, digits and `_`",
          placeAt(at + braces)(),
        ),
      );
    }
    pieces.push(text(piece));
  };
  for (const { 0: tag, 1: tripled, 2: name = tripled ?? "", index } of content.matchAll(
    PLACEHOLDER,
  )) {
    takeText(index);
    const place = placeAt(index);
    options.budget.spend(place);
    if (isExact && /[\s.]/.test(tag)) {
      const message = `${code(tag)} is now the input ${code(name)}, although \`gh models\` fills in only a plain name with no spaces`;
      warn(warning("import-difference", message, "check the text with `sufleur render`", place()));
    }
    const value = print(pathFrom(topOf(inputs, place), name.split("."), place));
    pieces.push(...(isExact && tripled ? [text("{"), value, text("}")] : [value]));
    at = index + tag.length;
  }
  takeText(content.length);
  return merged(pieces);
}
