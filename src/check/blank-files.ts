// Finds the templates that would render nothing, or a path, where their author expects text.

import { dirname, resolve } from "node:path";
import { type Files, TEMPLATE_EXTENSION } from "../source/files.js";
import type { Source } from "../source/load.js";
import type { TemplateFile } from "../source/shared-templates.js";
import { type Diagnostic, error, warning } from "../support/diagnostic.js";
import { code, shownPath } from "../support/errors.js";
import { locationAt, startOf } from "../support/location.js";
import { locationOfSpan, walk } from "../template/tree.js";

/** Without the right to make links, Git on Windows writes a link's target into a plain file. */
function isLinkAsText({ path, content }: TemplateFile, files: Files): boolean {
  const target = content.trim();
  if (!/^[^\n{}<>|?*\0]{1,250}\.\w+$/.test(target)) return false;
  const isTemplatePath = target.endsWith(TEMPLATE_EXTENSION) && !target.includes(" ");
  return isTemplatePath || files.exists(resolve(dirname(path), target));
}

function fileProblems(file: TemplateFile, files: Files): Diagnostic[] {
  const { path, content } = file;
  if (content.trim() === "") {
    const message = `${code(path)} is empty`;
    const hint = "write its text, or a `{{! comment }}` if it is meant to render nothing";
    return [warning("empty-file", message, hint, startOf(path))];
  }
  if (!isLinkAsText(file, files)) return [];
  return [
    error(
      "link-as-text",
      `${code(path)} holds only a path, as Git on Windows writes a symbolic link`,
      "remove the link, and list the shared folder under `include` in `prompt.yaml`",
      locationAt(path, content, 0, content.trimEnd().length),
    ),
  ];
}

function schemaTagProblems({ files, templates }: Source): Diagnostic[] {
  return Array.from(templates.values()).flatMap(({ file, nodes }) =>
    Array.from(walk(nodes))
      .flatMap((node) => (node.kind === "outputSchema" ? node : []))
      .map((tag) =>
        warning(
          "missing-schema",
          `\`{{@outputSchema}}\` renders as nothing, since ${shownPath(files.folder)} has no output schema`,
          "write one in `output-schema.json`, or remove the tag",
          locationOfSpan(file, tag),
        ),
      ),
  );
}

export function checkBlankFiles(source: Source): Diagnostic[] {
  const { files, content, reading } = source;
  // What could not be read is reported already.
  const broken = reading.faults.map(({ location }) => location?.file ?? "");
  const isSchemaBroken = broken.some((path) => /output-schema\.\w+$/.test(path));
  return [
    ...files.templates
      .filter(({ path }) => !broken.includes(path))
      .flatMap((file) => fileProblems(file, reading.files)),
    ...(content.outputSchema === null && !isSchemaBroken ? schemaTagProblems(source) : []),
  ];
}
