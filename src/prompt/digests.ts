import { hash } from "node:crypto";
import { type Json, nullIfEmpty, sortedBy, sortedJson, unicodeEscape } from "../support/json.js";
import type { PromptContent, PromptVersion } from "./version.js";

export const DIGEST = /^sha256-[0-9a-f]{64}$/;

export function digest(data: string | Buffer): string {
  return `sha256-${hash("sha256", data)}`;
}

/** The content must be canonical. */
export function contentSha(content: PromptContent): string {
  return digest(JSON.stringify(content));
}

/** The members in the order given, with those that are null left out. */
function members(fields: Record<string, Json>): string {
  const kept = Object.entries(fields).filter(([, value]) => value !== null);
  return kept.map(([key, value]) => `"${key}":${sortedJson(value)}`).join(",");
}

/** The text that the Go CLI hashes. */
export function integrityText({ content, description }: PromptVersion): string {
  const files = sortedBy(content.files, ({ name }) => name).map((file) => {
    const { name, content: text, isEntrypoint } = file;
    const optional = {
      inputSchema: nullIfEmpty(file.inputSchema),
      format: file.format ?? null,
      optionInputSchema: nullIfEmpty(file.optionInputSchema),
    };
    return `{${members({ name, content: text, isEntrypoint, ...optional })}}`;
  });
  const tools = sortedBy(content.tools, ({ alias }) => alias).map((tool) => {
    const { alias, ref, version, status, modelDescription } = tool;
    const schemas = {
      inputSchema: nullIfEmpty(tool.inputSchema),
      outputSchema: nullIfEmpty(tool.outputSchema),
    };
    return `{${members({ alias, ref, version, status, modelDescription, ...schemas })}}`;
  });
  const head = members({ name: content.name, version: content.version, description });
  const spec = content.decision?.spec;
  const tail =
    (tools.length > 0 ? `,"tools":[${tools.join(",")}]` : "") +
    (spec ? `,"decisionSpec":${spec}` : "");
  return `{${head},"files":[${files.join(",")}]${tail}}`.replace(
    /[<>&\u2028\u2029]/g,
    unicodeEscape,
  );
}

export function integritySha(version: PromptVersion): string {
  return digest(integrityText(version));
}
