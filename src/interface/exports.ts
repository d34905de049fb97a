// The names that a module exports for a prompt or a tool, each with what it stands for.

import { code } from "../support/errors.js";
import type { PromptNames, ToolNames, TypeNames } from "./naming.js";

export interface Export {
  name: string;
  /** Such as "the output". Whatever else a project holds, one prompt's stay the same. */
  meaning: string;
  /** The texts that the name is made from. */
  sources: string[];
  /** In TypeScript, whether it exists at run time. */
  isValue: boolean;
}

function named(name: string | undefined, meaning: string, sources: string[]): Export[] {
  return name === undefined ? [] : [{ name, meaning, sources, isValue: false }];
}

function typeExports(type: TypeNames, whole: string, sources: string[]): Export[] {
  const parts = type.objects
    .filter(({ name }) => name !== type.name)
    .flatMap(({ path, name }) =>
      named(name, `${code(path.join("."))} in ${whole}`, [...sources, path.join(".")]),
    );
  return [...named(type.name, whole, sources), ...parts].flatMap((one) => {
    const name = type.zodNames.get(one.name);
    if (name === undefined) return [one];
    return [one, { ...one, name, meaning: `the zod schema of ${one.meaning}`, isValue: true }];
  });
}

export function toolExports({ ref, name, asyncName, input, result }: ToolNames): Export[] {
  return [
    ...named(name, "an implementation", [ref]),
    ...named(asyncName, "an async implementation", [ref]),
    ...typeExports(input, "the arguments", [ref]),
    ...typeExports(result, "the result", [ref]),
  ];
}

/** Its tools' names are not among these. */
export function promptExports(prompt: PromptNames): Export[] {
  const { key, entrypoints, output, partial, classes } = prompt;
  return [
    ...entrypoints.flatMap(({ name, input, shortName }) => [
      ...typeExports(input, `the input of entrypoint ${code(name)}`, [key, name]),
      ...named(shortName, `the input of entrypoint ${code(name)}, for short`, [key, name]),
    ]),
    ...(output ? typeExports(output, "the output", [key]) : []),
    ...(partial ? typeExports(partial, "the output so far", [key]) : []),
    ...named(classes?.bindings?.plain, "the tool bindings", [key]),
    ...named(classes?.bindings?.awaited, "the async tool bindings", [key]),
    ...named(classes?.metadata, "the metadata", [key]),
    ...named(classes?.prompt, "the class", [key]),
  ];
}
