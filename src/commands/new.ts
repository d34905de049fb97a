import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { scaffold } from "../authoring/scaffold.js";
import { parseRef, REF_HINT } from "../prompt/ref.js";
import { writeAtomically } from "../support/atomic-write.js";
import { code, SufleurError, UsageError } from "../support/errors.js";
import { say } from "../terminal/output.js";

export function run(name: string, givenFolder: string | undefined): void {
  const ref = parseRef(name);
  if (!ref) throw new UsageError(`${code(name)} is not a prompt name`, REF_HINT);
  const folder = givenFolder ?? `prompts/${ref.name}`;
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0)) {
    throw new SufleurError(
      `${code(folder)} already exists`,
      "name another folder after the prompt's name",
    );
  }
  for (const [path, text] of scaffold(ref)) writeAtomically(join(folder, path), text);
  say(`Created ${code(name)} in ${code(folder)}`);
  say(
    `Next: edit ${code(`${folder}/files/main.mustache`)}, then run ${code(`sufleur check ${folder}`)}`,
  );
}
