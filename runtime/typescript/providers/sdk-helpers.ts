// The shapes that the OpenAI and Anthropic SDKs take.

import type { ChatOutput } from "../rendering/chat.js";
import { warnAll } from "../rendering/get-prompt.js";
import type { Fields } from "../shared/json-values.js";
import { toJson } from "../shared/to-text.js";
import { type Fitted, fittedToAnthropic } from "./foreign-schema.js";

/** For `system` in Anthropic's SDK. */
export function anthropicSystem(rendered: ChatOutput): string {
  const system = rendered.messages.filter(({ role }) => role === "system");
  return system.map(({ content }) => content).join("\n\n");
}

/** For `messages` in Anthropic's SDK, which takes the system text separately. */
export function anthropicMessages(
  rendered: ChatOutput,
): { role: "user" | "assistant"; content: string }[] {
  return rendered.messages.flatMap((message) =>
    message.role === "system" ? [] : [{ ...message, role: message.role, content: message.content }],
  );
}

export interface ToolDef {
  name: string;
  description: string;
  input_schema: Record<string, unknown>;
}

/** For `tools` in OpenAI's SDK. */
export function openaiTools(
  toolDefs: ToolDef[],
): { type: "function"; function: { name: string; description: string; parameters: Fields } }[] {
  return toolDefs.map(({ name, description, input_schema }) => ({
    type: "function",
    function: { name, description, parameters: input_schema },
  }));
}

/** For `tools` in Anthropic's SDK. */
export function anthropicTools(
  toolDefs: ToolDef[],
): (ToolDef & { input_schema: { type: "object" } })[] {
  return toolDefs.map((tool) => ({
    ...tool,
    input_schema: { ...tool.input_schema, type: "object" },
  }));
}

/** For `response_format` in OpenAI's SDK. */
export function openaiResponseFormat(
  schema: Fields,
  name = "output",
): { type: "json_schema"; json_schema: { name: string; schema: Fields } } {
  return { type: "json_schema", json_schema: { name, schema } };
}

/** Each prompt's output schema, with what Anthropic is sent for it or why it cannot be. All is JSON. */
const ANTHROPIC_SCHEMAS: Record<string, string> = {};

/** For `output_config` in Anthropic's SDK. It is empty where any format would be refused. */
export function anthropicOutputConfig(schema: Fields): {
  format: { type: "json_schema"; schema: Fields };
} {
  const row = ANTHROPIC_SCHEMAS[toJson(schema)];
  const adapted = row === undefined ? fittedToAnthropic(schema) : (JSON.parse(row) as Fitted);
  if ("obstacle" in adapted) {
    const message = `Anthropic refuses this schema, as ${adapted.obstacle}, so it is not sent`;
    warnAll([`[sufleur] Warning: ${message}; \`request\` shows it to the model`]);
    // Programs were written against a type that always has a format.
    return {} as ReturnType<typeof anthropicOutputConfig>;
  }
  return { format: { type: "json_schema", schema: adapted.schema } };
}
