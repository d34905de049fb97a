// Anthropic's Messages API.

import { type Fields, isList } from "../shared/json-values.js";
import {
  type Adapter,
  type ModelTurn,
  objectIn,
  objectsIn,
  partsIn,
  plainUserTurn,
  type SentMedia,
  type SentMessage,
  splitSystem,
  sumOf,
  textIn,
  textOfParts,
  unsendable,
} from "./adapter.js";
import { requireUserRole, sourceOf } from "./media-source.js";

type AnthropicBlock<Block> = Block & { cache_control?: { type: "ephemeral" } };

type AnthropicText = AnthropicBlock<{ type: "text"; text: string }>;

type AnthropicImageType = "image/gif" | "image/jpeg" | "image/png" | "image/webp";

type AnthropicMedia = AnthropicBlock<
  | { type: "image" | "document"; source: { type: "url"; url: string } }
  | { type: "image"; source: { type: "base64"; media_type: AnthropicImageType; data: string } }
  | { type: "document"; source: { type: "base64"; media_type: "application/pdf"; data: string } }
  | { type: "document"; source: { type: "text"; media_type: "text/plain"; data: string } }
>;

/** The arguments of `client.messages.create`. */
export interface AnthropicRequest {
  model: string;
  max_tokens: number;
  system?: string | AnthropicText[];
  messages: (
    | { role: "user"; content: string | (AnthropicText | AnthropicMedia)[] }
    | { role: "assistant" | "system"; content: string | AnthropicText[] }
  )[];
  tools?: {
    name: string;
    description?: string;
    input_schema: Fields & { type: "object" };
    strict?: boolean;
  }[];
  output_config?: { format?: { type: "json_schema"; schema: Fields } };
}

declare function atob(base64: string): string;

function decodedText(base64: string): string {
  const escaped = (byte: string): string => `%${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;
  try {
    return decodeURIComponent(Array.from(atob(base64), escaped).join(""));
  } catch {
    throw unsendable("anthropic", "text/plain that is not UTF-8");
  }
}

function mediaForAnthropic(part: SentMedia, role: SentMessage["role"]): Fields {
  requireUserRole("anthropic", role);
  const { url, data, type: media_type, isImage } = sourceOf(part);
  const type = isImage ? "image" : "document";
  if (data !== undefined && media_type === "text/plain")
    return { type, source: { type: "text", media_type, data: decodedText(data) } };
  if (!/^(|image\/(gif|jpeg|png|webp)|application\/pdf)$/.test(media_type))
    throw unsendable("anthropic", `${media_type}${data === undefined ? " by URL" : ""}`);
  const source = data === undefined ? { type: "url", url } : { type: "base64", media_type, data };
  return { type, source };
}

function blocksForAnthropic(message: SentMessage): Fields[] {
  return partsIn(message).map((part) => ({
    ...(part.type === "text"
      ? { type: "text", text: part.text }
      : mediaForAnthropic(part, message.role)),
    ...(part.cache && { cache_control: { type: "ephemeral" } }),
  }));
}

function buildForAnthropic(settings: Fields, all: readonly SentMessage[]): AnthropicRequest {
  const [leading, rest] = splitSystem(all);
  const texts = leading.map(({ content }) => content);
  const system = texts.every((text) => typeof text === "string")
    ? texts.join("\n\n")
    : leading.flatMap(blocksForAnthropic);
  const messages = rest.map((message) => ({
    role: message.role,
    content: typeof message.content === "string" ? message.content : blocksForAnthropic(message),
  }));
  return { ...settings, ...(system.length > 0 && { system }), messages } as AnthropicRequest;
}

const ANTHROPIC_ENDINGS = new Map<string, ModelTurn["ending"]>([
  ["", "finished"],
  ["end_turn", "finished"],
  ["stop_sequence", "finished"],
  ["tool_use", "finished"],
  ["pause_turn", "paused"],
  ["refusal", "refused"],
]);

function readFromAnthropic({
  content,
  stop_reason,
  stop_details,
  usage,
}: Fields): ModelTurn | undefined {
  if (!isList(content)) return undefined;
  const blocks = objectsIn(content);
  const reason = stop_reason === null ? "unfinished" : textIn(stop_reason);
  const counts = objectIn(usage);
  const cached = counts["cache_read_input_tokens"];
  return {
    ending: ANTHROPIC_ENDINGS.get(reason) ?? "cut-off",
    reason,
    detail: textIn(objectIn(stop_details)["explanation"]),
    text: textOfParts(blocks),
    calls: blocks
      .filter(({ type }) => type === "tool_use")
      .map(({ id, name, input }) => ({ id, name: textIn(name), input })),
    messages: [{ role: "assistant", content }],
    usage: {
      inputTokens: sumOf(counts["input_tokens"], counts["cache_creation_input_tokens"], cached),
      outputTokens: sumOf(counts["output_tokens"]),
      cachedTokens: sumOf(cached),
    },
  };
}

export const ANTHROPIC: Adapter<AnthropicRequest> = {
  messagesKey: "messages",
  settingsKey: "output_config",
  build: buildForAnthropic,
  read: readFromAnthropic,
  answers: (results) => [
    {
      role: "user",
      content: results.map(({ id, content, isError }) => ({
        type: "tool_result",
        tool_use_id: id,
        content,
        ...(isError && { is_error: true }),
      })),
    },
  ],
  userTurn: plainUserTurn,
};
