// Hands out every exported name, from plain data. Programs import these names, and a clash is settled
// by the order of the claims, so that order must stay. A new kind of name is claimed after all of them.

import type { Language } from "../prompt/language.js";
import { getOrCreate, groupBy } from "../support/collections.js";
import { sortedBy } from "../support/json.js";
import { NameTable, pascalCase } from "./names.js";

/** An object inside a type. It is the whole where the type is that object. */
interface ObjectSummary {
  path: readonly string[];
  isWhole: boolean;
}

/** A type's objects, in the order to declare them. */
export type TypeSummary = ObjectSummary[];

export interface ToolSummary {
  ref: string;
  version: string;
  /** Pins with the same identity share their types. */
  identity: string;
  input: TypeSummary;
  result: TypeSummary;
}

/** The type that `render` returns. */
export type Rendering = "PromptOutput" | "ChatOutput" | "MultipartChat";

/** All that a project's names and its index need to know of a prompt. It survives JSON. */
export interface PromptSummary {
  key: string;
  entrypoints: { name: string; input: TypeSummary; result: Rendering }[];
  output: TypeSummary | null;
  pins: { alias: string; tool: ToolSummary }[];
  /** What getting it warns about. */
  cautions: string[];
}

export interface TypeNames {
  name: string;
  /** The name of each object inside it, in the order to declare them. */
  objects: { path: readonly string[]; name: string }[];
  /** Where TypeScript parses it, the name of the zod schema for each type's name. */
  zodNames: ReadonlyMap<string, string>;
}

export interface ToolNames extends Pick<ToolSummary, "ref" | "identity"> {
  /** The type of an implementation. */
  name: string;
  /** In Python, the type of one that is awaited. */
  asyncName: string | undefined;
  input: TypeNames;
  result: TypeNames;
}

export interface EntrypointNames {
  name: string;
  input: TypeNames;
  /** The input's name without the workspace, unless another prompt would have it too. */
  shortName: string | undefined;
  result: Rendering;
}

/** What only Python gives a name. */
interface ClassNames {
  prompt: string;
  metadata: string;
  bindings: { plain: string; awaited: string } | undefined;
}

export interface PromptNames extends Pick<PromptSummary, "key" | "cautions"> {
  /** What each of its names starts with. */
  base: string;
  entrypoints: EntrypointNames[];
  output: TypeNames | undefined;
  /** In Python, the type of the output so far, where it can be streamed. */
  partial: TypeNames | undefined;
  pins: { alias: string; tool: ToolNames }[];
  classes: ClassNames | undefined;
}

/** The prompts of one module, by key. A few of their names depend on each other. */
export interface ProjectNames {
  prompts: PromptNames[];
  tools: ToolNames[];
  /** Holds every name above. A printer claims its private names here. */
  names: NameTable;
}

/** A type that has its own name. All of those are claimed before any name inside one. */
interface ClaimedType {
  name: string;
  summary: TypeSummary;
}

interface ClaimedTool extends Pick<ToolNames, "ref" | "identity" | "name"> {
  input: ClaimedType;
  result: ClaimedType;
}

function baseName(text: string): string {
  const name = pascalCase(text);
  return /^\d|^$/.test(name) ? `Prompt${name}` : name;
}

function inputName(base: string, entrypoint: string): string {
  return `${base}_${pascalCase(entrypoint)}Input`;
}

function shortName(key: string, entrypoint: string): string {
  return inputName(baseName(key.slice(key.indexOf("/"))), entrypoint);
}

function claimType(wanted: string, summary: TypeSummary, names: NameTable): ClaimedType {
  return { name: names.claim(wanted), summary };
}

function claimTool(tool: ToolSummary, suffix: string, names: NameTable): ClaimedTool {
  const name = names.claim(`${baseName(tool.ref)}Tool${suffix}`);
  return {
    ...tool,
    name,
    input: claimType(`${name}Input`, tool.input, names),
    result: claimType(`${name}Output`, tool.result, names),
  };
}

/** Claims each short name that only one entrypoint wants, and that is still free. */
function claimShortNames(prompts: readonly PromptSummary[], names: NameTable): Set<string> {
  const wanted = prompts.flatMap(({ key, entrypoints }) =>
    entrypoints.map(({ name }) => shortName(key, name)),
  );
  const granted = new Set<string>();
  for (const [name, sharers] of groupBy(wanted, (one) => one))
    if (sharers.length === 1 && !names.has(name)) granted.add(names.claim(name));
  return granted;
}

function nameType({ name, summary }: ClaimedType, names: NameTable, hasZod = false): TypeNames {
  const zodNames = new Map<string, string>();
  const nameSchema = (type: string): void => {
    if (hasZod && !zodNames.has(type)) zodNames.set(type, names.claim(`${type}Schema`));
  };
  nameSchema(name);
  const objects = summary.map(({ path, isWhole }) => ({
    path,
    name: isWhole ? name : names.claim(name + (pascalCase(path.join(" ")) || "Object")),
  }));
  for (const object of objects) nameSchema(object.name);
  return { name, objects, zodNames };
}

function nameTool(tool: ClaimedTool, names: NameTable, language: Language): ToolNames {
  return {
    ...tool,
    input: nameType(tool.input, names, language === "typescript"),
    asyncName: language === "python" ? names.claim(`${tool.name}Async`) : undefined,
    result: nameType(tool.result, names),
  };
}

function nameClasses(base: string, hasTools: boolean, names: NameTable): ClassNames {
  return {
    bindings: hasTools
      ? { plain: names.claim(`${base}Tools`), awaited: names.claim(`${base}AsyncTools`) }
      : undefined,
    metadata: names.claim(`${base}Metadata`),
    prompt: names.claim(`${base}Prompt`),
  };
}

export function nameProject(
  summaries: readonly PromptSummary[],
  language: Language,
  streaming: boolean,
): ProjectNames {
  const names = new NameTable();
  const bases = new NameTable([]);
  const sorted = sortedBy(summaries, ({ key }) => key);
  const pinsByRef = groupBy(
    sorted.flatMap(({ pins }) => pins),
    ({ tool }) => tool.ref,
  );
  const claimedTools = new Map<string, ClaimedTool>();
  const claimOnce = (tool: ToolSummary): ClaimedTool =>
    getOrCreate(claimedTools, tool.identity, () => {
      const hasSeveral = pinsByRef.get(tool.ref)?.some((pin) => pin.tool.version !== tool.version);
      const suffix = hasSeveral ? `V${tool.version.replace(/[^A-Za-z\d]+/g, "_")}` : "";
      return claimTool(tool, suffix, names);
    });
  const claimed = sorted.map(({ key, entrypoints, output, pins, cautions }) => {
    const base = bases.claim(baseName(key));
    return {
      key,
      cautions,
      base,
      entrypoints: entrypoints.map((one) => ({
        ...one,
        input: claimType(inputName(base, one.name), one.input, names),
      })),
      output: output ? claimType(`${base}Output`, output, names) : undefined,
      pins: pins.map(({ alias, tool }) => ({ alias, tool: claimOnce(tool) })),
    };
  });
  const shortNames = claimShortNames(sorted, names);

  const tools = new Map<ClaimedTool, ToolNames>();
  const nameOnce = (tool: ClaimedTool): ToolNames =>
    getOrCreate(tools, tool, () => nameTool(tool, names, language));
  for (const tool of claimedTools.values()) nameOnce(tool);

  const prompts = claimed.map(({ key, cautions, base, entrypoints, output, pins }) => ({
    key,
    cautions,
    base,
    entrypoints: entrypoints.map((one) => {
      const short = shortName(key, one.name);
      const input = nameType(one.input, names);
      return { ...one, input, shortName: shortNames.has(short) ? short : undefined };
    }),
    output: output && nameType(output, names, language === "typescript"),
    pins: pins.map(({ alias, tool }) => ({ alias, tool: nameOnce(tool) })),
    classes: language === "python" ? nameClasses(base, pins.length > 0, names) : undefined,
  }));
  const partials = claimed.map(({ output }) =>
    output && streaming && language === "python"
      ? nameType(claimType(`Partial${output.name}`, output.summary, names), names)
      : undefined,
  );
  return {
    prompts: prompts.map((prompt, index) => ({ ...prompt, partial: partials[index] })),
    tools: Array.from(tools.values()),
    names,
  };
}

/** A tool as it is with no other name beside it. Its names are claimed in `names`. */
export function nameToolAlone(
  tool: ToolSummary,
  language: Language,
  names = new NameTable(),
): ToolNames {
  return nameTool(claimTool(tool, "", names), names, language);
}
