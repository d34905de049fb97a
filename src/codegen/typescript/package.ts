// A file for each prompt, a folder for the runtime, and an `index.ts` over them.

import type { PromptInterface, ToolInterface } from "../../interface/prompt-interface.js";
import { groupBy, present, unique } from "../../support/collections.js";
import { sortedBy } from "../../support/json.js";
import { type Context, createContext, type PrintedSchema, type Target } from "../context.js";
import { quote } from "../escapes.js";
import { group } from "../layout.js";
import { toolTitle } from "../module-parts.js";
import { RUNTIME_FOLDER } from "../package-paths.js";
import type { File, Link, LinkedTool, PackageContents, PackagePrinter } from "../package.js";
import type { Declaration } from "../runtime-index.js";
import { roomsOf } from "../runtime.js";
import { printAccessor } from "./accessor.js";
import { INDEX_SUMMARY, printFile, zodImport } from "./file.js";
import { constantOf, printPrompt, printTool } from "./prompt.js";
import { isPublic, RESERVED_NAMES, RUNTIME, RUNTIME_INDEX, selectRuntime } from "./runtime.js";
import { print } from "./syntax.js";

function linkTo({ name, isType }: Pick<Declaration, "name" | "isType">): Link {
  return { name, original: name, isValue: !isType };
}

function file(path: string, summary: string, statements: readonly string[]): File {
  return [`${path}.ts`, printFile(summary, statements, `${path}.ts`)];
}

function statement(
  verb: "import" | "export",
  links: readonly Link[],
  path: string,
  { importExtension }: Target,
): string {
  const hasValues = links.some(({ isValue }) => isValue);
  const members = sortedBy(links, ({ original }) => original.toLowerCase()).map(
    ({ name, original, isValue }) =>
      `${hasValues && !isValue ? "type " : ""}${original}${name === original ? "" : ` as ${name}`}`,
  );
  const from = `} from ${quote(path + importExtension)};`;
  return print(group(hasValues ? `${verb} {` : `${verb} type {`, members, from, " "));
}

/** `folder` is the runtime's, as the importing file spells it. */
function importsOf(used: ReadonlySet<string>, folder: string, target: Target): string[] {
  const byRoom = sortedBy(Array.from(RUNTIME.byRoom(used)), ([name]) => name);
  return [
    ...zodImport(used),
    ...byRoom.map(([name, members]) =>
      statement("import", members.map(linkTo), `${folder}/${name}`, target),
    ),
  ];
}

function toolFiles(
  path: string,
  { tool }: ToolInterface,
  { declarations, schemaName, checkName }: PrintedSchema,
  context: Context,
): File[] {
  return [
    file(path, toolTitle(tool), [
      importsOf(context.used, `../${RUNTIME_FOLDER}`, context).join("\n"),
      ...declarations,
      print(group("export {", unique([schemaName, checkName]), "};", " ")),
    ]),
  ];
}

function promptFiles(
  path: string,
  title: string,
  prompt: PromptInterface,
  tools: readonly LinkedTool[],
  context: Context,
): File[] {
  const printedTools = new Map(tools.map(({ tool, printed }) => [tool, printed]));
  const declarations = printPrompt(prompt, "export const prompt", printedTools, context);
  const toolImports = tools.map(({ path: from, tool, links, constants }) => {
    const type = links.filter(({ name }) => name === tool.name);
    return statement("import", [...type, ...constants], `../${from}`, context);
  });
  return [
    file(path, title, [
      [...importsOf(context.used, `../${RUNTIME_FOLDER}`, context), ...toolImports].join("\n"),
      tools.map((tool) => statement("export", tool.links, `../${tool.path}`, context)).join("\n"),
      ...declarations,
    ]),
  ];
}

function printIndex({ project, prompts, tools }: PackageContents, context: Context): string[] {
  const constants = new Map(project.prompts.map((prompt) => [prompt, constantOf(prompt, context)]));
  const accessor = printAccessor(constants, context);
  const mapped = new Set([
    ...project.tools.map(({ name }) => name),
    ...project.prompts.flatMap(({ entrypoints, output }) => [
      ...entrypoints.map(({ input }) => input.name),
      output?.name,
    ]),
  ]);
  const objects = Array.from(constants.values(), (name) => ({
    name,
    original: "prompt",
    isValue: true,
  }));
  const files = [...prompts, ...tools];
  const imports = files.map(({ path, links }, index) => {
    const types = links.filter(({ name }) => mapped.has(name));
    return statement(
      "import",
      [...objects.slice(index, index + 1), ...types],
      `./${path}`,
      context,
    );
  });
  return [
    [...importsOf(context.used, `./${RUNTIME_FOLDER}`, context), ...imports].join("\n"),
    ...accessor,
    files
      .filter(({ links }) => links.length > 0)
      .map(({ path, links }) => statement("export", links, `./${path}`, context))
      .join("\n"),
  ];
}

function sharedFiles(contents: PackageContents, target: Target): { runtime: File[]; index: File } {
  const context = createContext(target, contents.project.names, RESERVED_NAMES);
  const index = printIndex(contents, context);
  const used = new Set([...contents.used, ...context.used]);
  const selected = selectRuntime({ ...contents, used }, target);
  const runtimeExports = Array.from(
    groupBy(selected.filter(isPublic), (one) => one.room),
    ([name, members]) =>
      statement("export", members.map(linkTo), `./${RUNTIME_FOLDER}/${name}`, target),
  );
  return {
    runtime: roomsOf(selected).map(({ room, declarations, needs }) =>
      file(`${RUNTIME_FOLDER}/${room}`, present(RUNTIME_INDEX.rooms[room]).summary, [
        importsOf(needs, ".", target).join("\n"),
        ...declarations.map(({ text }) => text),
      ]),
    ),
    index: file("index", INDEX_SUMMARY, [...index, runtimeExports.join("\n")]),
  };
}

export const PACKAGE_PRINTER: PackagePrinter = {
  indexNames: new Set(),
  reservedNames: RESERVED_NAMES,
  printTool,
  toolFiles,
  promptFiles,
  sharedFiles,
};
