// Why an import may not reach what was generated.

import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { isIdentifier } from "../interface/names.js";
import { extensionFault } from "../prompt/module-extensions.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code, shownPath } from "../support/errors.js";
import { type Draft, twinOf } from "./output-files.js";

function twinWarnings(draft: Draft, drafts: readonly Draft[]): Diagnostic[] {
  const twin = twinOf(draft);
  if (twin === undefined || drafts.some(({ path }) => resolve(path) === twin)) return [];
  return [
    warning(
      "unreachable-output",
      `${shownPath(twin)} is no longer generated, and an import may find it in place of ${shownPath(draft.path)}`,
      "delete it",
    ),
  ];
}

/** Earlier releases and the Go CLI wrote to any name, so a manifest that has one still works. */
function extensionWarnings({ output: { layout, path, language } }: Draft): Diagnostic[] {
  const fault = layout === "file" && extensionFault(path, language);
  return fault
    ? [warning("unreachable-output", fault.message, `in \`sufleur.yaml\`, ${fault.hint}`)]
    : [];
}

function pythonPackageWarnings({ path: root, files }: Draft): Diagnostic[] {
  const warnings = files.flatMap(({ path }) => {
    const folder = path.replace(/\.py$/, "");
    if (!existsSync(join(folder, "__init__.py"))) return [];
    return warning(
      "unreachable-output",
      `${shownPath(folder)} hides ${shownPath(path)} from Python's \`import\``,
      "rename the folder, or move it out of the package",
    );
  });
  const name = basename(resolve(root));
  if (!isIdentifier(name))
    warnings.push(
      warning(
        "unreachable-output",
        `Python's \`import\` cannot name the package ${code(name)}`,
        "give `output.dir` a last part of letters, digits and `_`",
      ),
    );
  return warnings;
}

export function unreachableWarnings(drafts: readonly Draft[]): Diagnostic[] {
  return drafts.flatMap((draft) => {
    const isPythonPackage = draft.output.layout === "dir" && draft.output.language === "python";
    return [
      ...extensionWarnings(draft),
      ...twinWarnings(draft, drafts),
      ...(isPythonPackage ? pythonPackageWarnings(draft) : []),
    ];
  });
}
