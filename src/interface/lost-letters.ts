// A generated name has only the letters that every supported Python and TypeScript takes.

import type { Language } from "../prompt/language.js";
import type { LoadedPrompt } from "../prompt/load.js";
import { describeAlone } from "./describe.js";
import { promptExports, toolExports } from "./exports.js";
import { wordsOf } from "./names.js";
import type { ParsedType } from "./prompt-interface.js";

export interface LossyName {
  /** An exported name, or `Model.field`. */
  name: string;
  /** The text that it lacks a part of. Several names may come from one. */
  source: string;
}

function losesLetters(text: string): boolean {
  return (text.match(/[\p{L}\p{N}]\p{M}*/gu) ?? []).join("") !== wordsOf(text).join("");
}

function fieldsOf({ models, attributes }: ParsedType): { name: string; sources: string[] }[] {
  return Array.from(models).flatMap(([{ fields }, model]) =>
    fields.flatMap((field) => {
      const attribute = attributes.get(field) ?? field.key;
      return attribute === field.key ? [] : { name: `${model}.${attribute}`, sources: [field.key] };
    }),
  );
}

/** Each of a prompt's names, its tools' too, that lacks a letter or digit of what it is made from. */
export function lossyNames(loaded: LoadedPrompt, language: Language): LossyName[] {
  // No name loses a letter of ASCII.
  const { files, outputSchema, tools: pins } = loaded.content;
  const texts = [
    loaded.key,
    outputSchema,
    pins,
    files.map(({ name, inputSchema }) => [name, inputSchema]),
  ];
  if (!/[^ -~]/.test(JSON.stringify(texts))) return [];
  const prompt = describeAlone(loaded, language);
  const tools = Array.from(new Set(prompt.pins.map(({ tool }) => tool)));
  const names = [
    ...promptExports(prompt),
    ...(prompt.output ? fieldsOf(prompt.output) : []),
    ...tools.flatMap((tool) => [...toolExports(tool), ...fieldsOf(tool.input)]),
  ];
  return names.flatMap(({ name, sources }) => {
    const source = sources.find(losesLetters);
    return source === undefined ? [] : { name, source };
  });
}
