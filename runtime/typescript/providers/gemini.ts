// Google's Gemini API.

import { type Fields, isList, isObject } from "../shared/json-values.js";
import {
  type Adapter,
  type ModelTurn,
  objectIn,
  objectsIn,
  partsIn,
  type SentMedia,
  type SentMessage,
  type SentText,
  splitSystem,
  sumOf,
  textIn,
  unsendable,
  withSchemaShown,
} from "./adapter.js";
import { requireUserRole, sourceOf } from "./media-source.js";

interface GeminiPart {
  text?: string;
  inlineData?: { mimeType: string; data: string };
  fileData?: { fileUri: string; mimeType?: string };
}

/** The argument of `client.models.generateContent`. */
export interface GeminiRequest {
  model: string;
  contents: { role: "user" | "model"; parts: GeminiPart[] }[];
  config: {
    systemInstruction?: string;
    tools?: {
      functionDeclarations: { name: string; description?: string; parametersJsonSchema: Fields }[];
    }[];
    responseMimeType?: string;
    responseJsonSchema?: Fields;
  };
}

/** A cache mark has no counterpart, since Gemini finds a repeated prefix by itself. */
function partForGemini(part: SentText | SentMedia, role: SentMessage["role"]): GeminiPart {
  if (part.type === "text") return { text: part.text };
  if (role === "system") requireUserRole("gemini", role);
  const { url, data, type } = sourceOf(part);
  if (data !== undefined) return { inlineData: { mimeType: type, data } };
  return { fileData: { fileUri: url, ...(type && { mimeType: type }) } };
}

function buildForGemini(settings: Fields, all: readonly SentMessage[]): GeminiRequest {
  const model = textIn(settings["model"]);
  const config: GeminiRequest["config"] = { ...objectIn(settings["config"]) };
  // These models refuse tools beside an output schema.
  const mustShow = /gemini-[12]\b/.test(model) && config.tools && config.responseJsonSchema;
  const [system, rest] = splitSystem(mustShow ? withSchemaShown(all, mustShow) : all);
  if (mustShow) {
    delete config.responseMimeType;
    delete config.responseJsonSchema;
  }
  const partsOf = (message: SentMessage): GeminiPart[] =>
    partsIn(message).map((part) => partForGemini(part, message.role));
  const texts = system.map((message) =>
    partsOf(message)
      .map(({ text }) => text)
      .join(""),
  );
  if (texts.length > 0) config.systemInstruction = texts.join("\n\n");
  const contents = rest.map((message) => {
    if (message.role === "system")
      throw unsendable("gemini", "a system message after other messages");
    return { role: message.role === "user" ? "user" : "model", parts: partsOf(message) } as const;
  });
  return { model, contents, config };
}

const GEMINI_REFUSAL =
  /SAFETY|RECITATION|PROHIBITED|BLOCKLIST|SPII|LANGUAGE|ARMOR|ESCALATION|^PUP_/;

export function textFromGemini(parts: Fields[]): string {
  return parts.map(({ thought, text }) => (thought ? "" : textIn(text))).join("");
}

function readFromGemini({
  candidates,
  promptFeedback,
  usageMetadata,
}: Fields): ModelTurn | undefined {
  if (!isList(candidates) && !isObject(promptFeedback)) return undefined;
  const { content, finishReason, finishMessage } = objectsIn(candidates)[0] ?? {};
  const { blockReason, blockReasonMessage } = objectIn(promptFeedback);
  const parts = objectsIn(objectIn(content)["parts"]);
  const reason = textIn(blockReason ?? finishReason ?? "unfinished");
  const isRefused = Boolean(blockReason) || GEMINI_REFUSAL.test(reason);
  const counts = objectIn(usageMetadata);
  return {
    ending: isRefused ? "refused" : reason === "STOP" ? "finished" : "cut-off",
    reason,
    detail: textIn(blockReasonMessage ?? finishMessage),
    text: textFromGemini(parts),
    calls: objectsIn(parts.map(({ functionCall }) => functionCall)).map(({ id, name, args }) => ({
      id,
      name: textIn(name),
      input: args,
    })),
    messages: [content],
    usage: {
      inputTokens: sumOf(counts["promptTokenCount"], counts["toolUsePromptTokenCount"]),
      outputTokens: sumOf(counts["candidatesTokenCount"], counts["thoughtsTokenCount"]),
      cachedTokens: sumOf(counts["cachedContentTokenCount"]),
    },
  };
}

export const GEMINI: Adapter<GeminiRequest> = {
  messagesKey: "contents",
  settingsKey: "config",
  onlyKeys: ["model", "contents", "config"],
  otherRole: "model",
  build: buildForGemini,
  read: readFromGemini,
  answers: (results) => [
    {
      role: "user",
      parts: results.map(({ id, name, content, isError }) => ({
        functionResponse: {
          ...(id ? { id } : {}),
          name,
          response: isError ? { error: content } : { output: JSON.parse(content) as unknown },
        },
      })),
    },
  ],
  userTurn: (text) => ({ role: "user", parts: [{ text }] }),
};
