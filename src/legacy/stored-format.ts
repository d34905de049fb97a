import { firstReleaseSha } from "../prompt/digests.js";
import { formatOf } from "../prompt/templates.js";
import type { PromptContent } from "../prompt/version.js";
import { TEMPLATE_FORMAT_VERSION } from "../support/checked-data.js";

/** The lowest format version whose readers take a stored content rightly. */
export function storedFormat(content: PromptContent): number {
  const isBeyondFirst = content.decision !== undefined || firstReleaseSha(content) !== undefined;
  return isBeyondFirst ? TEMPLATE_FORMAT_VERSION : formatOf(content);
}
