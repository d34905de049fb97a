// OpenAI's Chat Completions API, which many other servers copy.

import { type Fields, isList, isObject } from "../shared/json-values.js";
import {
  type Adapter,
  type ModelTurn,
  objectIn,
  objectsIn,
  partsIn,
  plainUserTurn,
  type SentMedia,
  type SentMessage,
  type SentText,
  sumOf,
  textIn,
  textOfParts,
  unsendable,
} from "./adapter.js";
import { requireUserRole, sourceOf } from "./media-source.js";
import {
  inlineFile,
  type OpenaiFormat,
  type OpenaiFunction,
  type OpenaiPart,
  requireDocument,
  resultText,
  withBreakpoint,
} from "./openai-shared.js";

type OpenaiChatText = OpenaiPart<{ type: "text"; text: string }>;

type OpenaiChatMedia = OpenaiPart<
  | { type: "image_url"; image_url: { url: string } }
  | { type: "input_audio"; input_audio: { data: string; format: "mp3" | "wav" } }
  | { type: "file"; file: { filename: string; file_data: string } }
>;

/** The arguments of `client.chat.completions.create`. */
export interface OpenaiChatRequest {
  model: string;
  messages: (
    | { role: "user"; content: string | (OpenaiChatText | OpenaiChatMedia)[] }
    | { role: "assistant" | "system"; content: string | OpenaiChatText[] }
  )[];
  tools?: { type: "function"; function: OpenaiFunction }[];
  response_format?: { type: "json_schema"; json_schema: OpenaiFormat };
}

const AUDIO_FORMATS = new Map([
  ["audio/mp3", "mp3"],
  ["audio/mpeg", "mp3"],
  ["audio/wav", "wav"],
  ["audio/x-wav", "wav"],
]);

function partForChat(part: SentText | SentMedia, role: SentMessage["role"]): Fields {
  if (part.type === "text") return { type: "text", text: part.text };
  requireUserRole("openai-chat", role);
  const source = sourceOf(part);
  if (source.isImage) return { type: "image_url", image_url: { url: source.url } };
  if (source.data === undefined) throw unsendable("openai-chat", `${source.type} by URL`);
  const format = AUDIO_FORMATS.get(source.type);
  if (format) return { type: "input_audio", input_audio: { data: source.data, format } };
  requireDocument("openai-chat", source);
  return { type: "file", file: inlineFile(source) };
}

function buildForChat(settings: Fields, all: readonly SentMessage[]): OpenaiChatRequest {
  const messages = all.map((message) => {
    const { role, content } = message;
    if (!isList(content)) return { ...message, role, content };
    const parts = partsIn(message).map((part) => withBreakpoint(partForChat(part, role), part));
    return { ...message, role, content: parts };
  });
  return { ...settings, messages } as OpenaiChatRequest;
}

/** Other servers have words of their own for a reply that ended well. */
const CHAT_FINISHES = ["", "stop", "tool_calls", "eos", "eos_token", "end_turn", "stop_sequence"];

function readFromChat({ choices, usage }: Fields): ModelTurn | undefined {
  const { message, finish_reason } = objectsIn(choices)[0] ?? {};
  if (!isObject(message)) return undefined;
  const { content, refusal, tool_calls } = message;
  const reason = textIn(finish_reason);
  const counts = objectIn(usage);
  const isRefused = textIn(refusal) !== "" || reason === "content_filter";
  return {
    ending: isRefused ? "refused" : CHAT_FINISHES.includes(reason) ? "finished" : "cut-off",
    reason: textIn(refusal) ? "refusal" : reason,
    detail: textIn(refusal),
    text: textIn(content) || textOfParts(content),
    calls: objectsIn(tool_calls).map((call) => {
      const { name, arguments: input } = objectIn(call["function"] ?? call["custom"]);
      return { id: call["id"], name: textIn(name), input };
    }),
    messages: [message],
    usage: {
      inputTokens: sumOf(counts["prompt_tokens"]),
      outputTokens: sumOf(counts["completion_tokens"]),
      cachedTokens: sumOf(objectIn(counts["prompt_tokens_details"])["cached_tokens"]),
    },
  };
}

export const OPENAI_CHAT: Adapter<OpenaiChatRequest> = {
  messagesKey: "messages",
  replaces: new Map([["max_tokens", "max_completion_tokens"]]),
  keepsAllFields: true,
  build: buildForChat,
  read: readFromChat,
  answers: (results) =>
    results.map((result) => ({
      role: "tool",
      tool_call_id: result.id,
      content: resultText(result),
    })),
  userTurn: plainUserTurn,
};
