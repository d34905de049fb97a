// All prompts in one file.

import { promptExports, toolExports } from "../../interface/exports.js";
import type { ProjectInterface, PromptInterface } from "../../interface/prompt-interface.js";
import { present } from "../../support/collections.js";
import { createContext, type Origins, type Target } from "../context.js";
import { stack } from "../layout.js";
import { promptTitle, toolTitle } from "../module-parts.js";
import { moduleNeeds } from "../runtime.js";
import { ACCESSOR_NAMES, printAccessor, printPromptName } from "./accessor.js";
import type { PythonContext } from "./context.js";
import { INDEX_SUMMARY, printAll, printFile } from "./file.js";
import { printModuleImports, RESERVED_NAMES } from "./imports.js";
import { printPrompt } from "./prompt.js";
import { isPublic, LAZY_IMPORT, RUNTIME, selectRuntime } from "./runtime.js";
import { entry, print, topLevel } from "./syntax.js";
import { printTool } from "./tools.js";

/** These names, and all that must be defined before they can be used. */
function withFirstNeeds(names: Iterable<string>): Set<string> {
  const all = new Set(names);
  for (const name of all)
    for (const need of RUNTIME.declarations.get(name)?.firstNeeds ?? []) all.add(need);
  return all;
}

function section(title: string, declarations: readonly string[]): string[] {
  return declarations.length > 0 ? [`# --- ${title} ---\n\n${topLevel(declarations)}`] : [];
}

export function printModule(project: ProjectInterface, origins: Origins, target: Target): string {
  const { prompts } = project;
  const titleOf = (prompt: PromptInterface): string =>
    promptTitle(prompt, present(origins.get(prompt.key)));
  const later = createContext(target, project.names, RESERVED_NAMES);
  const neededToLoad = new Set<string>();
  const use = (name: string): string => {
    neededToLoad.add(name);
    return later.use(name);
  };
  const context: PythonContext = { ...later, use, later };

  const tools = new Map(project.tools.map((tool) => [tool, printTool(tool, context)]));
  const sections = [
    ...Array.from(tools, ([{ tool }, { declarations }]) => section(toolTitle(tool), declarations)),
    ...prompts.map((prompt) => section(titleOf(prompt), printPrompt(prompt, tools, context))),
  ].flat();
  const table = prompts.map(({ key, classes }) => entry(key, `${present(classes).prompt}()`));
  const closing = [
    printPromptName(prompts, later.use),
    print(stack(`_PROMPTS: dict[str, ${later.use("_Prompt")}] = {`, table, "}")),
    printAccessor(prompts, `${later.use("_look_up")}(_PROMPTS, prompt_name)`, later.use),
  ];

  const selected = selectRuntime(moduleNeeds(project, later), target);
  const first = withFirstNeeds(neededToLoad);
  const texts = (isFirst: boolean): string[] =>
    selected
      .filter(({ name }) => first.has(name) === isFirst)
      .map(({ text }) => text.replace(LAZY_IMPORT, ""));
  const exported = [
    ...project.tools.flatMap(toolExports),
    ...prompts.flatMap(promptExports),
    ...selected.filter(isPublic),
  ];
  const body = [
    ...section("What the prompts are built on. The rest of the runtime follows them", texts(true)),
    ...sections,
    ...section("All prompts", [
      ...closing,
      printAll([...exported.map(({ name }) => name), ...ACCESSOR_NAMES]),
    ]),
    ...section("Runtime", texts(false)),
  ];
  return printFile(INDEX_SUMMARY, `${printModuleImports(later.used)}\n\n${body.join("\n\n\n")}`);
}
