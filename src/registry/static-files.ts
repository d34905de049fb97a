// Where a static registry's files come from: a folder, or any HTTP server in front of one.

import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Credentials } from "../project/credentials.js";
import { code, SufleurError } from "../support/errors.js";
import type { Json } from "../support/json.js";
import { parseJson } from "../support/json-file.js";
import { LIMITS } from "../support/limits.js";
import { displayPath } from "../support/paths.js";
import { readTextIfExists } from "../support/text-file.js";
import { displayUrl, type HttpClient } from "./http.js";
import { CLIENT_HEADERS, jsonOf, statusError } from "./http-replies.js";
import type { HttpReply } from "./transport.js";

export const INDEX_NAME = "index.json";

export interface StaticFiles {
  /** The registry's address, for messages. */
  location: string;
  /** Set for a folder. */
  root?: string;
  /** What to check when a file is not there. */
  missingHint: string;
  /** Undefined when there is no such file. */
  read(segments: readonly string[]): Promise<Json | undefined>;
}

function conflictHint(name: string): string {
  if (name.startsWith("+")) return "resolve the conflict";
  return name === INDEX_NAME
    ? "keep the side that was released first, then run `sufleur publish --reindex` to list the other side's versions"
    : `two branches published this number: keep the side that was released first, here and in ${code(INDEX_NAME)}, then run \`sufleur publish --bump\``;
}

export function folderFiles(root: string): StaticFiles {
  const location = displayPath(root);
  return {
    location,
    root,
    missingHint: existsSync(root)
      ? `check the name, or publish it with ${code(`sufleur publish DIR --registry ${location}`)}`
      : `the folder ${code(location)} does not exist; check \`registries\` in \`sufleur.yaml\``,
    read(segments) {
      const file = readTextIfExists(join(root, ...segments), LIMITS.replyBytes);
      return Promise.resolve(file && parseJson(file, conflictHint(segments.at(-1) ?? "")));
    },
  };
}

/** A version's file never changes, so a copy from any cache will do. The other files do change. */
function headersFor(name: string): Record<string, string> {
  const changes = name === INDEX_NAME || name.startsWith("+");
  return changes ? { ...CLIENT_HEADERS, "cache-control": "no-cache" } : CLIENT_HEADERS;
}

/** An object store answers 403 for a missing file, and 400, 401 or 403 to a bearer token. */
function refusal(
  url: URL,
  reply: HttpReply,
  workspace: string,
  credentials: Credentials,
): SufleurError {
  const { message, hint } = statusError(url, reply, workspace, credentials);
  const leftover =
    credentials.key !== undefined && [400, 401, 403].includes(reply.status)
      ? `. An object store such as S3 refuses any key: if this is one, remove ${code(workspace)} from \`api_keys\` in \`sufleur.yaml\``
      : "";
  if (reply.status !== 403) return new SufleurError(message, hint + leftover);
  return new SufleurError(
    `${message}: either the file does not exist, or access to it is denied`,
    `check the name, and that the file was uploaded and may be read, since S3 and CloudFront answer 403 for a missing file; ${hint}${leftover}`,
  );
}

export function httpFiles(
  http: HttpClient,
  base: URL,
  workspace: string,
  credentials: Credentials,
): StaticFiles {
  return {
    location: displayUrl(base),
    missingHint: `the server answered HTTP 404, so check the name and the address; ${credentials.hint}`,
    async read(segments) {
      const url = new URL(base);
      url.pathname = [base.pathname.replace(/\/$/, ""), ...segments.map(encodeURIComponent)].join(
        "/",
      );
      const headers = headersFor(segments.at(-1) ?? "");
      const reply = await http.send({ url, headers, key: credentials.key });
      if (reply.status === 404) return undefined;
      if (reply.status !== 200) throw refusal(url, reply, workspace, credentials);
      return jsonOf(url, reply);
    },
  };
}
