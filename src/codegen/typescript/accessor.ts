// `getPrompt`, and the types that cover all prompts.

import type { PromptNames } from "../../interface/naming.js";
import type { Context } from "../context.js";
import { quote } from "../escapes.js";
import { type Doc, stack, WIDTH, wrap } from "../layout.js";
import { entry, literal, print, STEP, typeLiteral } from "./syntax.js";

function printMappings(prompts: readonly PromptNames[], { use }: Context): string[] {
  const mapping = (name: string, typeOf: (prompt: PromptNames) => Doc): string =>
    prompts.length === 0
      ? `export type ${name} = Record<never, never>;`
      : print(
          stack(
            `export interface ${name} {`,
            prompts.map((prompt) => wrap(`${quote(prompt.key)}: `, typeOf(prompt))),
            "}",
            ";",
          ),
        );
  const keys = prompts.map(({ key }) => quote(key));
  const oneLine = `export type PromptName = ${keys.join(" | ") || "never"};`;
  return [
    oneLine.length <= WIDTH
      ? oneLine
      : `export type PromptName =${keys.map((key) => `\n${STEP}| ${key}`).join("")};`,
    mapping("EntrypointMapping", ({ entrypoints }) =>
      typeLiteral(entrypoints.map(({ name, input }) => [name, input.name])),
    ),
    mapping("RenderMapping", ({ entrypoints }) =>
      typeLiteral(entrypoints.map(({ name, result }) => [name, use(result)])),
    ),
    mapping("OutputMapping", ({ output }) => output?.name ?? "never"),
    ...(prompts.some(({ pins }) => pins.length > 0)
      ? [
          mapping("ToolMapping", ({ pins }) =>
            pins.length > 0
              ? typeLiteral(pins.map(({ alias, tool }) => [alias, tool.name]))
              : "never",
          ),
        ]
      : []),
  ];
}

function printGetter(constants: ReadonlyMap<PromptNames, string>, { use }: Context): string[] {
  const warnings = Array.from(constants.keys())
    .filter(({ cautions }) => cautions.length > 0)
    .map(({ key, cautions }) => entry(key, literal(cautions)));
  const accessor = [
    "/** The prompt with this name in `sufleur.yaml`. */",
    "export function getPrompt<Name extends PromptName>(promptName: Name): Prompt<Name> {",
    ...(warnings.length > 0 ? [`${STEP}${use("warnAll")}(WARNINGS[promptName]);`] : []),
    `${STEP}return ${use("lookUp")}(PROMPTS, promptName) as Prompt<Name>;`,
    "}",
  ];
  return [
    print(
      stack(
        "const PROMPTS = {",
        Array.from(constants, ([{ key }, constant]) => entry(key, constant)),
        "};",
      ),
    ),
    ...(warnings.length > 0
      ? [print(stack("const WARNINGS: Partial<Record<PromptName, string[]>> = {", warnings, "};"))]
      : []),
    [
      'export type Prompt<Name extends PromptName> = Omit<(typeof PROMPTS)[Name], "render"> &',
      `${STEP}${use("Renderable")}<EntrypointMapping[Name], RenderMapping[Name], ${use("AcceptedBy")}<(typeof PROMPTS)[Name]>>;`,
    ].join("\n"),
    accessor.join("\n"),
  ];
}

/** `constants` holds the name of each prompt's object. */
export function printAccessor(
  constants: ReadonlyMap<PromptNames, string>,
  context: Context,
): string[] {
  return [
    ...printMappings(Array.from(constants.keys()), context),
    ...printGetter(constants, context),
  ];
}
