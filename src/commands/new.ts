import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parseRef, type Ref, REF_HINT } from "../prompt/ref.js";
import { ON_DISK } from "../source/files.js";
import { scaffold } from "../source/scaffold.js";
import { replaceFile } from "../support/atomic-write.js";
import { code, SufleurError, UsageError } from "../support/errors.js";
import { replaceFolder, undoKilledSwaps } from "../support/folder-swap.js";
import { say } from "../terminal/output.js";
import type { GlobalOptions } from "./common.js";

interface Options extends GlobalOptions {
  add?: boolean;
}

/** Asked before any file is written. */
async function refuseListedName(name: string, folder: string): Promise<void> {
  const { openProject, requireRoot } = await import("../project/project.js");
  const { listedFolder } = await import("../resolver/source-entries.js");
  if (listedFolder(await openProject(requireRoot()), name, folder) !== "other") return;
  throw new SufleurError(
    `${code(name)} is already in \`sufleur.yaml\``,
    `choose another name, or run ${code(`sufleur remove ${name}`)} first`,
  );
}

function create(ref: Ref, folder: string): void {
  undoKilledSwaps(folder);
  if (existsSync(folder) && (!ON_DISK.isFolder(folder) || readdirSync(folder).length > 0)) {
    throw new SufleurError(
      `${code(folder)} already exists`,
      "name another folder after the prompt's name",
    );
  }
  // An empty folder is filled where it is, since the user's shell may be in it.
  if (existsSync(folder))
    for (const [path, text] of scaffold(ref)) replaceFile(join(folder, path), text, undefined);
  else replaceFolder(folder, scaffold(ref), new Map());
}

export async function run(
  name: string,
  givenFolder: string | undefined,
  options: Options,
): Promise<void> {
  const ref = parseRef(name);
  if (!ref) throw new UsageError(`${code(name)} is not a prompt name`, REF_HINT);
  const folder = givenFolder ?? `prompts/${ref.name}`;
  if (options.add) await refuseListedName(name, folder);
  create(ref, folder);
  say(`Created ${code(name)} in ${code(folder)}`);
  if (options.add) await (await import("./add.js")).addFolders([folder], options);
  const next = options.add ? "sufleur generate" : `sufleur check ${folder}`;
  say(`Next: edit ${code(`${folder}/files/main.mustache`)}, then run ${code(next)}`);
}
