import { basename } from "node:path";
import { code, type Diagnostic, positionAt } from "../support/errors.js";
import { sameJson } from "../support/json.js";
import { suggest } from "../support/suggest.js";
import { findHabits } from "../template/habits.js";
import { checkBlanks } from "./check-blanks.js";
import { checkExamples } from "./check-examples.js";
import { checkInputs } from "./check-inputs.js";
import { checkLayouts } from "./check-layouts.js";
import { checkNames } from "./check-names.js";
import { checkParameters, checkProvider } from "./check-provider.js";
import { checkSchemas } from "./check-schemas.js";
import { checkUnused } from "./check-unused.js";
import { distinctProblems, notingFailures, type Problem, problemOf, startOf } from "./problem.js";
import { declaredBy, readSource, type Source } from "./source-folder.js";

function templateProblems({ files, templates }: Source): Problem[] {
  return files.templates.flatMap(({ name, path, content }) =>
    (templates.get(name)?.problems ?? []).map(({ rule, message, hint, offset }): Problem => ({
      severity: rule === "annotation" ? "warning" : "error",
      rule,
      message,
      hint,
      position: positionAt(path, content, offset),
    })),
  );
}

const MAX_HABITS = 200;

function habitProblems({ files, templates }: Source): Problem[] {
  const isDeclared = declaredBy(files);
  return files.templates.flatMap(({ name, path, content }) =>
    findHabits(content, templates.get(name)?.nodes ?? [], isDeclared)
      .slice(0, MAX_HABITS)
      .map(({ isCertain, message, hint, offset }): Problem => ({
        severity: isCertain ? "error" : "warning",
        rule: "other-language",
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
      position: startOf(schema.name),
    }));
}

/** Generated code puts these in `metadata` too, over any key of the same name. */
function shadowedKeys({ files: { metadata }, content }: Source): Problem[] {
  if (!metadata) return [];
  const { version, modelConfig, outputSchema } = content;
  return Object.entries({ version, modelConfig: modelConfig && { ...modelConfig }, outputSchema })
    .filter(([key, value]) => value !== null && !sameJson(metadata.entries[key] ?? value, value))
    .map(([key]) => ({
      severity: "warning",
      rule: "shadowed-key",
      message: `generated code leaves this out, since the prompt's own ${code(key)} takes its place in \`metadata\``,
      hint: "give the key another name",
      position: metadata.data.positionOf([key]),
    }));
}

function byPlace({ position: a }: Problem, { position: b }: Problem): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

/** `found` holds what went wrong in reading it. */
async function problemsOf(source: Source, found: Problem[]): Promise<Problem[]> {
  const { folder, promptYaml, notes } = source.files;
  const unread = found.map(({ position }) => position.file);
  const inTemplates = templateProblems(source);
  const inInputs = notingFailures(found, folder)(() => checkInputs(source)) ?? [];
  // Examples and what never renders would only repeat why the prompt does not compile.
  const compiles = found.length === 0 && !inTemplates.some(({ rule }) => rule === "syntax");
  return distinctProblems([
    ...found,
    ...notes.problems,
    ...(promptYaml?.warnings ?? []).map((one) => problemOf("warning", "invalid-file", one, folder)),
    ...checkNames(source.files),
    ...checkBlanks(source, unread),
    ...inTemplates,
    ...habitProblems(source),
    ...(compiles ? [...checkLayouts(source), ...checkUnused(source)] : []),
    ...checkProvider(source.files),
    ...checkParameters(source.files),
    ...straySchemas(source),
    ...shadowedKeys(source),
    ...(await checkSchemas(source.files)),
    ...inInputs,
    ...(compiles ? await checkExamples(source) : []),
  ]).sort(byPlace);
}

export async function checkSource(
  folder: string,
): Promise<{ source: Source; problems: Problem[] }> {
  const found: Problem[] = [];
  const source = readSource(folder, { attempt: notingFailures(found, folder) });
  return { source, problems: await problemsOf(source, found) };
}

/** All that `check` would find in a folder that compiles. `known` holds what compiling warned of. */
export async function sourceDiagnostics(
  source: Source,
  known: readonly Diagnostic[],
): Promise<Diagnostic[]> {
  const placeOf = ({ position }: Diagnostic): string => JSON.stringify(position);
  const problems = await problemsOf(source, []);
  const errors = new Set(problems.filter(({ severity }) => severity === "error").map(placeOf));
  const placed = known
    .filter(({ position }) => position)
    .map((one): Diagnostic => (errors.has(placeOf(one)) ? { ...one, severity: "error" } : one));
  const places = new Set(placed.map(placeOf));
  return [...placed, ...problems.filter((one) => !places.has(placeOf(one)))];
}
