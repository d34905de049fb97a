// A file for each prompt, a folder for the runtime, and an `__init__.py` that loads them when asked.

import { promptExports, toolExports } from "../../interface/exports.js";
import type { PromptInterface, ToolInterface } from "../../interface/prompt-interface.js";
import { present, unique } from "../../support/collections.js";
import { type Context, createContext, type PrintedSchema, type Target } from "../context.js";
import { quote } from "../escapes.js";
import { stack } from "../layout.js";
import { toolTitle } from "../module-parts.js";
import { RUNTIME_FOLDER, TOOLS_FOLDER } from "../package-paths.js";
import type { File, Link, LinkedTool, PackageContents, PackagePrinter } from "../package.js";
import type { Import } from "../runtime-index.js";
import { roomsOf, type Selected } from "../runtime.js";
import { ACCESSOR_NAMES, printAccessor, printPromptName } from "./accessor.js";
import { INDEX_SUMMARY, printAll, printFile } from "./file.js";
import {
  BACKPORTS,
  needsTypingExtensions,
  outsideImports,
  printImports,
  RESERVED_NAMES,
} from "./imports.js";
import { printPrompt } from "./prompt.js";
import { isPublic, LAZY_IMPORT, RUNTIME, RUNTIME_INDEX, selectRuntime } from "./runtime.js";
import { entry, print, STEP, topLevel } from "./syntax.js";
import { printTool } from "./tools.js";

/** The names that `__init__.py` may have or use, and that a workspace's folder could hide. */
const INDEX_NAMES = new Set([
  ...RUNTIME_INDEX.declarations.filter(isPublic).map(({ name }) => name),
  ...ACCESSOR_NAMES,
  ..."annotations cast dict globals list object overload sorted str".split(" "),
]);

const RUNTIME_SUMMARY =
  "What the prompts run on. This file has what `typing` lacks in older Pythons.";

const WITH_EXTENSIONS = `from typing_extensions import ${BACKPORTS.join(", ")}`;

const WITHOUT_EXTENSIONS = `import typing
from typing import TypedDict

if typing.TYPE_CHECKING:
    from typing_extensions import NotRequired, ReadOnly
else:
    # These stand only in annotations, which are never evaluated.
    NotRequired = getattr(typing, "NotRequired", None)
    ReadOnly = getattr(typing, "ReadOnly", None)`;

function moduleOf(path: string): string {
  return `.${path.replaceAll("/", ".")}`;
}

function importOf(from: string, { name, original }: Omit<Link, "isValue">): Import {
  return { from, name: name === original ? name : `${original} as ${name}` };
}

function file(path: string, summary: string, statements: readonly string[] = []): File {
  return [`${path}.py`, printFile(summary, topLevel(statements.filter(Boolean)), `${path}.py`)];
}

/** `typed` holds the imports that only a type checker follows. */
function withTyped(imports: readonly Import[], typed: readonly Import[]): string {
  if (typed.length === 0) return printImports(imports);
  const flag = { name: "TYPE_CHECKING", from: "typing" };
  return `${printImports([...imports, flag])}\n\nif TYPE_CHECKING:\n${printImports(typed, STEP)}`;
}

/** `folder` is the runtime's, as the importing file spells it. */
function runtimeImports(used: Iterable<string>, folder: string): (Import & { room: string })[] {
  return Array.from(RUNTIME.byRoom(used).values())
    .flat()
    .map(({ name, room }) => ({ name, room, from: `${folder}.${room}` }));
}

function importsOf(used: ReadonlySet<string>): Import[] {
  const folder = `..${RUNTIME_FOLDER}`;
  const backports = BACKPORTS.filter((name) => used.has(name));
  return [
    ...outsideImports(used),
    ...backports.map((name) => ({ name, from: folder })),
    ...runtimeImports(used, folder),
  ];
}

function toolFiles(
  path: string,
  tool: ToolInterface,
  { declarations }: PrintedSchema,
  { used }: Context,
): File[] {
  const all = printAll(toolExports(tool).map(({ name }) => name));
  return [
    file(`${TOOLS_FOLDER}/__init__`, "The tools, which several prompts may share."),
    file(path, toolTitle(tool.tool), [printImports(importsOf(used)), all, ...declarations]),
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
  const declarations = printPrompt(prompt, printedTools, { ...context, later: context });
  const toolImports = tools.flatMap(({ path: from, links, constants }) =>
    [...links, ...constants].map((link) => importOf(`.${moduleOf(from)}`, link)),
  );
  const exported = [...promptExports(prompt), ...tools.flatMap(({ links }) => links)];
  const workspace = prompt.key.slice(0, prompt.key.indexOf("/"));
  return [
    file(`${path.slice(0, path.indexOf("/"))}/__init__`, `The prompts of ${workspace}.`),
    file(path, title, [
      printImports([...importsOf(context.used), ...toolImports]),
      printAll([...exported.map(({ name }) => name), "prompt"]),
      ...declarations,
      `prompt = ${present(prompt.classes).prompt}()`,
    ]),
  ];
}

function isLazy({ room }: { room: string }): boolean {
  return present(RUNTIME_INDEX.rooms[room]).isLazy;
}

/** `taken` holds the names that the files outside the runtime import. */
function roomFiles(selected: readonly Selected[], taken: readonly string[]): File[] {
  const rooms = roomsOf(selected);
  const exported = new Set([
    ...taken,
    ...rooms.flatMap(({ needs }) => Array.from(needs)),
    ...selected.flatMap(({ lazyNeeds }) => lazyNeeds),
  ]);
  return rooms.map(({ room, declarations, needs }) => {
    const outside = RUNTIME_INDEX.imports
      .filter((one) => one.room === room && needs.has(one.name))
      .map((one) => (BACKPORTS.includes(one.name) ? { ...one, from: "." } : one));
    const inside = runtimeImports(needs, "");
    const typed = isLazy({ room }) ? [] : inside.filter(isLazy);
    return file(`${RUNTIME_FOLDER}/${room}`, present(RUNTIME_INDEX.rooms[room]).summary, [
      withTyped([...outside, ...inside.filter((one) => !typed.includes(one))], typed),
      printAll(declarations.map(({ name }) => name).filter((name) => exported.has(name))),
      ...declarations.map(({ text }) => text.replace(LAZY_IMPORT, "$1$2$3")),
    ]);
  });
}

function sharedFiles(contents: PackageContents, target: Target): { runtime: File[]; index: File } {
  const { project, prompts, tools } = contents;
  const { use, used } = createContext(target, project.names, RESERVED_NAMES);
  const found = `${use("_import_prompt")}(__name__, ${use("_look_up")}(_PROMPTS, prompt_name))`;
  const modules = project.prompts.map(({ key }, index) =>
    entry(key, quote(moduleOf(present(prompts[index]).path))),
  );
  const accessor = [
    printPromptName(project.prompts, use),
    print(stack("_PROMPTS: dict[str, str] = {", modules, "}")),
    printAccessor(project.prompts, found, use),
  ];
  const loader = [
    `if not ${use("TYPE_CHECKING")}:`,
    `${STEP}def __getattr__(name: str) -> object:`,
    `${STEP}${STEP}return ${use("_import_name")}(__name__, _HOMES, name)\n`,
    `${STEP}def __dir__() -> list[str]:`,
    `${STEP}${STEP}return sorted({*globals(), *__all__})`,
  ].join("\n");

  const everyUse = new Set([...contents.used, ...used]);
  const selected = selectRuntime({ ...contents, used: everyUse }, target);
  const links = [
    ...selected
      .filter(isPublic)
      .map(({ name, room }) => ({ name, original: name, path: `${RUNTIME_FOLDER}/${room}` })),
    ...[...tools, ...prompts].flatMap(({ path, links }) =>
      links.map((link) => ({ ...link, path })),
    ),
  ];
  const homes = links.map(({ name, original, path }) =>
    entry(name, quote(moduleOf(path) + (name === original ? "" : `:${original}`))),
  );
  const body = [
    withTyped(
      [...outsideImports(used), ...runtimeImports(used, `.${RUNTIME_FOLDER}`)],
      links.map((link) => importOf(moduleOf(link.path), link)),
    ),
    ...accessor,
    printAll([...unique(links.map(({ name }) => name)), ...ACCESSOR_NAMES]),
    `# A file is imported when one of its names is first used.\n${print(stack("_HOMES: dict[str, str] = {", homes, "}"))}`,
    loader,
  ];
  const taken = [...contents.used, ...used, ...links.map(({ name }) => name)];
  const backports = file(`${RUNTIME_FOLDER}/__init__`, RUNTIME_SUMMARY, [
    needsTypingExtensions(everyUse) ? WITH_EXTENSIONS : WITHOUT_EXTENSIONS,
    printAll(BACKPORTS),
  ]);
  return {
    runtime: [backports, ...roomFiles(selected, taken)],
    index: file("__init__", INDEX_SUMMARY, body),
  };
}

export const PACKAGE_PRINTER: PackagePrinter = {
  indexNames: INDEX_NAMES,
  reservedNames: RESERVED_NAMES,
  printTool,
  toolFiles,
  promptFiles,
  sharedFiles,
};
