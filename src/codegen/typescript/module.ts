// All prompts in one file.

import type { ProjectInterface } from "../../interface/prompt-interface.js";
import { createContext, type Target } from "../context.js";
import { promptTitle, toolTitle } from "../module-parts.js";
import { validatorNeeds } from "../runtime.js";
import { printAccessor } from "./accessor.js";
import { INDEX_SUMMARY, printFile, zodImport } from "./file.js";
import { constantOf, printPrompt, printTool } from "./prompt.js";
import { isPublic, RESERVED_NAMES, RUNTIME } from "./runtime.js";

function section(title: string, declarations: readonly string[]): string[] {
  return [`// --- ${title} ---`, ...declarations];
}

export function printModule(project: ProjectInterface, target: Target): string {
  const { prompts } = project;
  const context = createContext(target, project.names, RESERVED_NAMES);
  const { used, schemas } = context;

  const tools = new Map(project.tools.map((tool) => [tool, printTool(tool, context)]));
  const constants = new Map(prompts.map((prompt) => [prompt, constantOf(prompt, context)]));
  const sections = [
    ...Array.from(tools, ([{ tool }, { declarations }]) => section(toolTitle(tool), declarations)),
    ...Array.from(constants, ([prompt, constant]) =>
      section(promptTitle(prompt), printPrompt(prompt, `const ${constant}`, tools, context)),
    ),
    section("All prompts", printAccessor(constants, context)),
  ];
  const needs = { project, used, validator: [validatorNeeds(schemas)] };
  const runtimeCode = RUNTIME.select(needs, target).map((one) =>
    isPublic(one) ? one.text : one.text.replace(/^export /gm, ""),
  );
  return printFile(INDEX_SUMMARY, [
    ...zodImport(used),
    ...sections.flat(),
    ...section("Runtime", runtimeCode),
  ]);
}
