// What each API has to supply, and what they share.

import { type Fields, isList, isObject } from "../shared/json-values.js";
import { toJson } from "../shared/to-text.js";

export interface SentText {
  type: "text";
  text: string;
  cache?: boolean;
}

export interface SentMedia {
  type: "media";
  url?: string;
  /** In base64. */
  data?: string;
  media_type?: string;
  cache?: boolean;
}

export interface SentMessage {
  role: "system" | "user" | "assistant";
  content: string | readonly (SentText | SentMedia)[];
}

export interface TokenUsage {
  /** Cached ones too. */
  inputTokens: number;
  /** Those of reasoning too. */
  outputTokens: number;
  /** The input tokens that were read from a cache. */
  cachedTokens: number;
}

export interface Call {
  id: unknown;
  name: string;
  input: unknown;
}

export interface CallResult extends Call {
  /** The tool's result as JSON text, or what went wrong. */
  content: string;
  isError: boolean;
}

/** A reply, in terms that all APIs share. */
export interface ModelTurn {
  ending: "finished" | "refused" | "cut-off" | "paused";
  /** The API's own word for why it stopped. */
  reason: string;
  /** What the API says of a refusal or a fault. */
  detail: string;
  text: string;
  calls: Call[];
  /** Whether a call is to a kind of tool that no prompt defines, so that `run` cannot answer. */
  hasForeignCall?: boolean;
  /** What to add to the messages, to go on from here. */
  messages: unknown[];
  usage: TokenUsage;
}

export interface Adapter<Request> {
  /** The argument that holds the messages. */
  messagesKey: string;
  /** The argument that holds the output schema among other settings. */
  settingsKey?: string;
  /** All the arguments that there are, where the SDK would ignore any other. */
  onlyKeys?: string[];
  /** Each argument that takes the place of another, since the API refuses the two together. */
  replaces?: Map<string, string>;
  /** Whether a message is sent with whatever role and keys it has. */
  keepsAllFields?: boolean;
  /** A role that the API has and `render` does not. */
  otherRole?: string;
  build(settings: Fields, messages: readonly SentMessage[]): Request;
  /** Undefined for what is no reply of this API. */
  read(reply: Fields): ModelTurn | undefined;
  answers(results: CallResult[]): unknown[];
  userTurn(text: string): unknown;
}

export function objectIn(value: unknown): Fields {
  return isObject(value) ? value : {};
}

export function objectsIn(value: unknown): Fields[] {
  return isList(value) ? value.filter(isObject) : [];
}

export function textIn(value: unknown): string {
  return typeof value === "string" ? value : "";
}

/** The text in a list of parts, from those of one type. */
export function textOfParts(content: unknown, kind = "text"): string {
  return objectsIn(content)
    .map(({ type, text }) => (type === kind ? textIn(text) : ""))
    .join("");
}

export function sumOf(...counts: unknown[]): number {
  return counts.reduce<number>((sum, count) => sum + (typeof count === "number" ? count : 0), 0);
}

export function plainUserTurn(text: string): unknown {
  return { role: "user", content: text };
}

export function partsIn({ content }: SentMessage): readonly (SentText | SentMedia)[] {
  return typeof content === "string" ? [{ type: "text", text: content }] : content;
}

export function unsendable(api: string, what: string): Error {
  return new Error(`[sufleur] The API "${api}" cannot take ${what}`);
}

/** The system messages at the start, and the rest. */
export function splitSystem(messages: readonly SentMessage[]): [SentMessage[], SentMessage[]] {
  const first = messages.findIndex(({ role }) => role !== "system");
  const end = first < 0 ? messages.length : first;
  return [messages.slice(0, end), messages.slice(end)];
}

export const SCHEMA_LEAD = "Give your answer as JSON alone, fitting this JSON Schema:";

/** For a schema that the API will not take as one. */
export function withSchemaShown(messages: readonly SentMessage[], schema: unknown): SentMessage[] {
  const [system, rest] = splitSystem(messages);
  const content = `${SCHEMA_LEAD}\n${toJson(schema)}`;
  return [...system, { role: "system", content }, ...rest];
}
