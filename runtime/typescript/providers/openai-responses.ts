// OpenAI's Responses API.

import { type Fields, isList } from "../shared/json-values.js";
import {
  type Adapter,
  type ModelTurn,
  objectIn,
  objectsIn,
  plainUserTurn,
  type SentMedia,
  type SentMessage,
  type SentText,
  sumOf,
  textIn,
  textOfParts,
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

type OpenaiResponsesPart = OpenaiPart<
  | { type: "input_text"; text: string }
  | { type: "input_image"; image_url: string; detail: "auto" }
  | { type: "input_file"; file_url?: string; filename?: string; file_data?: string }
>;

/** The arguments of `client.responses.create`. */
export interface OpenaiResponsesRequest {
  model: string;
  input: { role: SentMessage["role"]; content: string | OpenaiResponsesPart[] }[];
  tools?: (OpenaiFunction & { type: "function" })[];
  text?: { format?: OpenaiFormat & { type: "json_schema" } };
}

function partForResponses(part: SentText | SentMedia, role: SentMessage["role"]): Fields {
  if (part.type === "text") return { type: "input_text", text: part.text };
  requireUserRole("openai-responses", role);
  const source = sourceOf(part);
  if (source.isImage) return { type: "input_image", image_url: source.url, detail: "auto" };
  requireDocument("openai-responses", source);
  const file = source.data === undefined ? { file_url: source.url } : inlineFile(source);
  return { type: "input_file", ...file };
}

function buildForResponses(settings: Fields, all: readonly SentMessage[]): OpenaiResponsesRequest {
  const input = all.map(({ role, content }) => {
    if (typeof content === "string") return { role, content };
    const parts = content.map((part) => withBreakpoint(partForResponses(part, role), part));
    // What the model said is no input text, unless it has to carry a cache mark.
    const isPlain = role === "assistant" && !content.some(({ cache }) => cache);
    return { role, content: isPlain ? parts.map(({ text }) => text).join("") : parts };
  });
  return { ...settings, input } as OpenaiResponsesRequest;
}

/** The calls that wait for the caller. One that OpenAI ran itself comes with its output. */
function pendingCalls(items: Fields[]): Fields[] {
  const outputs = items.filter(({ type }) => textIn(type).endsWith("_output"));
  return items.filter(({ type, call_id, execution }) => {
    if (type === "mcp_approval_request") return true;
    if (type === "tool_search_call") return execution === "client";
    const isCall = /^(function|custom_tool|computer|(local_)?shell|apply_patch)_call$/.test(
      textIn(type),
    );
    return isCall && !outputs.some((output) => output["call_id"] === call_id);
  });
}

function readFromResponses(reply: Fields): ModelTurn | undefined {
  const { output, status, incomplete_details, error, usage } = reply;
  if (!isList(output)) return undefined;
  const items = objectsIn(output);
  const said = items.filter(({ type }) => type === "message");
  const answers = said.filter(({ phase }) => phase !== "commentary");
  const parts = said.flatMap(({ content }) => objectsIn(content));
  const refusal = parts.find(({ type }) => type === "refusal");
  const reason = textIn(objectIn(incomplete_details)["reason"] ?? status);
  const isFinished = reason === "" || reason === "completed";
  const texts = answers.map(({ content }) => textOfParts(content, "output_text"));
  const calls = pendingCalls(items);
  const counts = objectIn(usage);
  return {
    ending:
      refusal || reason === "content_filter" ? "refused" : isFinished ? "finished" : "cut-off",
    reason: refusal ? "refusal" : reason,
    detail: textIn(refusal?.["refusal"] ?? objectIn(error)["message"]),
    text: texts.filter(Boolean).join("\n\n"),
    calls: calls.map(({ call_id, name, type, arguments: input }) => ({
      id: call_id,
      name: textIn(name ?? type),
      input,
    })),
    hasForeignCall: calls.some(({ type }) => type !== "function_call"),
    messages: output,
    usage: {
      inputTokens: sumOf(counts["input_tokens"]),
      outputTokens: sumOf(counts["output_tokens"]),
      cachedTokens: sumOf(objectIn(counts["input_tokens_details"])["cached_tokens"]),
    },
  };
}

export const OPENAI_RESPONSES: Adapter<OpenaiResponsesRequest> = {
  messagesKey: "input",
  settingsKey: "text",
  otherRole: "developer",
  build: buildForResponses,
  read: readFromResponses,
  answers: (results) =>
    results.map((result) => ({
      type: "function_call_output",
      call_id: result.id,
      output: resultText(result),
    })),
  userTurn: plainUserTurn,
};
