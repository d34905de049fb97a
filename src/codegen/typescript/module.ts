// All prompts in one file.

import type { ProjectInterface, PromptInterface } from "../../interface/prompt-interface.js";
import { present } from "../../support/collections.js";
import { createContext, type Origins, type Target } from "../context.js";
import { promptTitle, toolTitle } from "../module-parts.js";
import { moduleNeeds } from "../runtime.js";
import { printAccessor } from "./accessor.js";
import { INDEX_SUMMARY, printFile, zodImport } from "./file.js";
import { constantOf, printPrompt, printTool } from "./prompt.js";
import { isPublic, RESERVED_NAMES, selectRuntime } from "./runtime.js";

function section(title: string, declarations: readonly string[]): string[] {
  return [`// --- ${title} ---`, ...declarations];
}

export function printModule(project: ProjectInterface, origins: Origins, target: Target): string {
  const { prompts } = project;
  const titleOf = (prompt: PromptInterface): string =>
    promptTitle(prompt, present(origins.get(prompt.key)));
  const context = createContext(target, project.names, RESERVED_NAMES);

  const tools = new Map(project.tools.map((tool) => [tool, printTool(tool, context)]));
  const constants = new Map(prompts.map((prompt) => [prompt, constantOf(prompt, context)]));
  const sections = [
    ...Array.from(tools, ([{ tool }, { declarations }]) => section(toolTitle(tool), declarations)),
    ...Array.from(constants, ([prompt, constant]) =>
      section(titleOf(prompt), printPrompt(prompt, `const ${constant}`, tools, context)),
    ),
    section("All prompts", printAccessor(constants, context)),
  ];
  const runtimeCode = selectRuntime(moduleNeeds(project, context), target).map((one) =>
    isPublic(one) ? one.text : one.text.replace(/^export /gm, ""),
  );
  return printFile(INDEX_SUMMARY, [
    ...zodImport(context.used),
    ...sections.flat(),
    ...section("Runtime", runtimeCode),
  ]);
}
