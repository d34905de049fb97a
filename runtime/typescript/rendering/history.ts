// Messages that the caller gives. `history.py` does the same.

import { isObject } from "../shared/json-values.js";
import { wrongInput } from "../shared/json-view.js";
import { plain, type Serializer } from "../shared/to-text.js";
import { Chat, type ChatOutput, chatOutput, type Role, trimBlankLines } from "./chat.js";
import { member, opens, type Scope } from "./scopes.js";
import { listFor } from "./transforms.js";

export interface HistoryMessage {
  role: "user" | "assistant";
  content: string;
}

/** A chat that also takes a history. */
export class Conversation extends Chat {
  protected readonly messages: { role: Role; content: unknown }[] = [];
  /** The text of each message. */
  private readonly texts: string[] = [];
  /** Whether the template asked for the present message, so that an empty one is a loss. */
  private isMeant = false;
  private isWritten = false;
  private gap: number | undefined;

  override start(role: Role): void {
    this.endMessage();
    super.start(role);
    this.isMeant = true;
    this.isWritten = false;
  }

  override write(text: string): void {
    super.write(text);
    this.isWritten = true;
  }

  insert(history: unknown): void {
    this.start(this.current.role);
    this.isMeant = false;
    for (const message of listFor("@messages", history)) {
      const role = plain(member(message, "role"));
      if (role !== "user" && role !== "assistant")
        throw wrongInput(
          isObject(message) ? message : history,
          'must have the role "user" or "assistant"',
        );
      if (["tool_calls", "toolCalls", "function_call"].some((key) => opens(member(message, key))))
        throw wrongInput(message, "has tool calls, which a history cannot hold");
      this.addGiven(role, message);
    }
  }

  finish(): { prompt: string; messages: unknown[] } {
    if (this.isWritten) this.isMeant = true;
    this.endMessage();
    return chatOutput(this.texts.filter(Boolean).join("\n\n"), this.messages, this.gap);
  }

  protected add(role: Role, content: unknown, text: string): void {
    this.messages.push({ role, content });
    this.texts.push(text);
  }

  protected addGiven(role: Role, message: unknown): void {
    const content = plain(member(message, "content"));
    if (typeof content !== "string") throw wrongInput(message, "must have text as its content");
    this.add(role, content, content);
  }

  protected endMessage(): void {
    const text = trimBlankLines(this.current.content);
    if (text) this.add(this.current.role, text, text);
    else if (this.current.role === "user" && this.isMeant) this.gap = this.messages.length;
  }
}

export function asConversation(
  template: (scope: Scope, text: Serializer, chat: Conversation) => void,
): (scope: Scope, text: Serializer) => ChatOutput {
  return (scope, text) => {
    const chat = new Conversation();
    template(scope, text, chat);
    return chat.finish() as ChatOutput;
  };
}
