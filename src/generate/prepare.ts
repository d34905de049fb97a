// All that `generate` does for one prompt, as plain data that no other prompt can change.

import { randomUUID } from "node:crypto";
import { apiWarnings } from "../check/apis.js";
import { checkLoaded } from "../check/source.js";
import { generatePromptFiles } from "../codegen/generated-file.js";
import type { PrintedPrompt } from "../codegen/package.js";
import { lossyNames } from "../interface/lost-letters.js";
import type { Output } from "../project/manifest.js";
import { APIS } from "../prompt/apis.js";
import { digest } from "../prompt/digests.js";
import type { LoadedPrompt } from "../prompt/load.js";
import type { PromptContent } from "../prompt/version.js";
import type { Loaded } from "../source/load.js";
import { groupBy, present, unique } from "../support/collections.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";

export interface Prepared {
  /** New each time that the prompt is prepared. */
  id: string;
  /** A digest of what a package's index and runtime take from it, which a new wording leaves alone. */
  shareId: string;
  key: string;
  origin: string;
  content: PromptContent;
  diagnostics: Diagnostic[];
  /** What the listed APIs would refuse. */
  apiWarnings: Diagnostic[];
  /** For each output: its files there, if that is a package. */
  printed: (PrintedPrompt | undefined)[];
}

/** Programs use these names, so they stay, and only a new key or prompt name can change them. */
function lostLetterNotices(prompt: LoadedPrompt, outputs: readonly Output[]): Diagnostic[] {
  const languages = unique(outputs.map(({ language }) => language));
  const lossy = languages.flatMap((language) => lossyNames(prompt, language));
  return Array.from(
    groupBy(lossy, ({ source }) => source),
    ([source, [first]]) =>
      warning(
        "notice",
        `${code(prompt.key)}: ${code(source)} loses letters in generated names, as in ${code(present(first).name)}`,
        "spell it with common letters, if its callers can change",
      ),
  );
}

export async function prepare(
  loaded: Loaded,
  origin: string,
  outputs: readonly Output[],
): Promise<Prepared> {
  const { prompt } = loaded;
  const apis = APIS.filter((api) => outputs.some((output) => output.apis.includes(api)));
  const printed = [];
  for (const output of outputs)
    printed.push(
      output.layout === "dir" ? await generatePromptFiles(prompt, origin, output) : undefined,
    );
  return {
    id: randomUUID(),
    shareId: digest(
      JSON.stringify(printed, (key, value: unknown) => (key === "files" ? undefined : value)),
    ),
    key: prompt.key,
    origin,
    content: prompt.content,
    diagnostics: [...(await checkLoaded(loaded)), ...lostLetterNotices(prompt, outputs)],
    apiWarnings: apiWarnings(prompt, apis),
    printed,
  };
}
