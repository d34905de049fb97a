// A model config's parameters, under one API's names.

import { snakeCase } from "../interface/names.js";
import { type Api, isConfigFor } from "../prompt/apis.js";
import { typedParameters } from "../prompt/parameter-types.js";
import type { ModelConfig } from "../prompt/version.js";
import { code } from "../support/errors.js";
import { isJsonObject, type Json, type JsonObject, own, sameJson } from "../support/json.js";
import type { Finding, Subject } from "./findings.js";

/** Each row is one setting, and where it goes in each API that has it. */
const SHARED: Partial<Record<Api, string>>[] = [
  {
    anthropic: "max_tokens",
    gemini: "max_output_tokens",
    "openai-chat": "max_completion_tokens",
    "openai-responses": "max_output_tokens",
  },
  { gemini: "temperature", "openai-chat": "temperature", "openai-responses": "temperature" },
  { gemini: "top_p", "openai-chat": "top_p", "openai-responses": "top_p" },
  { gemini: "top_k" },
  { gemini: "seed", "openai-chat": "seed" },
  { anthropic: "stop_sequences", gemini: "stop_sequences", "openai-chat": "stop" },
  { gemini: "presence_penalty", "openai-chat": "presence_penalty" },
  { gemini: "frequency_penalty", "openai-chat": "frequency_penalty" },
  { gemini: "candidate_count", "openai-chat": "n" },
  { "openai-chat": "verbosity", "openai-responses": "text.verbosity" },
  {
    anthropic: "output_config.effort",
    gemini: "thinking_config.thinking_level",
    "openai-chat": "reasoning_effort",
    "openai-responses": "reasoning.effort",
  },
];

const OPENAI = `metadata moderation parallel_tool_calls prompt_cache_key prompt_cache_options
  prompt_cache_retention safety_identifier service_tier store tool_choice top_logprobs user`;

/** What only a config for the API's own provider can mean. */
const NATIVE: Record<Api, string> = {
  anthropic: `cache_control container inference_geo metadata output_config.format service_tier speed
    thinking tool_choice`,
  gemini: `audio_timestamp cached_content image_config labels logprobs media_resolution
    response_logprobs response_mime_type response_modalities safety_settings service_tier
    speech_config thinking_config.include_thoughts thinking_config.thinking_budget tool_config`,
  "openai-chat": `${OPENAI} audio logit_bias logprobs modalities prediction response_format
    web_search_options`,
  "openai-responses": `${OPENAI} context_management include max_tool_calls reasoning.summary
    text.format truncation`,
};

/** The parameters that only group others. */
const GROUPS = new Set(["reasoning", "text", "output_config", "thinking_config"]);

const FORMATS = ["response_format", "text.format", "output_config.format", "response_mime_type"];

/** The efforts of each API that has fewer than OpenAI's. */
const EFFORTS: Record<string, string[]> = {
  "output_config.effort": ["low", "medium", "high", "xhigh", "max"],
  "thinking_config.thinking_level": ["minimal", "low", "medium", "high"],
};

const IS_MAJOR = "(a major change, if the prompt is published)";

interface Parameter {
  /** As the config spells it. */
  written: string;
  /** The keys that lead to it in `parameters`. */
  path: string[];
  name: string;
  value: Json;
}

function parametersIn(parameters: JsonObject, outer: readonly string[] = []): Parameter[] {
  return Object.entries(parameters).flatMap(([written, value]): Parameter[] => {
    const [name, path] = [snakeCase(written), [...outer, written]];
    if (value === null) return [];
    if (isJsonObject(value) && name === "generation_config") return parametersIn(value, path);
    if (!isJsonObject(value) || !GROUPS.has(name)) return [{ written, path, name, value }];
    return Object.entries(value).map(([key, inner]) => ({
      written: `${written}.${key}`,
      path: [...path, key],
      name: `${name}.${snakeCase(key)}`,
      value: inner,
    }));
  });
}

/** OpenAI's two APIs name a tool in different ways. */
function toolChoiceFor(api: Api, choice: JsonObject): JsonObject {
  const { name } = isJsonObject(choice.function) ? choice.function : choice;
  if (choice.type !== "function" || name === undefined) return choice;
  return { type: "function", ...(api === "openai-chat" ? { function: { name } } : { name }) };
}

function valueFor(api: Api, target: string, value: Json): Json | undefined {
  if (["thinking", "tool_choice"].includes(target) && isJsonObject(value)) {
    const entries = Object.entries(value).map(([key, item]) => [snakeCase(key), item] as const);
    const respelt = Object.fromEntries(entries);
    return target === "thinking" ? respelt : toolChoiceFor(api, respelt);
  }
  if (target.startsWith("stop") && typeof value === "string") return [value];
  const efforts = own(EFFORTS, target);
  if (!efforts) return value;
  const effort = efforts.find((one) => typeof value === "string" && one === value.toLowerCase());
  return target.startsWith("thinking") ? effort?.toUpperCase() : effort;
}

/** Anthropic counts these tokens against `max_tokens`. */
export function thinkingBudget(thinking: Json | undefined): number {
  return (isJsonObject(thinking) && Number(thinking.budget_tokens)) || 0;
}

export function adaptParameters(
  config: ModelConfig | null,
  api: Api,
  hasOutputSchema: boolean,
): { parameters: JsonObject; findings: Finding[] } {
  const findings: Finding[] = [];
  const note = (path: readonly string[], text: Finding["text"], hint: string): void => {
    const subject: Subject = { kind: "model-config", path: ["parameters", ...path] };
    findings.push({ rule: "refused-parameter", subject, text, hint });
  };
  const given = config?.parameters ?? {};
  if (!isJsonObject(given))
    note(
      [],
      (apis) => `\`parameters\` is no mapping, so ${apis} is sent none`,
      "write `name: value`",
    );

  const native = isConfigFor(api, config) ? NATIVE[api].split(/\s+/) : [];
  const chosen = new Map<string, Parameter>();
  for (const { written, path, name, value } of parametersIn(typedParameters(given).parameters)) {
    const row = SHARED.find((names) => Object.values(names).includes(name));
    const target = row ? row[api] : native.find((one) => one === name);
    const sent = target === undefined ? undefined : valueFor(api, target, value);
    const earlier = chosen.get(target ?? "");
    const leaveOut = (why: string, hint: string): void => {
      note(path, (apis) => `the parameter ${code(written)} is left out for ${apis}: ${why}`, hint);
    };
    if (target === undefined)
      leaveOut(
        row || isConfigFor(api, config)
          ? "sufleur knows of no such argument there"
          : "the model config is for another provider",
        `remove it ${IS_MAJOR}; if the SDK has such an argument, pass it in the call`,
      );
    else if (sent === undefined)
      leaveOut("there is no such level", "use `low`, `medium` or `high`");
    else if (hasOutputSchema && FORMATS.includes(target))
      leaveOut("the output schema takes its place", `remove it ${IS_MAJOR}`);
    else if (earlier && !sameJson(earlier.value, sent))
      leaveOut(`${code(earlier.written)} says otherwise`, `remove one of the two ${IS_MAJOR}`);
    else chosen.set(target, { written, path, name: target, value: sent });
  }

  const stop = chosen.get("stop");
  const stops = Array.isArray(stop?.value) ? stop.value.length : 0;
  if (stop && stops > 4)
    note(
      stop.path,
      (apis) => `${stops} stop sequences are refused by ${apis}`,
      "keep four at most",
    );

  const [limit, budget] = [chosen.get("max_tokens"), thinkingBudget(chosen.get("thinking")?.value)];
  if (limit && budget > 0 && Number(limit.value) <= budget)
    note(
      limit.path,
      (apis) => `a \`max_tokens\` within the budget for thinking is refused by ${apis}`,
      "raise it",
    );

  const parameters: JsonObject = {};
  for (const { name, value } of chosen.values()) {
    const [group = name, key] = name.split(".");
    parameters[group] = key ? { ...(parameters[group] as JsonObject), [key]: value } : value;
  }
  return { parameters, findings };
}
