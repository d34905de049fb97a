// All that `generate` does for one prompt, as plain data that no other prompt can change.

import { randomUUID } from "node:crypto";
import { apiWarnings } from "../check/apis.js";
import { checkLoaded } from "../check/source.js";
import { generatePromptFiles } from "../codegen/generated-file.js";
import type { PrintedPrompt } from "../codegen/package.js";
import type { Output } from "../project/manifest.js";
import { APIS } from "../prompt/apis.js";
import type { PromptContent } from "../prompt/version.js";
import type { Loaded } from "../source/load.js";
import type { Diagnostic } from "../support/diagnostic.js";

export interface Prepared {
  /** New each time that the prompt is prepared. */
  id: string;
  key: string;
  origin: string;
  content: PromptContent;
  diagnostics: Diagnostic[];
  /** What the listed APIs would refuse. */
  apiWarnings: Diagnostic[];
  /** For each output: its files there, if that is a package. */
  printed: (PrintedPrompt | undefined)[];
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
    key: prompt.key,
    origin,
    content: prompt.content,
    diagnostics: await checkLoaded(loaded),
    apiWarnings: apiWarnings(prompt, apis),
    printed,
  };
}
