// What a prompt sends to each API, and what it makes of a reply, by the runtime of generated code.

import type { PromptOutput } from "../../runtime/typescript/rendering/chat.js";
import { prepare } from "../apis/setup.js";
import type { PromptInterface } from "../interface/prompt-interface.js";
import { type Api, APIS, modelFor } from "../prompt/apis.js";
import { error, warning } from "../support/diagnostic.js";
import { code, errorMessage, SufleurError } from "../support/errors.js";
import type { Parsed, ShownRequest } from "./protocol.js";

export const STAND_IN_MODEL = "your-model";

export async function requestsOf(
  prompt: PromptInterface,
  rendered: PromptOutput,
): Promise<ShownRequest[]> {
  const { buildRequest } = await import("./parts.js");
  return APIS.map((api) => {
    const { setup, findings } = prepare(prompt, api, "typescript");
    const notices = findings.map(({ rule, text, hint }) => warning(rule, text(code(api)), hint));
    const hasModel = modelFor(api, prompt.content.modelConfig) !== undefined;
    if (!hasModel) {
      const message = `the prompt names no model for ${code(api)}, so ${code(STAND_IN_MODEL)} stands in`;
      notices.push(warning("notice", message, "pass `model` in your call"));
    }
    try {
      const overrides = hasModel ? {} : { model: STAND_IN_MODEL };
      const request = buildRequest(prompt.key, api, setup, rendered, overrides);
      return { api, json: JSON.stringify(request, null, 2), notices };
    } catch (thrown) {
      const message = errorMessage(thrown).replace("[sufleur] ", "");
      return { api, json: undefined, notices: [error("failure", message, "")] };
    }
  });
}

/** With an API, the reply was written to the schema as that API is sent it. */
export async function parseReply(
  prompt: PromptInterface,
  reply: string,
  api: Api | null,
): Promise<Parsed> {
  const schema = prompt.output?.contract.schema;
  if (schema === undefined)
    throw new SufleurError(`${code(prompt.key)} has no output schema`, "add `output-schema.json`");
  const { parser, replyReader } = await import("./parts.js");
  return api === null
    ? parser(schema)(reply)
    : replyReader(schema)(reply, prepare(prompt, api, "typescript").setup.undo);
}
