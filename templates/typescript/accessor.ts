// What `getPrompt` does.

import { hasOwn } from "./values.js";

export function lookUp<Prompts extends object, Name extends keyof Prompts & string>(
  prompts: Prompts,
  name: Name,
): Prompts[Name] {
  if (!hasOwn(prompts, name)) throw new Error(`[sufleur] Unknown prompt "${name}"`);
  return prompts[name];
}

declare const console: { warn(message: string): void };

export function warnAll(messages: string[] = []): void {
  for (const message of messages) console.warn(message);
}
