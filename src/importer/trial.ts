// Tries a folder out in a temporary place, so that nothing is written that `check` would fail.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { checkSource } from "../authoring/check.js";
import { previewer } from "../authoring/previewer.js";
import type { Problem } from "../authoring/problem.js";
import type { Source } from "../authoring/source-folder.js";
import { compilePrompt } from "../prompt/compile.js";
import { present } from "../support/collections.js";
import { code, SufleurError } from "../support/errors.js";
import { fileError } from "../support/file-errors.js";
import { displayPath } from "../support/paths.js";
import type { FolderFiles } from "./folder-files.js";
import type { Example } from "./samples.js";

interface Trial {
  source: Source;
  problems: Problem[];
}

/** What it finds names the files as they will be in `destination`. */
export async function tryOut(files: FolderFiles, destination: string): Promise<Trial> {
  let scratch: string | undefined;
  try {
    scratch = mkdtempSync(join(tmpdir(), "sufleur-import-"));
    const folder = join(scratch, basename(destination));
    for (const [path, text] of files) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    const { source, problems } = await checkSource(folder);
    const moved = (text: string): string =>
      text.replaceAll(displayPath(folder), () => displayPath(destination));
    return {
      source,
      problems: problems.map(({ message, hint, position, ...rest }) => ({
        ...rest,
        message: moved(message),
        hint: moved(hint),
        position: { ...position, file: moved(position.file) },
      })),
    };
  } catch (error) {
    throw error instanceof SufleurError ? error : fileError("write", scratch ?? tmpdir(), error);
  } finally {
    if (scratch !== undefined) rmSync(scratch, { recursive: true, force: true });
  }
}

/** Warns of each example that does not render. */
export async function workingExamples(
  { content }: Source,
  examples: readonly Example[],
): Promise<Example[]> {
  if (examples.length === 0) return [];
  const prompt = compilePrompt(content.name, content);
  const preview = previewer(prompt, present(prompt.entrypoints[0]));
  return examples.filter(({ name, inputs, place }) => {
    try {
      preview({ values: inputs, origin: "" });
      return true;
    } catch (error) {
      if (!(error instanceof SufleurError)) throw error;
      place.warn(
        `the example ${code(name)} is left out: ${error.message}`,
        "correct it, and add it to `examples.yaml`",
      );
      return false;
    }
  });
}
