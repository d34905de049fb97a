// What `run` does: ask, answer tool calls, and ask again until there is a result.

import type { TextReader } from "../parsing/restoring.js";
import type { Undo } from "../parsing/undo.js";
import {
  type Call,
  type CallResult,
  objectIn,
  sumOf,
  textIn,
  type TokenUsage,
} from "../providers/adapter.js";
import { adapterOf, type Api } from "../providers/apis.js";
import type { Fields } from "../shared/json-values.js";
import { type ReplyResult, resultOfTurn, turnOf } from "./replies.js";

export interface RunLimits {
  /** How many requests may be sent, retries among them. 10 by default. */
  maxSteps?: number | undefined;
  /** How often to ask again after a reply that fails its schema. 2 by default. */
  maxRetries?: number | undefined;
}

export type RunResult<Data, Reply = unknown> = ReplyResult<Data> & {
  /** The whole exchange in the API's own form, the model's last turn too. */
  messages: unknown[];
  /** What `send` returned, for each request. */
  replies: Reply[];
  /** The sum over all requests. */
  usage: TokenUsage;
};

interface RunState {
  api: Api;
  request: Fields;
  send: (request: never) => unknown;
  read: TextReader | undefined;
  undo: Undo | undefined;
  runCall: (call: Call) => Promise<CallResult> | CallResult;
}

async function replyTo(request: Fields, send: RunState["send"]): Promise<unknown> {
  try {
    return await send(request as never);
  } catch (error) {
    // This is how an SDK's method fails when it is passed on without its object.
    if (!(error instanceof TypeError && /\b_client\b/.test(error.message))) throw error;
    const example = "(request) => client.messages.create(request)";
    throw new TypeError(
      `[sufleur] \`send\` has lost its \`this\`: pass a function like ${example}`,
    );
  }
}

/** Repeated on each step, such a choice would never let the model answer. */
function forcesCall(choice: unknown): boolean {
  return /^(required|any|tool|function)$/.test(textIn(objectIn(choice)["type"] ?? choice));
}

export async function converse(
  { api, request, send, read, undo, runCall }: RunState,
  { maxSteps = 10, maxRetries = 2 }: RunLimits,
): Promise<RunResult<unknown>> {
  if (!(maxSteps >= 1 && maxRetries >= 0))
    throw new RangeError(
      "[sufleur] The limit on steps must be 1 or more, and on retries 0 or more",
    );
  if (request["stream"]) throw new TypeError("[sufleur] `run` cannot stream");
  const adapter = adapterOf(api);
  const messages = [request[adapter.messagesKey]].flat();
  const replies: unknown[] = [];
  const usage = { inputTokens: 0, outputTokens: 0, cachedTokens: 0 };
  let pausedText = "";
  for (let retries = 0; ;) {
    const reply = await replyTo({ ...request, [adapter.messagesKey]: [...messages] }, send);
    const turn = turnOf(api, reply);
    replies.push(reply);
    for (const key of ["inputTokens", "outputTokens", "cachedTokens"] as const)
      usage[key] = sumOf(usage[key], turn.usage[key]);
    // An empty turn would be refused.
    if (turn.text || turn.calls.length > 0 || turn.ending === "paused")
      messages.push(...turn.messages);

    const text = pausedText + turn.text;
    pausedText = turn.ending === "paused" ? text : "";
    if (turn.calls.length > 0 && forcesCall(request["tool_choice"])) delete request["tool_choice"];

    const result = resultOfTurn({ ...turn, text }, read, undo);
    const record = { messages, replies, usage };
    const isOver = turn.ending === "refused" || turn.ending === "cut-off" || turn.hasForeignCall;
    if (result.success || isOver) return { ...result, ...record };
    const hasSteps = replies.length < maxSteps;
    if (result.code === "tool-calls" || turn.ending === "paused") {
      if (!hasSteps) {
        const error = `${result.error}; the limit on steps, ${maxSteps}, is reached`;
        return { ...result, error, reason: "step-limit", ...record };
      }
      if (result.code === "tool-calls")
        messages.push(
          ...adapter.answers(await Promise.all(turn.calls.map(async (call) => runCall(call)))),
        );
    } else if (read && hasSteps && retries++ < maxRetries) {
      messages.push(adapter.userTurn(`That reply cannot be used: ${result.error}\nAnswer again.`));
    } else {
      return { ...result, ...record };
    }
  }
}
