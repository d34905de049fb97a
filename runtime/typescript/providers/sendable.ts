// Whether rendered messages can be sent whole. `sendable.py` does the same.

import { UNASKED } from "../rendering/chat.js";
import { type Fields, isList } from "../shared/json-values.js";
import { type Adapter, objectIn, type SentMessage, unsendable } from "./adapter.js";

const PART_KEYS = new Map([
  ["text", ["text"]],
  ["media", ["url", "data", "media_type"]],
]);

/** A key that holds nothing loses nothing when it is left out. */
function faultOfKeys(fields: Fields, known: string[]): string | undefined {
  const holds = (value: unknown): boolean =>
    isList(value) ? value.length > 0 : value !== null && value !== undefined;
  const held = Object.keys(fields).find((key) => !known.includes(key) && holds(fields[key]));
  return held === undefined ? undefined : `the key "${held}"`;
}

function faultOfPart(part: Fields): string | undefined {
  const { type } = part;
  if (typeof type !== "string") return "a part with no type";
  const texts = PART_KEYS.get(type)?.filter((key) => typeof part[key] === "string");
  if (!texts) return `a part of the type "${type}"`;
  if (!["text", "url", "url media_type", "data media_type"].includes(texts.join(" ")))
    return `a malformed ${type} part`;
  return faultOfKeys(part, ["type", "cache", ...texts]);
}

function faultOfMessage(message: Fields, adapter: Adapter<object>): string | undefined {
  const { role, content = null } = message;
  if (typeof role !== "string") return 'no key "role"';
  if (!adapter.keepsAllFields) {
    if (!["system", "user", "assistant", adapter.otherRole].includes(role))
      return `the role "${role}"`;
    const fault = faultOfKeys(message, ["role", "content"]);
    if (fault) return fault;
  }
  if (isList(content)) return content.map(objectIn).map(faultOfPart).find(Boolean);
  const isCall = content === null && adapter.keepsAllFields && role === "assistant";
  return isCall || typeof content === "string" ? undefined : "no text or parts as its content";
}

export function requireConvertible(
  api: string,
  adapter: Adapter<object>,
  messages: readonly unknown[],
): void {
  messages.forEach((message, index) => {
    const fault = faultOfMessage(objectIn(message), adapter);
    if (!fault) return;
    const cause = `messages[${index}] has ${fault}, which cannot be converted for "${api}"`;
    const hint = `pass messages in the API's own form as the override \`${adapter.messagesKey}\``;
    throw new TypeError(`[sufleur] ${cause}: ${hint}`);
  });
}

function isBlankQuestion({ role, content }: SentMessage): boolean {
  if (role !== "user") return false;
  return typeof content === "string" ? !/[^ \t\r\n]/.test(content) : content.length === 0;
}

/** A prompt may do without a last user message, but not lose the one that it has. */
export function requireQuestion(
  prompt: string,
  rendered: object,
  messages: readonly SentMessage[],
): void {
  const turns = messages.filter(({ role }) => !["system", "developer"].includes(role));
  const last = turns.filter((turn) => !isBlankQuestion(turn)).pop();
  const isLost = UNASKED in rendered || messages.length === 0 || last !== turns.pop();
  if (isLost && (!last || last.role === "assistant")) {
    const cause = `Prompt "${prompt}" has nothing for the model to answer`;
    throw new Error(`[sufleur] ${cause}: its last user message is empty, so check its inputs`);
  }
}

/** For the APIs that keep the system text apart. */
export function requireTurn(api: string, turns: unknown): void {
  if (isList(turns) && turns.length === 0)
    throw unsendable(api, "system text alone: add a user message");
}
