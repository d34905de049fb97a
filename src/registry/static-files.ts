// Where a static registry's files come from: a folder, or any HTTP server in front of one.

import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Credentials } from "../project/environment.js";
import { code } from "../support/errors.js";
import type { Json } from "../support/json.js";
import { parseJson } from "../support/json-file.js";
import { LIMITS } from "../support/limits.js";
import { displayPath } from "../support/paths.js";
import { readTextIfExists } from "../support/text-file.js";
import { displayUrl, type HttpClient } from "./http.js";
import { CLIENT_HEADERS, jsonOf, statusError } from "./http-replies.js";

export interface StaticFiles {
  /** The registry's address, for messages. */
  location: string;
  /** What to check when a file is not there. */
  missingHint: string;
  /** Undefined when there is no such file. */
  read(segments: readonly string[]): Promise<Json | undefined>;
}

export function folderFiles(root: string): StaticFiles {
  const location = displayPath(root);
  return {
    location,
    missingHint: existsSync(root)
      ? `check the name, or publish it with ${code(`sufleur publish DIR --registry ${location}`)}`
      : `the folder ${code(location)} does not exist; check \`registries\` in \`sufleur.yaml\``,
    read(segments) {
      const file = readTextIfExists(join(root, ...segments), LIMITS.replyBytes);
      return Promise.resolve(file && parseJson(file));
    },
  };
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
      const reply = await http.send({ url, headers: CLIENT_HEADERS, key: credentials.key });
      if (reply.status === 404) return undefined;
      if (reply.status !== 200) throw statusError(url, reply, workspace, credentials);
      return jsonOf(url, reply);
    },
  };
}
