// The methods that a prompt has for calling a model.

import type { CallRunner, TextReader } from "../parsing/restoring.js";
import type { Call, CallResult } from "../providers/adapter.js";
import { adapterOf, type Api, type ApiRequest } from "../providers/apis.js";
import { type Fields, ownValue } from "../shared/json-values.js";
import { type ReplyResult, resultOfTurn, turnOf } from "./replies.js";
import { buildRequest, type Sendable, type Setup, type Setups } from "./request.js";
import { converse, type RunLimits, type RunResult } from "./run.js";

/** Literals are read as constants, so that `"low"` is no `string`, but SDKs want plain lists. */
export type Writable<Value> = Value extends (...given: never) => unknown
  ? Value
  : { -readonly [Key in keyof Value]: Writable<Value[Key]> };

/** The arguments whose keys are overridden one by one. */
export type Merged = "config" | "output_config" | "text";

/** The overrides that end up in a request, for the SDK's own types to check. */
export type Applied<Given> = {
  [Key in keyof Given as Given[Key] extends null | undefined ? never : Key]: Key extends Merged
    ? Applied<NonNullable<Given[Key]>>
    : Writable<NonNullable<Given[Key]>>;
};

export type Overridden<Request, Given> = Applied<Given> &
  (Request extends object ? Omit<Request, keyof Given & ("response_format" | "tools")> : never);

/** Any other key is an override, so the compiler has to be told of Python's spellings. */
export interface MisspeltLimits {
  max_steps?: "write maxSteps";
  max_retries?: "write maxRetries";
}

export type RunOptions<Tools> = [Tools] extends [undefined]
  ? [options?: RunLimits & MisspeltLimits & Fields & { tools?: undefined }]
  : [options: RunLimits & MisspeltLimits & Fields & { tools: Tools }];

export interface Caller<Data, Tools> {
  /** The arguments for an SDK's call. An override of null removes an argument. */
  request<Name extends Api, const Given extends object = object>(
    api: Name,
    rendered: Sendable,
    overrides?: Given,
  ): Overridden<ApiRequest<Name>, Given>;
  /** The answer in an SDK's reply, or why there is none. */
  readReply(api: Api, reply: object): ReplyResult<Data>;
  /** Calls `send` until the model answers. Other options than tools and limits are overrides. */
  run<Name extends Api, Reply extends object>(
    api: Name,
    send: (request: ApiRequest<Name>) => PromiseLike<Reply> | Reply,
    rendered: Sendable,
    ...options: RunOptions<Tools>
  ): Promise<RunResult<Data, Reply>>;
}

interface Calling {
  read?: TextReader;
  calls?: CallRunner;
  apis: Setups;
}

export function caller<Data, Tools = undefined>(
  prompt: string,
  { read, calls, apis }: Calling,
): Caller<Data, Tools> {
  function setupOf(api: Api): Setup {
    adapterOf(api); // Refuses an API that is not listed.
    return apis[api];
  }
  function request(api: Api, rendered: Sendable, overrides: Fields = {}): Fields {
    return buildRequest(prompt, api, setupOf(api), rendered, overrides);
  }
  function readReply(api: Api, reply: object): ReplyResult<unknown> {
    return resultOfTurn(turnOf(api, reply), read, setupOf(api).undo);
  }
  async function run(
    api: Api,
    send: (request: never) => unknown,
    rendered: Sendable,
    { tools, maxSteps, maxRetries, ...overrides }: RunLimits & { tools?: Fields } = {},
  ): Promise<RunResult<unknown>> {
    const { undo, toolUndos } = setupOf(api);
    const unbound = calls?.names.find((name) => typeof tools?.[name] !== "function");
    if (unbound !== undefined)
      throw new TypeError(`[sufleur] Prompt "${prompt}" needs a function for tool "${unbound}"`);
    if (!calls && Object.keys(tools ?? {}).length > 0)
      throw new TypeError(`[sufleur] Prompt "${prompt}" has no tools`);
    const runCall = (call: Call): Promise<CallResult> | CallResult =>
      calls?.run(call, tools ?? {}, ownValue(toolUndos, call.name)) ?? {
        ...call,
        content: `Unknown tool "${call.name}" for prompt "${prompt}"`,
        isError: true,
      };
    const exchange = { api, request: request(api, rendered, overrides), send, read, undo, runCall };
    return converse(exchange, { maxSteps, maxRetries });
  }
  return { request, readReply, run } as unknown as Caller<Data, Tools>;
}
