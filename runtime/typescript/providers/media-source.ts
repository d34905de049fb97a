// Where a medium is, and what kind it is.

import { type SentMedia, type SentMessage, unsendable } from "./adapter.js";

export interface MediaSource {
  /** A data URL where there is `data`. */
  url: string;
  data: string | undefined;
  /** Empty for a URL that does not show it. */
  type: string;
  isImage: boolean;
}

const OFFICE = "application/vnd.openxmlformats-officedocument";

export const TYPES_BY_ENDING = new Map([
  ["docx", `${OFFICE}.wordprocessingml.document`],
  ["gif", "image/gif"],
  ["jpeg", "image/jpeg"],
  ["jpg", "image/jpeg"],
  ["md", "text/markdown"],
  ["pdf", "application/pdf"],
  ["png", "image/png"],
  ["pptx", `${OFFICE}.presentationml.presentation`],
  ["txt", "text/plain"],
  ["webp", "image/webp"],
  ["xlsx", `${OFFICE}.spreadsheetml.sheet`],
]);

export function sourceOf({ url = "", data, media_type }: SentMedia): MediaSource {
  const [head, inlineType] = /^data:([^;,]+)[^,]*;base64,/.exec(url) ?? [];
  const ending = /^[^?#]*\/[^/?#]*\.(\w+)(?:[?#]|$)/.exec(url)?.[1] ?? "";
  const written = media_type ?? inlineType ?? TYPES_BY_ENDING.get(ending.toLowerCase()) ?? "";
  const type = written.replace(/\s*;.*/, "");
  return {
    url: data === undefined ? url : `data:${type};base64,${data}`,
    data: head === undefined ? data : url.slice(head.length),
    type,
    isImage: type === "" || type.startsWith("image/"),
  };
}

export function requireUserRole(api: string, role: SentMessage["role"]): void {
  if (role !== "user") throw unsendable(api, `media in a message of the ${role} role`);
}
