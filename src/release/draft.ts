import { successorOf } from "../legacy/next-version.js";
import { type LoadedPrompt, loadPrompt } from "../prompt/load.js";
import type { PromptVersion } from "../prompt/version.js";
import { promptOf, type Source } from "../source/load.js";
import { orFailure, SufleurError } from "../support/errors.js";

/** What a folder would be published as, under a number, after another version. */
export function draftAfter(
  published: PromptVersion | undefined,
  source: Source,
  version = source.content.version,
): PromptVersion {
  return successorOf(published, { ...source, content: { ...source.content, version } });
}

/** The folder's own prompt serves, unless the draft keeps an earlier release's schemas. */
export function loadDraft(draft: PromptVersion, source: Source): LoadedPrompt {
  const { key, content } = source;
  const { files, outputSchema } = draft.content;
  const isOwn =
    outputSchema === content.outputSchema && files.every((file, at) => file === content.files[at]);
  if (isOwn) return { ...promptOf(source), ...draft };
  const loaded = orFailure(() => loadPrompt(key, draft));
  // The folder's own failure names the folder's files.
  if (loaded instanceof SufleurError)
    throw source.loaded instanceof SufleurError ? source.loaded : loaded;
  return loaded;
}
