// What each API's stream says: more of the answer's text, and at its end why it stopped.

import { objectIn, objectsIn, textIn, textOfParts } from "../providers/adapter.js";
import { textFromGemini } from "../providers/gemini.js";
import { type Fields, hasOwn, isList } from "../shared/json-values.js";

export interface StreamCollector {
  /** The text that an event adds. Undefined for what is no event of this API. */
  add(event: Fields): string | undefined;
  /** The reply, which may lack its text, once the stream has said why it stopped. */
  reply(): Fields | undefined;
}

function collectFromAnthropic(): StreamCollector {
  const content: Fields[] = [];
  let ending: Fields | undefined;
  return {
    add({ type, content_block, delta, error }) {
      const [block, change] = [objectIn(content_block), objectIn(delta)];
      if (change["type"] === "text_delta") return textIn(change["text"]);
      if (type === "content_block_start" && block["type"] === "tool_use") content.push(block);
      if (change["stop_reason"]) ending = change;
      if (type === "error") {
        const explanation = objectIn(error)["message"];
        ending = { stop_reason: "error", stop_details: { explanation } };
      }
      return /^(?:message_|content_block_|error$)/.test(textIn(type)) ? "" : undefined;
    },
    reply: () => ending && { ...ending, content },
  };
}

function collectFromChat(): StreamCollector {
  const calls = new Map<unknown, Fields>();
  let refusal = "";
  let reason: unknown;
  return {
    add(event) {
      // The SDK's own helper wraps each chunk.
      const { choices } = event["type"] === "chunk" ? objectIn(event["chunk"]) : event;
      if (!isList(choices)) return undefined;
      const { delta, finish_reason } = objectsIn(choices).find(({ index }) => !index) ?? {};
      const change = objectIn(delta);
      const { content } = change;
      refusal += textIn(change["refusal"]);
      reason = finish_reason || reason;
      for (const call of objectsIn(change["tool_calls"])) {
        if (!calls.has(call["index"])) calls.set(call["index"], call);
      }
      return textIn(content) || textOfParts(content);
    },
    reply() {
      const message = { refusal, tool_calls: Array.from(calls.values()) };
      return reason ? { choices: [{ message, finish_reason: reason }] } : undefined;
    },
  };
}

function collectFromResponses(): StreamCollector {
  let isCommentary = false;
  let ending: Fields | undefined;
  return {
    add(event) {
      const { type, item, delta, response } = event;
      const name = textIn(type);
      if (name === "response.output_text.delta") return isCommentary ? "" : textIn(delta);
      if (name === "response.output_item.added")
        isCommentary = objectIn(item)["phase"] === "commentary";
      if (/^response\.(?:completed|incomplete|failed)$/.test(name)) ending = objectIn(response);
      if (name === "error") ending = { status: "failed", error: event };
      return /^(?:response\.|error$)/.test(name) ? "" : undefined;
    },
    reply: () => ending && { ...ending, output: objectsIn(ending["output"]) },
  };
}

function collectFromGemini(): StreamCollector {
  const calls: Fields[] = [];
  let ending: Fields | undefined;
  return {
    add(chunk) {
      const { candidates, promptFeedback } = chunk;
      if (!isList(candidates) && !hasOwn(chunk, "promptFeedback")) return undefined;
      const candidate = objectsIn(candidates).find(({ index }) => !index) ?? {};
      const parts = objectsIn(objectIn(candidate["content"])["parts"]);
      calls.push(...parts.filter(({ functionCall }) => functionCall));
      if (candidate["finishReason"] || objectIn(promptFeedback)["blockReason"]) {
        ending = { promptFeedback, candidates: [{ ...candidate, content: { parts: calls } }] };
      }
      return textFromGemini(parts);
    },
    reply: () => ending,
  };
}

export const COLLECTORS = {
  anthropic: collectFromAnthropic,
  gemini: collectFromGemini,
  "openai-chat": collectFromChat,
  "openai-responses": collectFromResponses,
};
