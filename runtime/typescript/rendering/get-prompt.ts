// What `getPrompt` does.

import { type Fields, hasOwn } from "../shared/json-values.js";

export function lookUp(prompts: Fields, name: string): unknown {
  if (!hasOwn(prompts, name)) throw new Error(`[sufleur] Unknown prompt "${name}"`);
  return prompts[name];
}

declare const console: { warn(message: string): void };

export function warnAll(messages: string[] = []): void {
  for (const message of messages) console.warn(message);
}
