// A prompt's files, taken together.

import { present } from "../support/collections.js";
import { error } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { isJsonObject, type Json } from "../support/json.js";
import type { Location } from "../support/location.js";
import { nearest } from "../support/suggest.js";
import { compileTemplates } from "../template/compile.js";
import { parseTemplate } from "../template/parse.js";
import type { Program, Use } from "../template/program.js";
import { locationOfSpan, type Span, type Template, walk } from "../template/tree.js";
import type { PromptContent, PromptFile } from "./version.js";

export type Templates = ReadonlyMap<string, Template>;

/** `path` is the name to show for it. */
export type TemplateText = Pick<PromptFile, "name" | "content"> & {
  path?: string;
  inputSchema?: Json;
};

export function locationOfTag(templates: Templates, tag: Use): Location {
  return locationOfSpan(present(templates.get(tag.file)).file, tag);
}

export function includesOf({ nodes }: Template): (Span & { target: string })[] {
  const found = [];
  for (const node of walk(nodes)) {
    if (node.kind === "partial" && typeof node.target === "string")
      found.push({ ...node, target: node.target });
  }
  return found;
}

const MAX_MISSING = 200;

function propertyNames(schema: Json, found = new Set<string>()): Set<string> {
  if (typeof schema !== "object" || schema === null) return found;
  if (isJsonObject(schema) && isJsonObject(schema.properties))
    for (const name of Object.keys(schema.properties)) found.add(name);
  for (const part of Object.values(schema)) propertyNames(part, found);
  return found;
}

/** Whether one of the schemas has a property of a name. That makes it a name, however odd. */
export function declaredIn(schemas: readonly (Json | undefined)[]): (name: string) => boolean {
  let names: Set<string> | undefined;
  return (name) => (names ??= propertyNames(schemas.map((schema) => schema ?? null))).has(name);
}

/** `otherNames` are files that could be included too, to suggest for a misspelt name. */
export function parseFiles(
  files: readonly TemplateText[],
  isPlainName = declaredIn(files.map(({ inputSchema }) => inputSchema)),
  otherNames: readonly string[] = [],
): Templates {
  const templates = new Map(
    files.map(({ name, content, path = name }) => [
      name,
      parseTemplate({ name: path, text: content }, isPlainName),
    ]),
  );
  for (const template of templates.values()) {
    const missing = includesOf(template).filter(({ target }) => target && !templates.has(target));
    for (const { target, ...span } of missing.slice(0, MAX_MISSING)) {
      const likely = nearest(target.replace(/\.mustache$/, ""), [
        ...templates.keys(),
        ...otherNames,
      ]);
      const hint = likely
        ? `did you mean ${code(likely)}?`
        : "a partial is another file of the same prompt, or of a folder in its `include`, by its bare name";
      const location = locationOfSpan(template.file, span);
      template.diagnostics.push(
        error("missing-partial", `there is no partial ${code(target)}`, hint, location),
      );
    }
  }
  return templates;
}

/** The lowest format version whose readers render a prompt rightly. */
export function formatOf({ files }: PromptContent): number {
  return Math.max(1, ...Array.from(parseFiles(files).values(), ({ format }) => format));
}

export function compileFiles(
  templates: Templates,
  entrypoints: readonly string[],
  outputSchema: Json,
): Program {
  const trees = new Map(Array.from(templates, ([name, { nodes }]) => [name, nodes]));
  let schemaText: string | undefined;
  return compileTemplates(
    trees,
    entrypoints,
    () => (schemaText ??= outputSchema === null ? "" : JSON.stringify(outputSchema, null, 2)),
  );
}
