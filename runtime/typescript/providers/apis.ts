// The table of APIs. A module keeps only the rows that its output lists.

import { hasOwn } from "../shared/json-values.js";
import type { Adapter } from "./adapter.js";
import { ANTHROPIC } from "./anthropic.js";
import { GEMINI } from "./gemini.js";
import { OPENAI_CHAT } from "./openai-chat.js";
import { OPENAI_RESPONSES } from "./openai-responses.js";

export const APIS = {
  anthropic: ANTHROPIC,
  gemini: GEMINI,
  "openai-chat": OPENAI_CHAT,
  "openai-responses": OPENAI_RESPONSES,
};

/** The APIs under `apis` in `sufleur.yaml`. */
export type Api = keyof typeof APIS;

/** The arguments of an API's call. */
export type ApiRequest<Name extends Api> = ReturnType<(typeof APIS)[Name]["build"]>;

export function adapterOf(api: Api): Adapter<object> {
  if (hasOwn(APIS, api)) return APIS[api];
  const listed = Object.keys(APIS).join(", ");
  throw new Error(`[sufleur] Unknown API "${api}": \`apis\` in sufleur.yaml lists ${listed}`);
}
