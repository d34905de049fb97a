import type { NameTable } from "../interface/names.js";
import type { Api } from "../prompt/apis.js";
import type { Language } from "../prompt/language.js";
import type { Schema } from "../schema/keywords.js";

/** What an output asks of its code. */
export interface Target {
  language: Language;
  escapeHtml: boolean;
  apis: readonly Api[];
  streaming: boolean;
  /** What ends the paths that a TypeScript package's files import. */
  importExtension: string;
}

/** Where each prompt comes from, by its key. It is the same in every checkout. */
export type Origins = ReadonlyMap<string, string>;

/** What every part of a printer shares while one file is printed. */
export interface Context extends Target {
  names: NameTable;
  /** Returns the name of an import or of a part of the runtime, and notes it in `used`. */
  use: (name: string) => string;
  used: Set<string>;
  /** What the validator will be given. */
  schemas: Schema[];
}

/** A schema that is enforced: an output's, or that of a tool's arguments. */
export interface PrintedSchema {
  declarations: string[];
  /** The constant that holds the schema as it was written. */
  schemaName: string;
  /** The constant that values are checked with. */
  checkName: string;
}

/** `reserved` holds what the printer's private names must avoid. */
export function createContext(
  target: Target,
  names: NameTable,
  reserved: readonly string[],
): Context {
  names.reserve(reserved);
  const used = new Set<string>();
  const use = (name: string): string => {
    used.add(name);
    return name;
  };
  return { ...target, names, use, used, schemas: [] };
}
