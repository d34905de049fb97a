// What OpenAI's two APIs share.

import type { Fields } from "../shared/json-values.js";
import { toJson } from "../shared/to-text.js";
import { type CallResult, type SentMedia, type SentText, unsendable } from "./adapter.js";
import { type MediaSource, TYPES_BY_ENDING } from "./media-source.js";

export type OpenaiPart<Part> = Part & { prompt_cache_breakpoint?: { mode: "explicit" } };

export interface OpenaiFunction {
  name: string;
  description?: string;
  parameters: Fields;
  strict: boolean;
}

export interface OpenaiFormat {
  name: string;
  schema: Fields;
  strict: boolean;
}

export function withBreakpoint(fields: Fields, { cache }: SentText | SentMedia): Fields {
  return cache ? { ...fields, prompt_cache_breakpoint: { mode: "explicit" } } : fields;
}

export function requireDocument(api: string, { type }: MediaSource): void {
  if (/^(audio|video)\//.test(type)) throw unsendable(api, type);
}

export function inlineFile({ url, type }: MediaSource): Fields {
  const known = Array.from(TYPES_BY_ENDING).find(([, one]) => one === type);
  const ending = known?.[0] ?? type.slice(type.indexOf("/") + 1);
  return { filename: `document.${ending}`, file_data: url };
}

/** OpenAI has no flag for an error, so the text has to say it. */
export function resultText({ content, isError }: CallResult): string {
  return isError ? toJson({ error: content }) : content;
}
