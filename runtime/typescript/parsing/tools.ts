// Tool dispatch.

import { hasOwn } from "../shared/json-values.js";
import { toJson } from "../shared/to-text.js";
import type { Restorer } from "./expected-answer.js";
import { parser } from "./parse.js";

/** Throw this in a tool to tell the model that the call failed. */
export class ToolExecutionError extends Error {
  override name = "ToolExecutionError";
}

export type DispatchResult =
  | { success: true; content: string }
  | { success: false; error: string; code: "unknown-tool" | "input-validation" | "execution" };

export function dispatcher<Tools>(
  prompt: string,
  schemas: Record<keyof Tools, object | boolean>,
  restore?: Restorer,
): (name: string, rawInput: unknown, tools: Tools) => Promise<DispatchResult> {
  return async (name, rawInput, tools) => {
    if (!hasOwn(schemas, name)) {
      const error = `Unknown tool "${name}" for prompt "${prompt}"`;
      return { success: false, error, code: "unknown-tool" };
    }
    // One API hands over the arguments as JSON text, another as an object.
    const text = typeof rawInput === "string" ? rawInput : toJson(rawInput ?? {});
    const parsed = parser(schemas[name as keyof Tools], restore)(text.trim() || "{}");
    if (!parsed.success) return { success: false, error: parsed.error, code: "input-validation" };
    const tool = tools[name as keyof Tools] as (input: unknown) => unknown;
    try {
      return { success: true, content: toJson(await tool.call(tools, parsed.data)) };
    } catch (error) {
      if (!(error instanceof ToolExecutionError)) throw error;
      return { success: false, error: error.message, code: "execution" };
    }
  };
}
