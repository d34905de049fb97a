// The shapes that the OpenAI and Anthropic SDKs take.

import type { ChatOutput } from "./chat.js";
import type { ToolDef } from "./tools.js";
import type { Fields } from "./values.js";

/** For `system` in Anthropic's SDK. */
export function anthropicSystem(rendered: ChatOutput): string {
  const system = rendered.messages.filter(({ role }) => role === "system");
  return system.map(({ content }) => content).join("\n\n");
}

/** For `messages` in Anthropic's SDK, which takes the system text separately. */
export function anthropicMessages(
  rendered: ChatOutput,
): { role: "user" | "assistant"; content: string }[] {
  return rendered.messages.flatMap(({ role, content }) =>
    role === "system" ? [] : [{ role, content }],
  );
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

/** For `output_config` in Anthropic's SDK. */
export function anthropicOutputConfig(schema: Fields): {
  format: { type: "json_schema"; schema: Fields };
} {
  return { format: { type: "json_schema", schema } };
}
