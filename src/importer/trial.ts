// Tries a folder out in memory, so that nothing is written that `check` would fail.

import { resolve } from "node:path";
import { checkSource } from "../check/source.js";
import { checkedRenderer } from "../render/renderer.js";
import { loadSource, promptOf, type Source } from "../source/load.js";
import { withBuffers } from "../source/storage.js";
import { present } from "../support/collections.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { code, orFailure, SufleurError } from "../support/errors.js";
import type { FolderFiles } from "./folder-files.js";
import type { Example } from "./samples.js";

export async function tryOut(
  files: FolderFiles,
  destination: string,
): Promise<{ source: Source; problems: Diagnostic[] }> {
  const buffers = new Map(Array.from(files, ([path, text]) => [resolve(destination, path), text]));
  const source = loadSource(destination, { storage: withBuffers(buffers) });
  return { source, problems: await checkSource(source) };
}

/** Warns of each example that does not render. */
export function workingExamples(source: Source, examples: readonly Example[]): Example[] {
  const prompt = promptOf(source);
  const render = checkedRenderer(prompt, present(prompt.entrypoints[0]));
  return examples.filter(({ name, inputs, place }) => {
    const result = orFailure(() => render({ values: inputs, origin: "" }));
    if (!(result instanceof SufleurError)) return true;
    place.warn(
      `the example ${code(name)} is left out: ${result.message}`,
      "correct it, and add it to `examples.yaml`",
    );
    return false;
  });
}
