// The type of each well-known model parameter, whichever provider or spelling a config has.

import { code } from "../support/errors.js";
import { isJsonObject, type Json, type JsonObject } from "../support/json.js";

interface Type {
  names: string;
  noun: string;
  example: string;
  fits: (value: Json) => boolean;
}

const isText = (value: Json): boolean => typeof value === "string";

/** The parameters that hold others. What any other mapping holds is the user's own. */
const HOLDERS = "generation_config thinking thinking_config text reasoning output_config";

const TYPES: Type[] = [
  {
    names: `max_tokens max_completion_tokens max_output_tokens top_k seed n candidate_count
      top_logprobs max_tool_calls budget_tokens thinking_budget`,
    noun: "a whole number",
    example: "1024",
    fits: Number.isInteger,
  },
  {
    names: "temperature top_p presence_penalty frequency_penalty",
    noun: "a number",
    example: "0.7",
    fits: Number.isFinite,
  },
  {
    names: "parallel_tool_calls store response_logprobs audio_timestamp include_thoughts",
    noun: "a boolean",
    example: "false",
    fits: (value) => typeof value === "boolean",
  },
  {
    // OpenAI's is a switch, and Gemini's a count.
    names: "logprobs",
    noun: "a boolean or a whole number",
    example: "true",
    fits: (value) => typeof value === "boolean" || Number.isInteger(value),
  },
  {
    names: "stop stop_sequences",
    noun: "a text or a list of texts",
    example: '["END", "1"]',
    fits: (value) => [value].flat().every(isText),
  },
  {
    names: "reasoning_effort effort thinking_level verbosity",
    noun: "a text",
    example: "low",
    fits: isText,
  },
  {
    names: `user safety_identifier prompt_cache_key prompt_cache_retention service_tier summary
      truncation inference_geo speed cached_content media_resolution response_mime_type`,
    noun: "a text",
    example: '"123"',
    fits: isText,
  },
  {
    names: "tool_choice container speech_config",
    noun: "a text or a mapping",
    example: "{ type: auto }",
    fits: (value) => isText(value) || isJsonObject(value),
  },
  {
    names: "modalities response_modalities include safety_settings",
    noun: "a list",
    example: "[first, second]",
    fits: Array.isArray,
  },
  {
    names: `${HOLDERS} metadata labels logit_bias response_format audio prediction moderation
      web_search_options prompt_cache_options cache_control image_config tool_config`,
    noun: "a mapping",
    example: "{ name: value }",
    fits: isJsonObject,
  },
];

function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}

const TYPE_OF = new Map(
  TYPES.flatMap((type) => type.names.split(/\s+/).map((name) => [lettersOf(name), type] as const)),
);

const IS_HOLDER = new Set(HOLDERS.split(" ").map(lettersOf));

export interface ParameterFault {
  /** The keys that lead to it in `parameters`. */
  path: string[];
  message: string;
  hint: string;
}

function unquoted(value: Json): Json | undefined {
  const isLiteral =
    typeof value === "string" && /^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(value);
  return isLiteral ? (JSON.parse(value) as Json) : undefined;
}

/** The parameters that a request may have, and what was wrong with the rest. */
export function typedParameters(given: Json): { parameters: JsonObject; faults: ParameterFault[] } {
  const faults: ParameterFault[] = [];

  function settle(key: string, value: Json, path: string[]): Json | undefined {
    const note = (cause: string, hint: string): void => {
      faults.push({ path, message: `the parameter ${code(path.join("."))} ${cause}`, hint });
    };
    if (isJsonObject(value) && IS_HOLDER.has(lettersOf(key))) return settleAll(value, path);
    // This is what YAML makes of `{ temperature: 0,7 }`.
    if (value === null && /^\d+$/.test(key))
      note("seems to be the rest of a number that a comma cut", "write `0.7` or `1000`");
    const type = TYPE_OF.get(lettersOf(key));
    if (!type || value === null) return value;
    const meant = type.fits(value) ? value : unquoted(value);
    const written = typeof value === "number" ? String(value) : JSON.stringify(value);
    const cause = `must be ${type.noun}, but is ${code(written)}`;
    if (meant !== undefined && type.fits(meant)) {
      if (typeof meant === "number" && Math.abs(meant) > Number.MAX_SAFE_INTEGER)
        note(
          `is too large to keep exactly; a request has it rounded, as ${code(String(meant))}`,
          `choose a number up to ${Number.MAX_SAFE_INTEGER}`,
        );
      else if (meant !== value)
        note(
          `${cause}; a request has it without the quotes`,
          "remove the quotes in the model config",
        );
      return meant;
    }
    note(
      `${cause}; a request leaves it out`,
      `write it like ${code(type.example)} in the model config`,
    );
    return undefined;
  }

  function settleAll(parameters: JsonObject, outer: readonly string[]): JsonObject {
    const entries = Object.entries(parameters).flatMap(([key, value]) => {
      const settled = settle(key, value, [...outer, key]);
      return settled === undefined ? [] : [[key, settled] as const];
    });
    return Object.fromEntries(entries);
  }

  return { parameters: isJsonObject(given) ? settleAll(given, []) : {}, faults };
}
