import { successorOf } from "../legacy/next-version.js";
import { type LoadedPrompt, loadPrompt } from "../prompt/load.js";
import type { PromptVersion } from "../prompt/version.js";
import { promptOf, type Source } from "../source/load.js";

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
  const prompt = promptOf(source);
  const { files, outputSchema } = draft.content;
  const isOwn =
    outputSchema === prompt.content.outputSchema &&
    files.every((file, at) => file === prompt.content.files[at]);
  return isOwn ? { ...prompt, ...draft } : loadPrompt(prompt.key, draft);
}
