import Mustache from "mustache";
import skeleton from "../../../templates/module.ts.mustache?raw";
import type { CompiledPrompt } from "../../prompt/compile.js";
import type { Context } from "../context.js";
import { quote, visible } from "../escapes.js";
import { type Doc, stack, WIDTH, wrap } from "../layout.js";
import {
  featuresOf,
  HEADER,
  type ModuleSection,
  planModule,
  type PlannedPrompt,
} from "../module-plan.js";
import { NameTable } from "../names.js";
import { MODULE_NAMES } from "../reserved.js";
import { ValidatorNeeds } from "../runtime.js";
import { printPrompt, printTool } from "./prompt.js";
import { printRuntime, typescriptRuntime } from "./runtime.js";
import { entry, literal, print, STEP, typeKey } from "./syntax.js";

const SDK_HELPERS = {
  chat: ["anthropicSystem", "anthropicMessages"],
  output: ["openaiResponseFormat", "anthropicOutputConfig"],
  tools: ["openaiTools", "anthropicTools"],
};

function printMappings(prompts: readonly PlannedPrompt[], { use }: Context): string[] {
  const mapping = (name: string, typeOf: (prompt: PlannedPrompt) => Doc): string =>
    print(
      stack(
        `export interface ${name} {`,
        prompts.map((prompt) => wrap(`${quote(prompt.key)}: `, typeOf(prompt))),
        "}",
        ";",
      ),
    );
  const members = (pairs: [key: string, type: string][]): Doc =>
    stack(
      "{",
      pairs.map(([key, type]) => `${typeKey(key)}: ${type}`),
      "}",
      ";",
    );
  const keys = prompts.map(({ key }) => quote(key));
  const oneLine = `export type PromptName = ${keys.join(" | ") || "never"};`;
  return [
    oneLine.length <= WIDTH
      ? oneLine
      : `export type PromptName =${keys.map((key) => `\n${STEP}| ${key}`).join("")};`,
    mapping("EntrypointMapping", ({ entrypoints }) =>
      members(entrypoints.map(({ name, inputName }) => [name, inputName])),
    ),
    mapping("RenderMapping", ({ entrypoints }) =>
      members(
        entrypoints.map(({ name, unit }) => [name, use(unit.chat ? "ChatOutput" : "PromptOutput")]),
      ),
    ),
    mapping("OutputMapping", ({ outputName }) => outputName || "never"),
    ...(prompts.some(({ pins }) => pins.length > 0)
      ? [
          mapping("ToolMapping", ({ pins }) =>
            pins.length > 0 ? members(pins.map(({ alias, tool }) => [alias, tool.name])) : "never",
          ),
        ]
      : []),
  ];
}

function printAccessor(constants: ReadonlyMap<PlannedPrompt, string>, { use }: Context): string[] {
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
      `${STEP}${use("Renderable")}<EntrypointMapping[Name], RenderMapping[Name]>;`,
    ].join("\n"),
    accessor.join("\n"),
  ];
}

export function printModule(compiled: readonly CompiledPrompt[], escapeHtml: boolean): string {
  const runtime = typescriptRuntime();
  const names = new NameTable([...MODULE_NAMES, ...runtime.names]);
  const plan = planModule(compiled, names);
  const context: Context = { names, use: runtime.use, validator: new ValidatorNeeds(), escapeHtml };

  const tools = new Map(plan.tools.map((tool) => [tool, printTool(tool, context)]));
  const sections: ModuleSection[] = Array.from(tools, ([{ tool }, { declarations }]) => ({
    title: visible(`Tool ${tool.ref} ${tool.version}`),
    code: declarations.join("\n\n"),
  }));
  const constants = new Map<PlannedPrompt, string>();
  for (const prompt of plan.prompts) {
    const { declarations, constant } = printPrompt(prompt, tools, context);
    constants.set(prompt, constant);
    sections.push({
      title: `${prompt.key} ${prompt.content.version}`,
      code: declarations.join("\n\n"),
    });
  }
  sections.push({
    title: "All prompts",
    code: [...printMappings(plan.prompts, context), ...printAccessor(constants, context)].join(
      "\n\n",
    ),
  });
  featuresOf(plan)
    .flatMap((feature) => SDK_HELPERS[feature])
    .forEach(runtime.use);

  const imports = runtime.used.has("z") ? 'import * as z from "zod";' : "";
  return Mustache.render(skeleton, {
    header: HEADER,
    imports,
    sections,
    runtime: printRuntime(runtime, context.validator),
  });
}
