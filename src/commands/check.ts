import { checkWithProvider } from "../check/apis.js";
import type { Sources } from "../resolver/choose-sources.js";
import { loadSource } from "../source/load.js";
import {
  type Diagnostic,
  diagnosticOf,
  distinctDiagnostics,
  isError,
  tally,
} from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { startOf } from "../support/location.js";
import {
  annotate,
  formatOf,
  type FormatOptions,
  inline,
  repositoryPath,
  table,
  writeSummary,
} from "../terminal/github.js";
import { printJson, report, say } from "../terminal/output.js";
import { chooseSources } from "./common.js";

interface Options extends FormatOptions {
  strict?: boolean;
}

export function reportProblems(problems: readonly Diagnostic[]): void {
  for (const problem of problems) {
    report(problem);
    say();
  }
}

async function problemsIn({ folders, isSingle }: Sources): Promise<Diagnostic[]> {
  const found: Diagnostic[][] = [];
  for (const folder of folders) {
    try {
      found.push(await checkWithProvider(loadSource(folder)));
    } catch (error) {
      // One folder that cannot be read must not hide the others' problems.
      if (isSingle || !(error instanceof SufleurError)) throw error;
      found.push([
        { ...diagnosticOf("invalid-file", error), location: error.location ?? startOf(folder) },
      ]);
    }
  }
  return distinctDiagnostics(found.flat());
}

function summaryOf({ folders }: Sources, problems: readonly Diagnostic[]): string {
  const subject =
    folders.length === 1 ? `${code(folders.join())} has` : `${folders.length} prompts have`;
  return problems.length > 0 ? `${subject} ${tally(problems)}` : `${subject} no problems`;
}

function reportOnGithub(problems: readonly Diagnostic[], summary: string): void {
  for (const { severity, rule, message, hint, location } of problems)
    annotate(severity, rule, hint ? `${message}\nhint: ${hint}` : message, location);
  const rows = problems.map(({ severity, rule, message, location }) => [
    severity,
    location ? code(`${repositoryPath(location.file)}:${location.start.line}`) : "",
    message,
    code(rule),
  ]);
  const details = rows.length > 0 ? [table(["Severity", "Place", "Diagnostic", "Rule"], rows)] : [];
  writeSummary(["## sufleur check", `${inline(summary)}.`, ...details]);
}

function asJson({ severity, rule, message, hint, location }: Diagnostic): object {
  const { file, start, end, source } = location ?? {};
  return {
    severity,
    rule,
    message,
    hint,
    file,
    ...start,
    endLine: end?.line,
    endColumn: end?.column,
    source,
  };
}

export async function run(paths: string[], options: Options): Promise<void> {
  const sources = await chooseSources(paths);
  const problems = await problemsIn(sources);
  const ok = options.strict ? problems.length === 0 : !problems.some(isError);
  if (!ok) process.exitCode = 1;
  const format = formatOf(options);
  if (format === "json") {
    printJson({
      ok,
      problems: problems.map(asJson),
    });
    return;
  }
  const summary = summaryOf(sources, problems);
  if (format === "github") reportOnGithub(problems, summary);
  else reportProblems(problems);
  say(summary);
}
