// The partials and layouts that a prompt takes from the folders in its `include`.

import { resolve } from "node:path";
import { groupBy, unique } from "../support/collections.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code, shownPath, SufleurError } from "../support/errors.js";
import { startOf } from "../support/location.js";
import { rivalFiles } from "../support/sole-file.js";
import { parseTemplate } from "../template/parse.js";
import { walk } from "../template/tree.js";
import { type NamedPath, TEMPLATE_EXTENSION } from "./files.js";
import type { PromptYaml } from "./prompt-yaml.js";
import type { Reading } from "./reading.js";

export interface TemplateFile extends NamedPath {
  content: string;
  /** Whether it comes from a folder in `include`. */
  isShared: boolean;
}

/** Every template that the included folders offer. */
export function offeredTemplates({ include, data }: PromptYaml, reading: Reading): NamedPath[] {
  const { files, folder, sharedPaths } = reading;
  const folders = include.flatMap((written, index) => {
    const path = resolve(files.realPath(folder), written.replaceAll("\\", "/"));
    sharedPaths.add(path);
    const found = reading.attempt(() => {
      if (files.isFolder(path)) return files.realPath(path);
      throw new SufleurError(
        `cannot include ${code(written)}, since ${shownPath(path)} is not a folder`,
        "`include` lists folders of partials, by their paths from this prompt's folder",
        data.locationOf(["include", index]),
      );
    });
    return found ?? [];
  });
  return unique(folders).flatMap((path) => {
    sharedPaths.add(path);
    // A shared folder may be laid out as a prompt's is.
    return files.find(path, [TEMPLATE_EXTENSION]).map((file) => ({
      ...file,
      name: file.name.replace(/^files\//, ""),
    }));
  });
}

/** A dynamic name can choose any file. */
function namesUsedBy({ path, content }: TemplateFile, all: readonly string[]): readonly string[] {
  const targets = Array.from(
    walk(parseTemplate({ name: path, text: content }, () => false).nodes),
  ).flatMap((node) => (node.kind === "partial" ? [node.target] : []));
  return targets.every((target) => typeof target === "string") ? targets : all;
}

/** The offered templates that the prompt's own lead to, or that `entrypoints` names. */
export function usedTemplates(
  own: readonly TemplateFile[],
  entrypoints: readonly string[],
  offered: readonly NamedPath[],
  read: (file: NamedPath) => TemplateFile,
  reading: Reading,
): TemplateFile[] {
  if (offered.length === 0) return [];
  const offers = groupBy(offered, ({ name }) => name);
  const all = Array.from(offers.keys());
  const wanted = new Set([...entrypoints, ...own.flatMap((file) => namesUsedBy(file, all))]);
  const used: TemplateFile[] = [];
  // Each template that is taken can add names, which this loop then reaches.
  for (const name of wanted) {
    const [offer, rival] = offers.get(name) ?? [];
    if (!offer) continue;
    const mine = own.find((file) => file.name === name);
    if (mine) {
      if (!entrypoints.includes(name)) reading.diagnostics.push(shadowing(mine, offer));
      continue;
    }
    reading.attempt(() => {
      if (rival) throw rivalFiles(offer.path, rival.path);
    });
    const file = { ...read(offer), isShared: true };
    used.push(file);
    for (const next of namesUsedBy(file, all)) wanted.add(next);
  }
  return used;
}

function shadowing(mine: TemplateFile, offer: NamedPath): Diagnostic {
  return warning(
    "shadowed-file",
    `${code(mine.path)} is used in place of ${shownPath(offer.path)}`,
    "remove it to use the shared one, or give it a name of its own",
    startOf(mine.path),
  );
}
