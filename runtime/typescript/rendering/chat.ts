// Messages.

import type { Serializer } from "../shared/to-text.js";
import type { Scope } from "./scopes.js";

export type Role = "system" | "user" | "assistant";

export interface PromptOutput {
  prompt: string;
}

export interface Message {
  role: Role;
  content: string;
}

export interface ChatOutput extends PromptOutput {
  messages: Message[];
}

/** Collects messages. Only `start` begins one, so no input can. */
export class Chat {
  protected current: Message = { role: "user", content: "" };
  readonly turns = [this.current];

  start(role: Role): void {
    this.current = { role, content: "" };
    this.turns.push(this.current);
  }

  write(text: string): void {
    this.current.content += text;
  }
}

export function trimBlankLines(text: string): string {
  const first = text.search(/[^ \t\r\n]/);
  if (first < 0) return "";
  let end = text.length;
  while (" \t\r\n".includes(text.charAt(end - 1))) end--;
  while (text[end] === " " || text[end] === "\t") end++;
  return text.slice(text.lastIndexOf("\n", first) + 1, end);
}

/** Marks a rendering that lost its question, which `request` cannot tell from the messages. */
export const UNASKED = Symbol.for("sufleur.unasked");

/** `gap` is where the last empty user message was dropped. */
export function chatOutput<Turn extends { role: Role }>(
  prompt: string,
  messages: Turn[],
  gap: number | undefined,
): { prompt: string; messages: Turn[] } {
  const output = { prompt, messages };
  if (gap === undefined) return output;
  const roles = messages.map(({ role }) => role);
  const before = roles.slice(0, gap).filter((role) => role !== "system");
  const asks = before.pop() === "user" || roles.includes("user", gap);
  return asks ? output : Object.defineProperty(output, UNASKED, { value: true });
}

export function asChat(
  template: (scope: Scope, text: Serializer, chat: Chat) => void,
): (scope: Scope, text: Serializer) => ChatOutput {
  return (scope, text) => {
    const chat = new Chat();
    template(scope, text, chat);
    const messages: Message[] = [];
    let gap: number | undefined;
    chat.turns.forEach(({ role, content: written }, index) => {
      const content = trimBlankLines(written);
      if (content) messages.push({ role, content });
      else if (role === "user" && index > 0) gap = messages.length;
    });
    return chatOutput(messages.map(({ content }) => content).join("\n\n"), messages, gap);
  };
}
