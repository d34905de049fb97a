// A Prompty whose body is Mustache already. It stays as it is, but for turns and media.

import { compileFiles, parseFiles } from "../../prompt/templates.js";
import { present } from "../../support/collections.js";
import { type Warn, warning } from "../../support/diagnostic.js";
import { code } from "../../support/errors.js";
import { isJsonObject, type JsonObject } from "../../support/json.js";
import { inferInputSchema } from "../../template/infer.js";
import { type Excerpt, placeAt, placeIn } from "../template/excerpt.js";
import type { Input } from "../template/input.js";
import { history, merged, type Piece } from "../template/pieces.js";
import { member, refusal, topOf } from "../template/values.js";

const TURNS_OR_NAME =
  /\{\{#\s*([\w-]+)\s*\}\}\s*\{\{+\s*role\s*\}\}+:\s*\n\s*\{\{+\s*content\s*\}\}+\s*\{\{\/\s*\1\s*\}\}|\{\{[{&]?\s*([\w-]+)\s*\}\}\}?/g;

/** What the tags call for. A fault refuses the file. */
export function inferredInputs(body: Excerpt): JsonObject {
  const templates = parseFiles([{ name: "main", content: body.text }]);
  const [fault] = templates.get("main")?.diagnostics ?? [];
  if (fault) {
    const { line, column } = present(fault.location).start;
    throw refusal(placeAt(body, { line, column: column - 1 }), fault.message, fault.hint);
  }
  const unit = compileFiles(templates, ["main"], null).entrypoints.get("main");
  const schema = unit && inferInputSchema(unit);
  return isJsonObject(schema) ? schema : {};
}

export function convertMustache(body: Excerpt, inputs: Input, warn: Warn): Piece[] {
  const kept = (text: string): Piece => ({ kind: "text", text, isMustache: true });
  const pieces: Piece[] = [];
  let at = 0;
  for (const { 0: tag, 1: turns, 2: name = "", index } of body.text.matchAll(TURNS_OR_NAME)) {
    const special = turns === undefined ? inputs.fields.get(name)?.special : "history";
    if (!special) continue;
    const place = placeIn(body, index);
    const value = member(topOf(inputs, place), turns ?? name, place);
    pieces.push(
      kept(body.text.slice(at, index)),
      special === "history" ? history(value) : { kind: special, value },
    );
    at = index + tag.length;
  }
  const message = `Prompty's Mustache escaped HTML in ${code("{{name}}")}, and nothing is escaped now`;
  warn(
    warning(
      "import-difference",
      message,
      "if you need that, set `escape: html` on the output in `sufleur.yaml`",
      placeIn(body, 0)(),
    ),
  );
  return merged([...pieces, kept(body.text.slice(at))]);
}
