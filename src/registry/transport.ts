// One exchange on the wire: proxies, time-outs and the limit on a reply's size.

import { gunzipSync } from "node:zlib";
import type { Dispatcher } from "undici";
import type { Environment } from "../project/environment.js";
import { errorCode, errorMessage, SufleurError } from "../support/errors.js";
import { LIMITS, megabytes } from "../support/limits.js";

export interface HttpRequest {
  url: URL;
  headers: Record<string, string>;
  key: string | undefined;
  /** Makes it a POST. */
  body?: string;
}

export interface HttpReply {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  body: Buffer;
}

export class ReplyTooLargeError extends SufleurError {
  constructor() {
    super(
      `the registry's reply is larger than the limit of ${megabytes(LIMITS.replyBytes)}`,
      "check the registry's address, or split the prompt",
    );
  }
}

const CONNECTIONS_PER_HOST = 8;
const CONNECT_SECONDS = 10;
const READ_SECONDS = 30;

/** A reply that drips in never trips the read time-out, so the whole has this many. */
const READS_PER_REPLY = 10;

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

export function explainFailure(error: unknown): { cause: string; hint: string; attempts?: number } {
  const kind = `${errorCode(error) ?? ""} ${errorMessage(error)}`;
  if (/TIMEOUT|TIMEDOUT/i.test(kind)) {
    return {
      cause: "it timed out",
      hint: "try again, or allow more seconds with `SUFLEUR_HTTP_TIMEOUT`",
      attempts: 2,
    };
  }
  if (/CERT|SIGNATURE|SSL/i.test(kind)) {
    const hint =
      "if your network has its own certificate authority, name its file in `NODE_EXTRA_CA_CERTS`";
    return { cause: `TLS failed (${errorMessage(error).trim()})`, hint, attempts: 1 };
  }
  const hint = "check the address, your network and any `HTTPS_PROXY`";
  if (/ECONNRESET|EPIPE|UND_ERR_SOCKET|LENGTH_MISMATCH|Z_BUF|content-length|EOF/i.test(kind))
    return { cause: "the connection was cut off", hint };
  if (kind.includes("ECONNREFUSED")) return { cause: "the connection was refused", hint };
  if (kind.includes("ENOTFOUND")) return { cause: "no host has that name", hint, attempts: 1 };
  return { cause: errorMessage(error) || kind.trim(), hint };
}

async function readBody(
  { body, headers }: Dispatcher.ResponseData,
  deadline: number,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (Math.max(size, Number(headers["content-length"] ?? 0)) > LIMITS.replyBytes)
      throw new ReplyTooLargeError();
    if (Date.now() > deadline) throw new Error("timeout");
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  if (headers["content-encoding"] !== "gzip" || size === 0) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.replyBytes });
  } catch (error) {
    throw errorCode(error) === "ERR_BUFFER_TOO_LARGE" ? new ReplyTooLargeError() : error;
  }
}

interface Agents {
  direct: Dispatcher;
  proxied: Dispatcher;
  /** Whether plain HTTP would pass through another machine. */
  hasRemoteProxy: boolean;
  readMs: number;
}

function proxyUrl(environment: Environment, name: string): string {
  const written = environment(name.toLowerCase()) ?? environment(name);
  if (written === undefined) return "";
  const url = written.includes("://") ? written : `http://${written}`;
  if (URL.canParse(url)) return url;
  throw new SufleurError(`\`${name}\` is not a URL`, "write it as `http://host:port`");
}

async function createAgents(environment: Environment): Promise<Agents> {
  const seconds = Number(environment("SUFLEUR_HTTP_TIMEOUT") ?? READ_SECONDS);
  if (!(seconds > 0 && seconds < 1e6))
    throw new SufleurError(
      "`SUFLEUR_HTTP_TIMEOUT` is not a number of seconds",
      "set it to a number such as 60",
    );
  const { Agent, EnvHttpProxyAgent } = await import("undici");
  const readMs = Math.ceil(seconds * 1000);
  const timeout = Math.min(readMs, CONNECT_SECONDS * 1000);
  const options = {
    connections: CONNECTIONS_PER_HOST,
    connect: { timeout },
    headersTimeout: readMs,
    bodyTimeout: readMs,
  };
  const httpProxy = proxyUrl(environment, "HTTP_PROXY");
  const proxies = {
    httpProxy,
    httpsProxy: proxyUrl(environment, "HTTPS_PROXY"),
    noProxy: environment("no_proxy") ?? environment("NO_PROXY") ?? "",
    // Many proxies tunnel only to port 443.
    proxyTunnel: false,
  };
  return {
    direct: new Agent(options),
    proxied: new EnvHttpProxyAgent({ ...options, ...proxies }),
    hasRemoteProxy: httpProxy !== "" && !isLoopback(new URL(httpProxy)),
    readMs,
  };
}

export class Transport {
  private readonly environment: Environment;
  private agents: Promise<Agents> | undefined;

  constructor(environment: Environment) {
    this.environment = environment;
  }

  async send({ url, headers, key, body }: HttpRequest): Promise<HttpReply> {
    const { direct, proxied, hasRemoteProxy, readMs } = await (this.agents ??= createAgents(
      this.environment,
    ));
    const wouldExposeKey = key !== undefined && url.protocol === "http:" && hasRemoteProxy;
    const response = await (wouldExposeKey ? direct : proxied).request({
      origin: url.origin,
      path: url.pathname + url.search,
      method: body === undefined ? "GET" : "POST",
      headers: {
        ...headers,
        "accept-encoding": "gzip",
        ...(key === undefined ? {} : { authorization: `Bearer ${key}` }),
      },
      body: body ?? null,
      headersTimeout: readMs,
      bodyTimeout: readMs,
    });
    const bytes = await readBody(response, Date.now() + readMs * READS_PER_REPLY);
    return { status: response.statusCode, headers: response.headers, body: bytes };
  }
}
