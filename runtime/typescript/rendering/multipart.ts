// Messages of several parts. `multipart.py` does the same.

import { isList } from "../shared/json-values.js";
import { wrongInput } from "../shared/json-view.js";
import { plain, type Serializer } from "../shared/to-text.js";
import { type PromptOutput, type Role, trimBlankLines } from "./chat.js";
import { Conversation } from "./history.js";
import { type Media, mediaPart, type MediaPart } from "./media.js";
import { member, opens, type Scope } from "./scopes.js";

export interface TextPart {
  type: "text";
  text: string;
  /** Set on the last part of a prefix that a provider may cache. */
  cache?: boolean;
}

export type Part = TextPart | MediaPart;

export interface MultipartMessage {
  role: Role;
  content: string | Part[];
}

export interface MultipartChat extends PromptOutput {
  messages: MultipartMessage[];
}

export interface MultipartHistoryMessage {
  role: "user" | "assistant";
  content: string | readonly (TextPart | (Media & { type: "media"; cache?: boolean }))[];
}

function givenPart(part: unknown, message: unknown): Part {
  const [type, text] = [plain(member(part, "type")), plain(member(part, "text"))];
  const cache = member(part, "cache") ?? false;
  if (typeof cache !== "boolean" || opens(member(part, "cache_control")))
    throw wrongInput(message, "has a part whose mark is not cache: true");
  const mark = cache && { cache };
  if (type === "media") return { ...mediaPart(part), ...mark };
  if (type === "text" && typeof text === "string") return { type, text, ...mark };
  throw wrongInput(message, 'has a part that is neither {type: "text", text} nor {type: "media"}');
}

export class MultipartConversation extends Conversation {
  /** The media of the present message, and null for each cache mark, with its place in the text. */
  private marks: [at: number, media: MediaPart | null][] = [];

  /** `neededBy` is the name in a tag that cannot do without it. */
  attach(media: unknown, neededBy?: string): void {
    if (media !== undefined && media !== null)
      this.marks.push([this.current.content.length, mediaPart(media)]);
    else if (neededBy) throw wrongInput({}, `has nothing for {{@media ${neededBy}}}`);
  }

  markCache(): void {
    this.marks.push([this.current.content.length, null]);
  }

  protected override addGiven(role: Role, message: unknown): void {
    const content = plain(member(message, "content"));
    if (isList(content)) {
      const parts = content.map((part) => givenPart(part, message));
      this.add(role, parts, parts.map((part) => (part.type === "text" ? part.text : "")).join(""));
    } else super.addGiven(role, message);
  }

  protected override endMessage(): void {
    const { role, content } = this.current;
    const text = trimBlankLines(content);
    const margin = content.indexOf(text);
    const parts: Part[] = [];
    let start = 0;
    const cutAt = (at: number): void => {
      const piece = text.slice(start, Math.max(at - margin, 0));
      if (trimBlankLines(piece)) parts.push({ type: "text", text: piece });
      start += piece.length;
    };
    for (const [at, media] of this.marks.splice(0)) {
      cutAt(at);
      if (media) parts.push(media);
      else this.markLast(parts);
    }
    if (parts.length === 0) super.endMessage();
    else {
      cutAt(content.length);
      this.add(role, parts, text);
    }
  }

  /** With nothing before it in its own message, a mark ends the message before. */
  private markLast(parts: Part[]): void {
    const earlier = (this.messages as MultipartMessage[]).filter(
      ({ content }) => content.length > 0,
    );
    const message = parts.length > 0 ? undefined : earlier.pop();
    if (typeof message?.content === "string")
      message.content = [{ type: "text", text: message.content }];
    const [last] = (message?.content ?? parts).slice(-1);
    if (last) last.cache = true;
  }
}

export function asMultipartChat(
  template: (scope: Scope, text: Serializer, chat: MultipartConversation) => void,
): (scope: Scope, text: Serializer) => MultipartChat {
  return (scope, text) => {
    const chat = new MultipartConversation();
    template(scope, text, chat);
    return chat.finish() as MultipartChat;
  };
}
