// Finds the files of a source folder that look as if they were meant to be read, and are not.

import { basename, join, relative } from "node:path";
import { extensionAmong, type Files, TEMPLATE_EXTENSION } from "../source/files.js";
import type { Source } from "../source/load.js";
import type { Reading } from "../source/reading.js";
import { SCHEMA_EXTENSIONS } from "../source/schema-values.js";
import { ROLE_FILES } from "../source/source-files.js";
import { present } from "../support/collections.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { code, shownPath } from "../support/errors.js";
import { startOf } from "../support/location.js";
import { YAML_EXTENSIONS } from "../support/sole-file.js";
import { nearest } from "../support/suggest.js";

const ROLE_FOLDERS = ["files", "input-schemas"];

/** Names that are no slip, but what someone may expect a role to be called. */
const OTHER_WORDS = new Map([
  ["schema", "output-schema"],
  ["output", "output-schema"],
  ["responseschema", "output-schema"],
  ["input", "input-schema"],
  ["inputs", "input-schema"],
  ["config", "model-config"],
  ["model", "model-config"],
  ["meta", "metadata"],
]);

const LEFTOVER = /(~|\.(bak|orig|rej|swp|tmp|old)|^(thumbs\.db|desktop\.ini))$/i;

const DATA_FILE = /^(.*?)((?:\.(?:jsonc?|json5|ya?ml|yam|jsn|toml))+(?:\.txt)?)?\s*$/is;

function stemOf(name: string): string {
  return name.split(".")[0] ?? "";
}

function letters(text: string): string {
  return text.toLowerCase().replace(/[\W_]/g, "");
}

function nearMiss(severity: Diagnostic["severity"], path: string, hint: string): Diagnostic {
  const message = `${shownPath(path)} is not read, and would not be published`;
  return { severity, rule: "near-miss", message, hint, location: startOf(path) };
}

/**
 * A misspelt name is an error, since a version would lack that file for good. Where the name may
 * be meant as it is, or its role is filled, it is a warning.
 */
function topFile(folder: string, name: string, beside: readonly string[]): Diagnostic | undefined {
  const path = join(folder, name);
  if (/\.(mustache|hbs|handlebars)$/i.test(name))
    return nearMiss(
      "warning",
      path,
      `a template goes in ${code(`files/${stemOf(name)}${TEMPLATE_EXTENSION}`)}`,
    );
  const [, stem = "", extension = ""] = DATA_FILE.exec(name) ?? [];
  const roles = new Map(
    Object.values(ROLE_FILES).map((names) => [letters(stemOf(names[0] ?? "")), names]),
  );
  const slip = nearest(letters(stem), roles.keys());
  const names = roles.get(slip ?? letters(OTHER_WORDS.get(letters(stem)) ?? ""));
  if (!names || names.includes(name) || (!extension && !roles.has(letters(stem)))) return undefined;
  const filled = names.find((one) => beside.includes(one));
  const right = names.find((one) =>
    extension.toLowerCase().startsWith(one.slice(one.indexOf("."))),
  );
  if (filled)
    return slip
      ? nearMiss(
          "warning",
          path,
          `${code(filled)} is read, so remove this one, or give it another name`,
        )
      : undefined;
  const isCertain = slip !== undefined && right !== undefined && names !== ROLE_FILES.examples;
  return nearMiss(
    isCertain ? "error" : "warning",
    path,
    `did you mean ${code(right ?? names[0] ?? "")}?`,
  );
}

function topFolder({ files, folder }: Reading, name: string): Diagnostic | undefined {
  const path = join(folder, name);
  if (ROLE_FOLDERS.includes(name)) return undefined;
  if (name === "examples" && files.find(path, YAML_EXTENSIONS).length > 0)
    return nearMiss("warning", path, "a prompt's examples are all in `examples.yaml`");
  if (nearest(letters(name), ["outputschemas"]))
    return nearMiss("warning", path, "a prompt has one output schema, in `output-schema.json`");
  if (nearest(letters(name), ["inputschemas"]))
    return nearMiss("error", path, "did you mean `input-schemas`?");
  return files.under(path).some((file) => extensionAmong(file.name, [TEMPLATE_EXTENSION]))
    ? nearMiss(
        "warning",
        path,
        "move its templates to `files`, or list it under `include` in `prompt.yaml`",
      )
    : undefined;
}

function strangersIn(
  { files, folder }: Reading,
  subfolder: string,
  extensions: readonly string[],
): Diagnostic[] {
  return files
    .under(join(folder, subfolder))
    .filter(({ name }) => !extensionAmong(name, extensions) && !LEFTOVER.test(name))
    .map(({ name, path }) => {
      if (files.isFolder(path))
        return nearMiss(
          "warning",
          path,
          "a link to a folder is not followed; list shared folders under `include` in `prompt.yaml`",
        );
      if (Object.values(ROLE_FILES).some((names) => names.includes(name)))
        return nearMiss("warning", path, `move it up, beside ${code(subfolder)}`);
      const renamed = `${subfolder}/${name.replace(/\.[^/]*$/, "")}${extensions[0] ?? ""}`;
      return nearMiss(
        "warning",
        path,
        `rename it to ${code(renamed)}, or move it out of ${code(subfolder)}`,
      );
    });
}

/** A shared folder holds schemas and notes too, so only a slip in the extension counts there. */
function slipsInShared(files: Files, folder: string): Diagnostic[] {
  return files.under(folder).flatMap(({ name, path }) => {
    const extensions = basename(name).split(".").slice(1);
    const isSlip = extensions.some((one) => nearest(one, ["mustache"]));
    if (!isSlip || extensionAmong(name, [TEMPLATE_EXTENSION]) || LEFTOVER.test(name)) return [];
    return nearMiss(
      "warning",
      path,
      `did you mean ${code(stemOf(basename(name)) + TEMPLATE_EXTENSION)}?`,
    );
  });
}

export function checkFileNames({ reading, files: { promptYaml } }: Source): Diagnostic[] {
  const { files, folder, sharedPaths } = reading;
  const entries = files
    .entries(folder)
    .filter(({ name }) => !LEFTOVER.test(name) && name !== "node_modules");
  const names = entries.map(({ name }) => name);
  // The Go CLI writes a `tools.yaml` into a folder that it dumps, which has no `prompt.yaml`.
  const tools = names.filter(
    (name) => /^tools\.(json|ya?ml)$/.test(name) && promptYaml?.tools.length === 0,
  );
  const isShared = ({ location }: Diagnostic): boolean =>
    sharedPaths.has(join(files.realPath(folder), relative(folder, present(location).file)));
  return [
    ...entries.flatMap(
      (entry) =>
        (entry.kind === "folder"
          ? topFolder(reading, entry.name)
          : topFile(folder, entry.name, names)) ?? [],
    ),
    ...tools.map((name) =>
      nearMiss("warning", join(folder, name), "list tools under `tools` in `prompt.yaml`"),
    ),
    ...Array.from(sharedPaths).flatMap((path) => slipsInShared(files, path)),
    ...strangersIn(reading, "files", [TEMPLATE_EXTENSION]),
    ...strangersIn(reading, "input-schemas", SCHEMA_EXTENSIONS),
  ].filter((problem) => !isShared(problem));
}
