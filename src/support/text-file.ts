// The one place where bytes that people saved become text.

import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { code, errorCode, SufleurError } from "./errors.js";
import { fileError, missingFile } from "./file-errors.js";
import { LIMITS, megabytes } from "./limits.js";
import { locationAt, withoutSource } from "./location.js";
import { displayPath } from "./paths.js";

export interface NamedText {
  /** The name to show in messages. */
  name: string;
  /** Without a byte-order mark. Lines end in LF or CRLF. */
  text: string;
}

export interface TextFile extends NamedText {
  /** As it was read. */
  bytes: Buffer;
  /** Gives other text the encoding that this file has. */
  encode(text: string): Buffer;
}

type Encoding = "utf8" | "utf16le" | "utf16be";

function detectEncoding(bytes: Buffer): Encoding {
  if (bytes.length < 2 || bytes.length % 2 === 1) return "utf8";
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "utf16be" : "utf8";
}

function notUnicode(name: string, text: string, offset: number, cause: string): SufleurError {
  const location = withoutSource(locationAt(name, text, offset));
  return new SufleurError(`${code(name)} ${cause}`, "save it as UTF-8", location);
}

/** With `isLenient`, a byte that is not UTF-8 becomes U+FFFD, for the caller to judge. */
export function decodeText(name: string, bytes: Buffer, { isLenient = false } = {}): TextFile {
  const encoding = detectEncoding(bytes);
  const swap = (data: Buffer): Buffer =>
    encoding === "utf16be" ? Buffer.from(data).swap16() : data;
  const nodeEncoding = encoding === "utf8" ? "utf8" : "utf16le";
  const decoded = swap(bytes).toString(nodeEncoding);
  if (decoded.slice(0, 4).includes("\0")) {
    throw notUnicode(name, decoded, 0, "is neither UTF-8 nor UTF-16 text");
  }
  if (encoding === "utf8" && !isLenient && !isUtf8(bytes)) {
    const cause = "is not UTF-8: it seems to be in a legacy code page, such as Windows-1252";
    throw notUnicode(name, decoded, decoded.indexOf("\ufffd"), cause);
  }
  const mark = /^\ufeff*/.exec(decoded)?.[0] ?? "";
  const body = decoded.slice(mark.length);
  const endsInCr = body.includes("\r") && !body.includes("\n");
  return {
    name,
    bytes,
    text: endsInCr ? body.replaceAll("\r", "\n") : body,
    encode: (text) =>
      swap(Buffer.from(mark + (endsInCr ? text.replaceAll("\n", "\r") : text), nodeEncoding)),
  };
}

export function tooLarge(name: string, limit: number): SufleurError {
  const message = `${code(name)} is larger than the limit of ${megabytes(limit)}`;
  return new SufleurError(message, "check that it is the right file, or split it");
}

const chunk = Buffer.allocUnsafe(64 * 1024);

/** Undefined when there is no such file. Reads in steps, since a pipe or a device has no size. */
export function readBytes(path: string, limit: number = LIMITS.fileBytes): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const chunks: Buffer[] = [];
    for (let size = 0, read; (read = readSync(descriptor, chunk)) > 0;) {
      if ((size += read) > limit) throw tooLarge(displayPath(path), limit);
      chunks.push(Buffer.from(chunk.subarray(0, read)));
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw fileError("read", path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readTextIfExists(path: string, limit?: number): TextFile | undefined {
  const bytes = readBytes(path, limit);
  return bytes && decodeText(displayPath(path), bytes);
}

export function readText(path: string): TextFile {
  const file = readTextIfExists(path);
  if (file) return file;
  throw missingFile(path);
}

export function lineEnding(text: string): string {
  return text[text.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n";
}

export function withLf(text: string): string {
  return text.replaceAll("\r\n", "\n");
}
