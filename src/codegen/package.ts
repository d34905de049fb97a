// The files of a package, in either language. Each prompt and tool is named as if it were alone, so
// that no other can change its file. The index then exports each name as a single module has it.

import { type OutputConfigRow, outputConfigRow } from "../apis/output-config.js";
import { describeProject, describeTool, summarize } from "../interface/describe.js";
import { type Export, promptExports, toolExports } from "../interface/exports.js";
import { NameTable } from "../interface/names.js";
import { nameProject, nameToolAlone, type PromptSummary } from "../interface/naming.js";
import type { PromptInterface, ToolInterface } from "../interface/prompt-interface.js";
import type { LoadedPrompt } from "../prompt/load.js";
import { pick, present, unique } from "../support/collections.js";
import { sortedBy } from "../support/json.js";
import { type Context, createContext, type PrintedSchema, type Target } from "./context.js";
import { HEADER, packageMark, promptTitle } from "./module-parts.js";
import { promptPath, RUNTIME_FOLDER, toolPath } from "./package-paths.js";
import { type RuntimeNeeds, type ValidatorNeeds, validatorNeeds } from "./runtime.js";

export type File = [path: string, text: string];

/** A name that one file takes from another. */
export interface Link {
  name: string;
  /** What the file that it comes from calls it. */
  original: string;
  isValue: boolean;
}

/** A file, with the names that another takes from it. */
export interface LinkedFile {
  /** Within the package, without an extension. */
  path: string;
  links: Link[];
}

/** One of a prompt's tools, as that prompt's file names it. */
export interface LinkedTool extends LinkedFile {
  tool: ToolInterface;
  printed: PrintedSchema;
  /** The private names that it takes besides `links`. */
  constants: Link[];
}

/** What the index and the runtime are printed from. `prompts` is in the order of the project's. */
export interface PackageContents extends RuntimeNeeds {
  prompts: LinkedFile[];
  tools: LinkedFile[];
}

/** What differs between the languages. */
export interface PackagePrinter {
  /** What a workspace's folder must not be called. */
  indexNames: ReadonlySet<string>;
  /** What a file's private names must avoid. */
  reservedNames: readonly string[];
  printTool: (tool: ToolInterface, context: Context) => PrintedSchema;
  toolFiles: (
    path: string,
    tool: ToolInterface,
    printed: PrintedSchema,
    context: Context,
  ) => File[];
  promptFiles: (
    path: string,
    title: string,
    prompt: PromptInterface,
    tools: readonly LinkedTool[],
    context: Context,
  ) => File[];
  sharedFiles: (contents: PackageContents, target: Target) => { runtime: File[]; index: File };
}

/** The files of one prompt or tool, and what they ask of the runtime. */
interface PrintedFiles {
  path: string;
  files: File[];
  used: string[];
  validator: ValidatorNeeds;
}

/** It depends on nothing but its prompt, its origin and the target, and survives JSON. */
export interface PrintedPrompt extends PrintedFiles {
  summary: PromptSummary;
  outputConfig: OutputConfigRow | null;
  /** One for each tool that it pins, in the order of their first pins. */
  tools: PrintedFiles[];
}

const ATTRIBUTES_PATH = `${RUNTIME_FOLDER}/.gitattributes`;

/** It has a review fold the runtime. Two languages may share it, so it is the same in both. */
const GIT_ATTRIBUTES: File = [
  ATTRIBUTES_PATH,
  `# ${HEADER}\n# ${packageMark(ATTRIBUTES_PATH)}\n* linguist-generated=true\n`,
];

/** Both lists are in one order, but only `originals` is sure to have the short names. */
function linked(wanted: readonly Export[], originals: readonly Export[]): Link[] {
  let next = 0;
  return wanted.map(({ name, meaning, isValue }) => {
    while (present(originals[next]).meaning !== meaning) next++;
    return { name, original: present(originals[next++]).name, isValue };
  });
}

function takeConstants(
  printed: PrintedSchema,
  names: NameTable,
): Pick<LinkedTool, "printed" | "constants"> {
  const take = (original: string): Link => ({
    name: names.claim(original),
    original,
    isValue: true,
  });
  const schema = take(printed.schemaName);
  const check = printed.checkName === printed.schemaName ? schema : take(printed.checkName);
  return {
    printed: { ...printed, schemaName: schema.name, checkName: check.name },
    constants: unique([schema, check]),
  };
}

function printedFiles(path: string, files: File[], { used, schemas }: Context): PrintedFiles {
  return { path, files, used: Array.from(used), validator: validatorNeeds(schemas) };
}

export function printPromptFiles(
  loaded: LoadedPrompt,
  origin: string,
  target: Target,
  printer: PackagePrinter,
): PrintedPrompt {
  const { language, streaming } = target;
  const summary = summarize(loaded);
  const alone = describeProject([loaded], language, streaming);
  const context = createContext(target, alone.names, printer.reservedNames);
  const tools = alone.tools.map((tool): LinkedTool & { files: PrintedFiles } => {
    const pin = summary.pins.findIndex((one) => one.tool.identity === tool.identity);
    const table = new NameTable();
    const names = nameToolAlone(present(summary.pins[pin]).tool, language, table);
    const own = describeTool(names, present(loaded.tools[pin]), language);
    const ownContext = createContext(target, table, printer.reservedNames);
    const [path, printed] = [toolPath(tool), printer.printTool(own, ownContext)];
    const files = printer.toolFiles(path, own, printed, ownContext);
    return {
      path,
      tool,
      links: linked(toolExports(tool), toolExports(own)),
      ...takeConstants(printed, context.names),
      files: printedFiles(path, files, ownContext),
    };
  });
  const path = promptPath(loaded.key, language, printer.indexNames);
  const prompt = present(alone.prompts[0]);
  const files = printer.promptFiles(path, promptTitle(prompt, origin), prompt, tools, context);
  return {
    ...printedFiles(path, files, context),
    summary,
    outputConfig: loaded.output ? outputConfigRow(loaded.output) : null,
    tools: tools.map((one) => one.files),
  };
}

/** The runtime and the index. They depend on the prompts, but not on the text of their files. */
export function printSharedFiles(
  printedPrompts: readonly PrintedPrompt[],
  target: Target,
  printer: PackagePrinter,
): File[] {
  const { language, streaming } = target;
  const printed = sortedBy(printedPrompts, ({ summary }) => summary.key);
  const summaries = printed.map(({ summary }) => summary);
  const project = nameProject(summaries, language, streaming);
  const prompts = printed.map(({ path, summary }, index) => {
    const [alone] = nameProject([summary], language, streaming).prompts;
    const wanted = promptExports(present(project.prompts[index]));
    return { path, links: linked(wanted, promptExports(present(alone))) };
  });
  const pinned = new Map(
    summaries.flatMap(({ pins }) => pins.map(({ tool }) => [tool.identity, tool] as const)),
  );
  const tools = project.tools.map((tool) => {
    const alone = nameToolAlone(present(pinned.get(tool.identity)), language);
    return { path: toolPath(tool), links: linked(toolExports(tool), toolExports(alone)) };
  });
  const parts = [...printed.flatMap((one) => one.tools), ...printed];
  const used = new Set(parts.flatMap((one) => one.used));
  const validator = parts.map((one) => one.validator);
  const outputConfigs = pick(printed, ({ outputConfig }) => outputConfig ?? undefined);
  const contents = { project, prompts, tools, used, validator, outputConfigs };
  const { runtime, index } = printer.sharedFiles(contents, target);
  return [GIT_ATTRIBUTES, ...runtime, index];
}
