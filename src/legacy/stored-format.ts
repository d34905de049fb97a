import { contentSha } from "../prompt/digests.js";
import { formatOf } from "../prompt/templates.js";
import type { PromptContent } from "../prompt/version.js";
import { TEMPLATE_FORMAT_VERSION } from "../support/checked-data.js";
import { nullIfEmpty } from "../support/json.js";

/** The first release dropped an output schema of `{}`, and so locked such a content as this. */
export function firstReleaseSha(content: PromptContent): string | undefined {
  const wasDropped = content.outputSchema !== null && nullIfEmpty(content.outputSchema) === null;
  return wasDropped ? contentSha({ ...content, outputSchema: null }) : undefined;
}

/** The lowest format version whose readers take a stored content rightly. */
export function storedFormat(content: PromptContent): number {
  const isBeyondFirst = content.decision !== undefined || firstReleaseSha(content) !== undefined;
  return isBeyondFirst ? TEMPLATE_FORMAT_VERSION : formatOf(content);
}
