// Picks the parts of a runtime that a module uses. The runtime is ordinary source under `runtime/`.

import { type OutputConfigRow, outputConfigRow } from "../apis/output-config.js";
import type { ProjectNames } from "../interface/naming.js";
import type { ProjectInterface } from "../interface/prompt-interface.js";
import { type Schema, schemaObjects } from "../schema/keywords.js";
import { groupBy, pick, unique } from "../support/collections.js";
import type { Context, Target } from "./context.js";
import { quote } from "./escapes.js";
import type { Code, Declaration, RuntimeIndex } from "./runtime-index.js";

/** A declaration as one module has it. */
export interface Selected extends Omit<Declaration, "parts">, Code {}

/** What some schemas ask of the validator. */
export type ValidatorNeeds = Record<"keywords" | "formats" | "patterns", string[]>;

export function validatorNeeds(schemas: readonly Schema[]): ValidatorNeeds {
  const nodes = schemas.flatMap((schema) => Array.from(schemaObjects(schema)));
  const patterns = nodes.flatMap(({ pattern = [], patternProperties = {} }) =>
    [pattern, Object.keys(patternProperties)].flat(),
  );
  return {
    keywords: unique(nodes.flatMap((node) => Object.keys(node))),
    formats: unique(pick(nodes, ({ format }) => format)),
    patterns: unique(patterns),
  };
}

/** What a module or a package asks of the runtime. */
export interface RuntimeNeeds {
  project: ProjectNames;
  /** Names of declarations and of imports. Selecting adds those that they need. */
  used: Set<string>;
  validator: readonly ValidatorNeeds[];
  outputConfigs: readonly OutputConfigRow[];
}

/** For a single module, once its prompts are printed. */
export function moduleNeeds(project: ProjectInterface, { used, schemas }: Context): RuntimeNeeds {
  const outputConfigs = pick(
    project.prompts,
    ({ output }) => output && outputConfigRow(output.contract),
  );
  return { project, used, validator: [validatorNeeds(schemas)], outputConfigs };
}

/** One language's names for the parts of the runtime that depend on the project. */
interface OptionalParts {
  /** The helpers for SDKs that come with each thing that a prompt can do. */
  helpers: Record<"chat" | "output" | "tools", string[]>;
  /** The tables that have a row for each keyword, format or API. */
  tables: Record<"keywords" | "formats" | "apis", string[]>;
}

export class Runtime {
  readonly declarations: ReadonlyMap<string, Declaration>;
  private readonly optional: OptionalParts;

  constructor({ declarations }: RuntimeIndex, optional: OptionalParts) {
    this.declarations = new Map(declarations.map((one) => [one.name, one]));
    this.optional = optional;
  }

  private helpersFor({ prompts, tools }: ProjectNames): string[] {
    const { helpers } = this.optional;
    const entrypoints = prompts.flatMap((prompt) => prompt.entrypoints);
    return [
      "PromptLike",
      ...(entrypoints.some(({ result }) => result !== "PromptOutput") ? helpers.chat : []),
      ...(prompts.some(({ output }) => output) ? helpers.output : []),
      ...(tools.length > 0 ? helpers.tools : []),
    ];
  }

  /** The keys of the rows that each table keeps. */
  private rowsFor(validator: readonly ValidatorNeeds[], target: Target): Map<string, Set<string>> {
    const { tables } = this.optional;
    const keep = (names: string[], keys: readonly string[]): [string, Set<string>][] =>
      names.map((name) => [name, new Set(keys)]);
    // A stream joins the schemas that describe one property with `allOf` or `anyOf`.
    const joins = target.streaming ? ["allOf", "anyOf"] : [];
    const formats = validator.flatMap((one) => one.formats);
    return new Map([
      ...keep(tables.keywords, [...validator.flatMap((one) => one.keywords), ...joins]),
      ...keep(tables.formats, formats),
      ...keep(tables.apis, target.apis),
    ]);
  }

  /** The declarations in use, with those that they need, in the order of the files. */
  select({ project, used, validator }: RuntimeNeeds, target: Target): Selected[] {
    for (const helper of this.helpersFor(project)) used.add(helper);
    const rows = this.rowsFor(validator, target);
    const selected = new Map<string, Selected>();
    for (const name of used) {
      const declaration = this.declarations.get(name);
      if (!declaration) continue;
      const wanted = rows.get(name);
      const parts = declaration.parts.filter(
        ({ key }) => key === undefined || (wanted?.has(key) ?? true),
      );
      const needs = parts.flatMap((part) => part.needs);
      for (const need of [...needs, ...declaration.lazyNeeds]) used.add(need);
      const whole = parts.map((part) => part.text).join("");
      const text = (wanted ? whole.replace("{\n}", "{}") : whole).trimEnd();
      selected.set(name, { ...declaration, text, needs });
    }
    return Array.from(this.declarations.keys()).flatMap((name) => selected.get(name) ?? []);
  }

  /** The declarations among these names, by room. */
  byRoom(names: Iterable<string>): Map<string, Declaration[]> {
    const found = unique(names).flatMap((name) => this.declarations.get(name) ?? []);
    return groupBy(found, ({ room }) => room);
  }
}

/** Fills a table of texts that the runtime declares empty. `step` is one indentation. */
export function withRows(
  table: string,
  rows: readonly (readonly [string, string])[],
  step: string,
): string {
  const lines = Array.from(
    new Map(rows),
    ([key, text]) => `${step}${quote(key)}: ${quote(text)},\n`,
  );
  return rows.length > 0 ? table.replace("= {}", () => `= {\n${lines.join("")}}`) : table;
}

/** Each file of a package's runtime, with the names that it takes from elsewhere. */
export function roomsOf(
  selected: readonly Selected[],
): { room: string; declarations: Selected[]; needs: Set<string> }[] {
  return Array.from(
    groupBy(selected, ({ room }) => room),
    ([room, declarations]) => {
      const needs = new Set(declarations.flatMap((one) => one.needs));
      for (const { name } of declarations) needs.delete(name);
      return { room, declarations, needs };
    },
  );
}
