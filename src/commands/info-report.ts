// How `info` looks on a terminal.

import type { ListedField } from "../interface/field-list.js";
import type { Info } from "../interface/prompt-info.js";
import { isJsonObject, type Json } from "../support/json.js";
import type { ListedTag } from "../template/tag-list.js";
import { aligned, printLine } from "../terminal/output.js";

function oneLine(text: string): string {
  return text.trim().replace(/\s*\n\s*/g, " ");
}

function heading(title: string, detail = ""): void {
  printLine("\n", ["bold", title], detail);
}

function printFields(fields: readonly ListedField[]): void {
  const rows = fields.map(({ name, type, required, default: fallback, description = "" }) => {
    const presence = fallback === undefined ? "optional" : `default ${JSON.stringify(fallback)}`;
    return [name, type, required ? "required" : presence, oneLine(description)];
  });
  for (const line of aligned(rows)) printLine(`  ${line}`);
}

function printEntries(entries: Json): void {
  for (const [key, value] of Object.entries(isJsonObject(entries) ? entries : {}))
    printLine(`  ${key}: ${JSON.stringify(value)}`);
}

export function printInfo({
  name,
  version,
  description,
  versions,
  yanked = [],
  entrypoints,
  output,
  tools,
  model,
  metadata,
}: Info): void {
  printLine(["bold", `${name} ${version}`]);
  if (description) printLine(oneLine(description));
  if (versions) printLine(`Published versions: ${versions.join(", ") || "none"}`);
  for (const one of yanked)
    printLine(["yellow", `Yanked ${one.version}`], `: ${oneLine(one.reason)}`);
  for (const entrypoint of entrypoints) {
    heading(`Entrypoint ${entrypoint.name}`, entrypoint.messages ? " (messages)" : " (text)");
    if (entrypoint.inputs.length === 0) printLine("  no inputs");
    printFields(entrypoint.inputs);
  }
  if (output) {
    heading("Output", ` (${output.type})`);
    printFields(output.fields);
  }
  for (const tool of tools) {
    heading(`Tool ${tool.alias}`, ` (${tool.ref} ${tool.version})`);
    if (tool.description) printLine(`  ${oneLine(tool.description)}`);
    printFields(tool.arguments);
  }
  if (model) {
    heading(`Model ${model.model}`, ` (${model.provider})`);
    printEntries(model.parameters);
  }
  if (Object.keys(metadata).length > 0) {
    heading("Metadata");
    printEntries(metadata);
  }
}

function printTags(tags: readonly ListedTag[], indent: string): void {
  for (const { kind, name, annotations = {}, children = [] } of tags) {
    const { type, optional, choices, default: fallback, doc } = annotations;
    const notes = [
      type && ` @type ${type}`,
      optional && " @optional",
      choices && ` @enum ${choices.join(" ")}`,
      fallback !== undefined && ` @default ${JSON.stringify(fallback)}`,
      doc && ` @doc ${oneLine(doc)}`,
    ];
    printLine(indent, ["cyan", kind], name === undefined ? "" : ` ${name}`, [
      "dim",
      notes.filter(Boolean).join(""),
    ]);
    printTags(children, `${indent}  `);
  }
}

export function printTrees(trees: NonNullable<Info["tree"]>): void {
  for (const { name, tags } of trees) {
    printLine(["bold", `files/${name}.mustache`]);
    if (tags.length === 0) printLine("  no tags");
    printTags(tags, "  ");
  }
}
