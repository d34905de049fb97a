// The names that a module exports for a prompt or a tool, each with what it stands for.

import { code } from "../support/errors.js";
import type { PromptNames, ToolNames, TypeNames } from "./naming.js";

export interface Export {
  name: string;
  /** Such as "the output". Whatever else a project holds, one prompt's stay the same. */
  meaning: string;
  /** In TypeScript, whether it exists at run time. */
  isValue: boolean;
}

function named(name: string | undefined, meaning: string, isValue = false): Export[] {
  return name === undefined ? [] : [{ name, meaning, isValue }];
}

function typeExports(type: TypeNames, whole: string): Export[] {
  const parts = type.objects
    .filter(({ name }) => name !== type.name)
    .flatMap(({ path, name }) => named(name, `${code(path.join("."))} in ${whole}`));
  return [...named(type.name, whole), ...parts].flatMap((one) => [
    one,
    ...named(type.zodNames.get(one.name), `the zod schema of ${one.meaning}`, true),
  ]);
}

export function toolExports({ name, asyncName, input, result }: ToolNames): Export[] {
  return [
    ...named(name, "an implementation"),
    ...named(asyncName, "an async implementation"),
    ...typeExports(input, "the arguments"),
    ...typeExports(result, "the result"),
  ];
}

/** Its tools' names are not among these. */
export function promptExports({ entrypoints, output, partial, classes }: PromptNames): Export[] {
  return [
    ...entrypoints.flatMap(({ name, input, shortName }) => [
      ...typeExports(input, `the input of entrypoint ${code(name)}`),
      ...named(shortName, `the input of entrypoint ${code(name)}, for short`),
    ]),
    ...(output ? typeExports(output, "the output") : []),
    ...(partial ? typeExports(partial, "the output so far") : []),
    ...named(classes?.bindings?.plain, "the tool bindings"),
    ...named(classes?.bindings?.awaited, "the async tool bindings"),
    ...named(classes?.metadata, "the metadata"),
    ...named(classes?.prompt, "the class"),
  ];
}
