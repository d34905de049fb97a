// What `diff` found, for a terminal or for GitHub.

import prerelease from "semver/functions/prerelease.js";
import { lowestVersionFor } from "../compat/versioning.js";
import type { Comparison } from "../release/comparison.js";
import type { VersionChooser } from "../release/version-chooser.js";
import type { Source } from "../source/load.js";
import { code } from "../support/errors.js";
import { printLine, printTable, type Span } from "../terminal/output.js";
import { bumpSpan, findingSpans } from "./bump-colours.js";
import { annotate, foldedDiff, inline, table, writeSummary } from "../terminal/github.js";

export interface Compared {
  name: string;
  /** The newer side, as the user named it. */
  target: string;
  /** The same, if it is a folder. */
  source: Source | undefined;
  /** The number of the older side, if it is published. */
  published: string | undefined;
  /** Undefined for a prompt that was never published. */
  comparison: Comparison | undefined;
  /** What `publish --bump` would choose, for a folder whose number is below the published one. */
  bumped?: string | undefined;
  /** Knows the yanked numbers, in a folder or URL registry. */
  versions?: VersionChooser | undefined;
}

function diffSpan(line: string): Span {
  if (/^(--- a|\+\+\+ b)\//.test(line)) return ["bold", line];
  if (line.startsWith("@@")) return ["cyan", line];
  return /^[+-]/.test(line) ? [line.startsWith("+") ? "green" : "red", line] : line;
}

function printDiff(diff: string): void {
  if (diff) for (const line of diff.split(/\r?\n/)) printLine(diffSpan(line));
}

export function printComparison({ bump, changes, diff, examples = [] }: Comparison): void {
  printDiff(diff);
  for (const example of examples) {
    if (example.note) printLine(["yellow", "note"], `: ${example.note}`);
    printDiff(example.diff);
  }
  for (const change of changes) printLine(...findingSpans(change));
  printLine(changes.length > 0 ? "\n" : "", "Required bump: ", bumpSpan(bump));
}

const OVERVIEW = ["Prompt", "Published", "Required bump"];

function overviewOf({ published, comparison }: Compared): string[] {
  return [published ?? "-", comparison?.bump ?? "new"];
}

export function printMany(results: readonly Compared[]): void {
  for (const { name, target, published, comparison } of results) {
    if (!comparison || comparison.bump === "none") continue;
    printLine(["bold", `${name} ${published ?? ""} → ${target}`]);
    printComparison(comparison);
    printLine();
  }
  printTable(
    OVERVIEW,
    results.map((result) => [result.name, ...overviewOf(result)]),
  );
}

const LEVELS = { major: "warning", minor: "notice", patch: "notice", none: "notice" } as const;

/** A finding is about the prompt as a whole, and what it bears on is the version. */
function annotateFindings({ name, source, comparison }: Compared): void {
  const location = source?.files.promptYaml?.data.locationOf(["version"]);
  for (const { bump, rule, message } of comparison?.changes ?? [])
    annotate(LEVELS[bump], `${bump} change to ${name} (${rule})`, message, location);
}

function lowestNotes({ published, versions }: Compared, bump: Comparison["bump"]): string[] {
  // A prerelease promises nothing, so it sets no lowest version.
  if (!published || prerelease(published)) return [];
  const lowest = lowestVersionFor(published, bump);
  return [
    `After ${published}, the lowest honest version is ${versions?.pastYanked(lowest) ?? lowest}.`,
  ];
}

function behindNotes({ source, published, bumped }: Compared): string[] {
  const written = source?.files.promptYaml?.version;
  if (!written || !published || !bumped) return [];
  return [
    inline(
      `\`prompt.yaml\` has the older ${written}, and from there \`publish --bump\` chooses ${bumped}. If the folder should replace ${published}, set \`version: ${published}\` first.`,
    ),
  ];
}

function markdownOf(result: Compared): string[] {
  const { name, comparison } = result;
  if (!comparison || comparison.bump === "none") return [];
  const { bump, changes, diff, examples = [] } = comparison;
  const rendered = examples.map((example) => example.diff).join("");
  return [
    `### ${inline(code(name))} needs a ${bump} version`,
    ...lowestNotes(result, bump),
    ...behindNotes(result),
    table(
      ["Bump", "Change", "Rule"],
      changes.map((one) => [one.bump, one.message, code(one.rule)]),
    ),
    ...(diff ? [foldedDiff("Files", diff)] : []),
    ...examples.flatMap(({ note }) => (note ? `Note: ${inline(note)}` : [])),
    ...(rendered ? [foldedDiff("Rendered examples", rendered)] : []),
  ];
}

export function reportOnGithub(results: readonly Compared[]): void {
  results.forEach(annotateFindings);
  const overview = table(
    OVERVIEW,
    results.map((result) => [code(result.name), ...overviewOf(result)]),
  );
  writeSummary(["## sufleur diff", overview, ...results.flatMap(markdownOf)]);
}
