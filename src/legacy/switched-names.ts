// The release of format 2 published inferred inputs in sorted order, so such a version and its own
// folder can give one type name to different objects. Neither may change, so a switch is warned of.

import { describeAlone } from "../interface/describe.js";
import type { NamedType } from "../interface/prompt-interface.js";
import { type LoadedPrompt, loadPrompt } from "../prompt/load.js";
import { inputSchemaOf, type PromptContent } from "../prompt/version.js";
import { optionsOf, type Shape } from "../schema/shape.js";
import { present } from "../support/collections.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code, orFailure, SufleurError } from "../support/errors.js";
import { isInferred } from "./earlier-inference.js";
import { hasRivalNames, withReleasedNames } from "./type-names.js";

/** The path of the object that each type name stands for. */
function meanings(prompt: LoadedPrompt): Map<string, string> {
  const paths = new Map<string, string>();
  function visit(shape: Shape, path: string, names: NamedType["models"]): void {
    for (const option of optionsOf(shape)) {
      if (option.kind === "array") visit(option.item, `${path}[]`, names);
      if (option.kind === "map") visit(option.value, `${path}.*`, names);
      if (option.kind !== "object" || paths.has(present(names.get(option.model)))) continue;
      paths.set(present(names.get(option.model)), path);
      for (const { key, shape: inner } of option.model.fields)
        visit(inner, path ? `${path}.${key}` : key, names);
    }
  }
  for (const { input } of describeAlone(prompt, "typescript").entrypoints)
    visit(input.shape, "", input.models);
  return paths;
}

/** A version as its folder would give it. */
function asFolder({ content, program }: LoadedPrompt): PromptContent {
  const wasInferred = (name: string): boolean => {
    const unit = program.entrypoints.get(name);
    return unit !== undefined && isInferred(inputSchemaOf(content, name), unit);
  };
  return withReleasedNames(content, wasInferred);
}

/** Without a `folder`, the version's own templates say what that would give. */
export function switchedNameWarnings(
  key: string,
  content: PromptContent,
  folder?: PromptContent,
): Diagnostic[] {
  if (!content.files.some(({ inputSchema }) => hasRivalNames(inputSchema))) return [];
  const both = orFailure(() => {
    const version = loadPrompt(key, { content });
    return [
      meanings(version),
      meanings(loadPrompt(key, { content: folder ?? asFolder(version) })),
    ] as const;
  });
  // What does not load has no names.
  if (both instanceof SufleurError) return [];
  const [published, own] = both;
  const places = new Set(published.values());
  const lines = Array.from(published).flatMap(([name, path]) => {
    const other = own.get(name);
    if (other === undefined || other === path || !places.has(other)) return [];
    return `\n  ${code(name)} is ${code(path)} from the registry, and ${code(other)} from the folder`;
  });
  if (lines.length === 0) return [];
  return [
    warning(
      "name-changed",
      `a switch between ${code(key)} ${content.version} and its \`file:\` source changes what a name means:${lines.join("")}`,
      "if you switch, exchange these names in your code; the next major version takes the folder's names",
    ),
  ];
}
