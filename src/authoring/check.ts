import { basename } from "node:path";
import { code, positionAt, SufleurError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { suggest } from "../support/suggest.js";
import { checkInputs } from "./check-inputs.js";
import { checkSchemas } from "./check-schemas.js";
import type { Problem } from "./problem.js";
import type { Attempt } from "./source-files.js";
import { readSource, type Source } from "./source-folder.js";

function templateProblems({ files, templates }: Source): Problem[] {
  return files.templates.flatMap(({ name, path, content }) =>
    (templates.get(name)?.problems ?? []).map(({ rule, message, hint, offset }): Problem => ({
      severity: "error",
      rule,
      message,
      hint,
      position: positionAt(path, content, offset),
    })),
  );
}

function straySchemas({ files, content }: Source): Problem[] {
  const entrypoints = content.files
    .filter(({ isEntrypoint }) => isEntrypoint)
    .map(({ name }) => name);
  return Array.from(files.inputSchemas)
    .filter(([name]) => !entrypoints.includes(name))
    .map(([name, schema]) => ({
      severity: "error",
      rule: "invalid-file",
      message: `${code(basename(schema.name))} is the schema of no entrypoint`,
      hint: suggest(name, entrypoints),
      position: schema.positionOf([]),
    }));
}

function byPlace({ position: a }: Problem, { position: b }: Problem): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

export async function checkSource(
  folder: string,
): Promise<{ source: Source; problems: Problem[] }> {
  const found: Problem[] = [];
  const note = (severity: Problem["severity"], { message, hint, position }: SufleurError): void => {
    found.push({
      severity,
      rule: "invalid-file",
      message,
      hint,
      position: position ?? { file: displayPath(folder), line: 1, column: 1 },
    });
  };
  const attempt: Attempt = (step) => {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof SufleurError)) throw error;
      note("error", error);
      return undefined;
    }
  };
  const source = readSource(folder, { attempt });
  for (const warning of source.files.promptYaml?.warnings ?? []) note("warning", warning);
  const others = [
    ...templateProblems(source),
    ...straySchemas(source),
    ...(await checkSchemas(source.files)),
    ...(attempt(() => checkInputs(source)) ?? []),
  ];
  // A partial is visited once for each entrypoint that includes it.
  const distinct = new Map(
    [...found, ...others].map((problem) => [JSON.stringify(problem), problem]),
  );
  return { source, problems: Array.from(distinct.values()).sort(byPlace) };
}
