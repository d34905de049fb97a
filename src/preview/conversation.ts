// Rendered messages, with the text of each input set apart from the template's own.

import { randomUUID } from "node:crypto";
import type { PromptOutput } from "../../runtime/typescript/rendering/chat.js";
import type { MultipartChat, Part } from "../../runtime/typescript/rendering/multipart.js";
import { isList, isObject } from "../../runtime/typescript/shared/json-values.js";
import type { Marker } from "../template/interpret.js";
import type { ShownMessage, ShownPart, Span } from "./protocol.js";

/** No template or input can hold it. A marked text is: fence, name, fence, text, fence. */
const FENCE = randomUUID();

/** A rough mean for today's tokenizers, across languages. */
const BYTES_PER_TOKEN = 4;

/** White space stays outside the fences, so that messages are trimmed as they are without them. */
function markedText(text: string, name: string): string {
  const core = text.trim();
  if (core === "") return text;
  const start = text.length - text.trimStart().length;
  return [text.slice(0, start), name, core, text.slice(start + core.length)].join(FENCE);
}

function markedContent(content: unknown, name: string): unknown {
  if (typeof content === "string") return markedText(content, name);
  if (!isList(content)) return content;
  return content.map((part) =>
    isObject(part) ? { ...part, text: markedContent(part["text"], name) } : part,
  );
}

export const MARKER: Marker = {
  text: markedText,
  history: (messages, name) =>
    isList(messages)
      ? messages.map((one) =>
          isObject(one) ? { ...one, content: markedContent(one["content"], name) } : one,
        )
      : messages,
};

function spansOf(marked: string): Span[] {
  const pieces = marked.split(FENCE);
  return pieces.flatMap((text, index): Span[] => {
    if (text === "" || index % 3 === 1) return [];
    return [index % 3 === 0 ? { text } : { text, input: pieces[index - 1] ?? "" }];
  });
}

function shownPart(part: Part): ShownPart {
  const cache = part.cache ?? false;
  if (part.type === "text") return { type: "text", spans: spansOf(part.text), cache };
  const source = "url" in part ? part.url : `${Buffer.byteLength(part.data, "base64")} bytes`;
  return { type: "media", mediaType: part.media_type ?? "media", source, cache };
}

/** `marked` is what was rendered with `MARKER`. */
export function conversationOf(marked: PromptOutput): ShownMessage[] {
  const messages = (marked as Partial<MultipartChat>).messages ?? [
    { role: "prompt", content: marked.prompt },
  ];
  return messages.map(({ role, content }) => {
    const given: Part[] = typeof content === "string" ? [{ type: "text", text: content }] : content;
    const parts = given.map(shownPart);
    const spans = parts.flatMap((part) => (part.type === "text" ? part.spans : []));
    const bytes = Buffer.byteLength(spans.map(({ text }) => text).join(""));
    return { role, parts, tokens: Math.ceil(bytes / BYTES_PER_TOKEN) };
  });
}
