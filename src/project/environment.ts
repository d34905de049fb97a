import { join } from "node:path";
import { parse } from "dotenv";
import { code, SufleurError } from "../support/errors.js";
import { own } from "../support/json.js";
import { defaultKeyVariable } from "../prompt/ref.js";
import { keepSecret } from "../support/secrets.js";
import { readTextIfExists } from "../support/text-file.js";
import { statSync } from "node:fs";

export type Environment = (name: string) => string | undefined;

/** The real environment, then `.env`. Nothing is copied into `process.env`, so nothing leaks on. */
export function environmentOf(folder: string): Environment {
  let fromFile: Record<string, string> | undefined;
  function readFile(): Record<string, string> {
    const path = join(folder, ".env");
    // Python projects often keep a virtual environment under this name.
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return {};
    return parse(readTextIfExists(path)?.text ?? "");
  }
  return (name) => {
    const value = (own(process.env, name) ?? own((fromFile ??= readFile()), name))?.trim();
    return value === "" ? undefined : value;
  };
}

export interface Credentials {
  key: string | undefined;
  /** What to do when the registry turns the request down. */
  hint: string;
}

const VARIABLE = /\$\{(\w+)\}|^\$(\w+)$/g;

/** `written` is the workspace's entry in `api_keys`. */
export function credentialsFor(
  workspace: string,
  written: string | undefined,
  environment: Environment,
): Credentials {
  if (written === undefined) {
    const variable = defaultKeyVariable(workspace);
    const entry = code(`${workspace}: \${${variable}}`);
    return {
      key: undefined,
      hint: `if ${code(workspace)} needs a key, add ${entry} under \`api_keys\` in \`sufleur.yaml\`, and set ${code(variable)}`,
    };
  }
  let source = code(`api_keys.${workspace}`);
  const key = written.replace(VARIABLE, (_, braced?: string, bare?: string) => {
    const variable = braced ?? bare ?? "";
    source = code(variable);
    const value = environment(variable);
    if (value !== undefined) return value;
    throw new SufleurError(
      `workspace ${code(workspace)} needs a key, but ${source} is not set`,
      `set ${source} in the environment or in \`.env\``,
    );
  });
  keepSecret(key);
  if (/[^!-~]/.test(key)) {
    throw new SufleurError(
      `the key in ${source} has a space, a line break or a character outside ASCII`,
      "copy the key again",
    );
  }
  return { key, hint: `check that the key in ${source} is valid for workspace ${code(workspace)}` };
}
