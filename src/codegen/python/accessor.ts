// `PromptName` and `get_prompt`.

import type { PromptNames } from "../../interface/naming.js";
import { present } from "../../support/collections.js";
import type { Context } from "../context.js";
import { quote } from "../escapes.js";
import { group } from "../layout.js";
import { overloadDecorator, print, STEP } from "./syntax.js";

export const ACCESSOR_NAMES = ["PromptName", "get_prompt"];

export function printPromptName(prompts: readonly PromptNames[], use: Context["use"]): string {
  const keys = prompts.map(({ key }) => quote(key));
  const start = `PromptName: ${use("TypeAlias")} = `;
  return keys.length > 0
    ? print(group(`${start}${use("Literal")}[`, keys, "]"))
    : start + use("NoReturn");
}

/** `found` is the expression that gives the prompt. */
export function printAccessor(
  prompts: readonly PromptNames[],
  found: string,
  use: Context["use"],
): string {
  const signature = (parameter: string, result: string, end: string): string =>
    print(group("def get_prompt(", [`prompt_name: ${parameter}`], `) -> ${result}:${end}`));
  const className = ({ classes }: PromptNames): string => present(classes).prompt;
  const [only] = prompts.length === 1 ? prompts : [];
  if (prompts.length > 1) use("overload");
  const overloads = (only ? [] : prompts).map(
    (prompt, index) =>
      `${overloadDecorator(index, prompts.length)}\n${signature(`Literal[${quote(prompt.key)}]`, className(prompt), " ...")}`,
  );
  const prompt = `${use("_with_warnings")}(${found})`;
  return [
    ...overloads,
    signature("PromptName", only ? className(only) : use("_Prompt"), ""),
    `${STEP}"""The prompt with this name in \`sufleur.yaml\`."""`,
    `${STEP}return ${only ? `${use("cast")}("${className(only)}", ${prompt})` : prompt}`,
  ].join("\n");
}
