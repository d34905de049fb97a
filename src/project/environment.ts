import { join, resolve } from "node:path";
import { type Diagnostic, type Warn, warning } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { own } from "../support/json.js";
import { startOf } from "../support/location.js";
import { type Assignment, readEnvFile } from "./env-file.js";

function fromProcess(name: string): string | undefined {
  return own(process.env, name);
}

/** The real environment, then `.env`. Nothing is copied into `process.env`, so nothing leaks on. */
export class Environment {
  private readonly folder: string;
  private readonly warn: Warn;
  private readonly warned = new Set<string>();
  private assignments: Map<string, Assignment> | undefined;

  constructor(folder: string, warn: Warn) {
    this.folder = folder;
    this.warn = warn;
  }

  /** Undefined for a variable that is empty, too. */
  get(name: string): string | undefined {
    const value = this.find(name);
    return value === "" ? undefined : value;
  }

  find(name: string): string | undefined {
    return (fromProcess(name) ?? this.fromFile(name))?.trim();
  }

  /** Resolves a path from the variable `name`: one in `.env` is relative to that file. */
  resolve(name: string, path: string): string {
    return resolve(fromProcess(name) === undefined ? this.folder : ".", path);
  }

  /** Says what is wrong with a variable, once. */
  warnOf(name: string, finding: Diagnostic): void {
    if (!this.warned.has(name)) this.warn(finding);
    this.warned.add(name);
  }

  private fromFile(name: string): string | undefined {
    const path = join(this.folder, ".env");
    const assignment = (this.assignments ??= readEnvFile(path, fromProcess)).get(name);
    if (!assignment) return undefined;
    const { value, line, fault, missing } = assignment;
    const location = startOf(path, line);
    const subject = `${code(name)} in ${code(location.file)}`;
    if (fault) throw new SufleurError(`${subject} ${fault.cause}`, fault.hint, location);
    if (missing !== undefined) {
      const message = `${subject} refers to ${code(missing)}, which is not set and counts as empty`;
      const hint = "set it on an earlier line, or put the value in single quotes to keep its `$`";
      this.warnOf(name, warning("invalid-file", message, hint, location));
    }
    return value;
  }
}
