// Images and documents. `media.py` does the same.

import { isList } from "../shared/json-values.js";
import { wrongInput } from "../shared/json-view.js";
import { plain } from "../shared/to-text.js";
import { member, opens } from "./scopes.js";

/** An image or a document: its address, or its content as base64 text or bytes. */
export type Media =
  | { url: string; media_type?: string | null | undefined; data?: undefined }
  | { data: string | Uint8Array | ArrayBuffer; media_type: string; url?: undefined };

/** `data` is base64 text. */
export type MediaPart =
  | { type: "media"; url: string; media_type?: string; cache?: boolean }
  | { type: "media"; data: string; media_type: string; cache?: boolean };

const BASE64_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** How PNG, JPEG, GIF, WebP and PDF start in base64. */
const ENCODED_START = /^(iVBORw0KGg|\/9j\/|R0lGOD|UklGR|JVBERi)/;

/** What other libraries call `media_type`. */
const MISNAMED_TYPES = ["mediaType", "mimeType", "mime_type", "contentType", "content_type"];

function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 3) {
    const bits = ((bytes[at] ?? 0) << 16) | ((bytes[at + 1] ?? 0) << 8) | (bytes[at + 2] ?? 0);
    const digit = (place: number): string =>
      at + place > bytes.length ? "=" : BASE64_DIGITS.charAt((bits >> (18 - 6 * place)) & 63);
    text += digit(0) + digit(1) + digit(2) + digit(3);
  }
  return text;
}

function base64Of(data: unknown, media: unknown): string {
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : data instanceof ArrayBuffer && new Uint8Array(data);
  if (bytes && ENCODED_START.test(String.fromCharCode(...bytes.subarray(0, 10))))
    throw wrongInput(media, "has bytes that are base64 already: pass them as text");
  const text = bytes
    ? toBase64(bytes)
    : typeof data === "string"
      ? data.replace(/[\r\n]/g, "")
      : "";
  if (text && text.length % 4 === 0 && !/[^A-Za-z0-9+/]/.test(text.replace(/==?$/, "")))
    return text;
  throw wrongInput(media, "must have base64 text or bytes as its data; an address goes in url");
}

export function mediaPart(media: unknown): MediaPart {
  if (!ArrayBuffer.isView(media) && isList(plain(media)))
    throw wrongInput(media, "is a list: put {{@media .}} in a section over it");
  const url = plain(member(media, "url")) ?? null;
  const data = member(media, "data") ?? null;
  const kind = plain(member(media, "media_type")) ?? null;
  const hasKind = typeof kind === "string" && /^[^\s/]+\/[^\s/]/.test(kind);
  const isMisnamed = MISNAMED_TYPES.some((key) => opens(member(media, key)));
  if ((kind !== null || isMisnamed) && !hasKind)
    throw wrongInput(media, 'must have a media_type such as "image/png"');
  if (typeof url === "string" && url && data === null)
    return hasKind ? { type: "media", url, media_type: kind } : { type: "media", url };
  if (url === null && data !== null && hasKind)
    return { type: "media", data: base64Of(data, media), media_type: kind };
  throw wrongInput(media, "must have either url, or data and media_type");
}
