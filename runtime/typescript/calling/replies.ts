// What `readReply` does.

import type { TextReader } from "../parsing/restoring.js";
import type { ParseFailure, ParseSuccess } from "../parsing/results.js";
import type { Undo } from "../parsing/undo.js";
import { type ModelTurn, objectIn } from "../providers/adapter.js";
import { adapterOf, type Api } from "../providers/apis.js";

export interface ReplyFailure {
  success: false;
  error: string;
  code: ParseFailure["code"] | "refusal" | "tool-calls";
  /** A finer cause, such as the API's own word for why the model stopped. */
  reason?: string;
}

export type ReplyResult<Data> = ParseSuccess<Data> | ReplyFailure;

export function turnOf(api: Api, reply: unknown): ModelTurn {
  const turn = adapterOf(api).read(objectIn(reply));
  if (turn) return turn;
  const cause = reply instanceof Promise ? ": await it first" : "";
  throw new TypeError(`[sufleur] This is not a whole reply of the API "${api}"${cause}`);
}

/** Why a turn holds no answer, whatever its text. */
export function faultOfTurn({
  ending,
  reason,
  detail,
  text,
  calls,
}: ModelTurn): ReplyFailure | undefined {
  const said = detail && `: ${detail}`;
  if (ending === "refused")
    return { success: false, error: `the model refused${said}`, code: "refusal", reason };
  if (ending !== "finished") {
    const error = `the reply was stopped before its end (${reason})${said}`;
    return { success: false, error, code: "truncated", reason };
  }
  if (calls.length > 0) {
    const error = `the model asks for tools: ${calls.map(({ name }) => name).join(", ")}`;
    return { success: false, error, code: "tool-calls" };
  }
  if (text !== "") return undefined;
  return { success: false, error: "the reply has no text", code: "json-parse", reason: "no-text" };
}

export function resultOfTurn(
  turn: ModelTurn,
  read: TextReader | undefined,
  undo: Undo | undefined,
): ReplyResult<unknown> {
  const { text } = turn;
  return faultOfTurn(turn) ?? read?.(text, undo) ?? { success: true, data: text, repairs: [] };
}
