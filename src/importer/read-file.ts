// One prompt file → its draft, or the reason why it has none.

import type { Diagnostic, Warn } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { locationAt, withoutSource } from "../support/location.js";
import { readText, withLf } from "../support/text-file.js";
import type { Partials } from "./dotprompt/partials.js";
import { readDotprompt } from "./dotprompt/read.js";
import type { Draft, Reading } from "./draft.js";
import type { Format, PromptFile } from "./find-files.js";
import { readGitHubModels } from "./github-models.js";
import { readJson, readPlainText } from "./plain.js";
import { readPrompty } from "./prompty/read.js";
import { contains, isBlank } from "./template/pieces.js";
import { settleUsage } from "./template/usage.js";

export interface ReadFile extends PromptFile {
  draft: Draft;
  warnings: Diagnostic[];
}

const READERS: Record<Format, (reading: Reading, partials: Partials) => Draft | Promise<Draft>> = {
  dotprompt: readDotprompt,
  prompty: readPrompty,
  "github-models": readGitHubModels,
  json: readJson,
  text: readPlainText,
};

export async function readPromptFile(
  { path, format }: PromptFile,
  partials: Partials,
): Promise<ReadFile> {
  const { name, text } = readText(path);
  const file = { name, text: withLf(text) };
  if (text.includes("\0"))
    throw new SufleurError(`${code(name)} is no text`, "name a prompt file, or a folder of them");
  const warnings: Diagnostic[] = [];
  const warn: Warn = (warning) => warnings.push(warning);
  const draft = await READERS[format]({ path, file, warn }, partials);
  if (!contains(draft.pieces, (piece) => !isBlank(piece) && piece.kind !== "role")) {
    const end = locationAt(name, file.text, file.text.trimEnd().length);
    throw new SufleurError(
      "the file has no template",
      "write the prompt's text, and import it again",
      withoutSource(end),
    );
  }
  return { path, format, warnings, draft: { ...draft, pieces: settleUsage(draft.pieces, warn) } };
}
