// `--format github`: annotations on a pull request's lines, and a summary in Markdown.

import { appendFileSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { fileError } from "../support/file-errors.js";
import type { Location } from "../support/location.js";
import { redact } from "../support/secrets.js";
import { printLine } from "./output.js";

export interface FormatOptions {
  json?: boolean;
  format?: "text" | "json" | "github";
}

export function formatOf({ json, format = "text" }: FormatOptions): "text" | "json" | "github" {
  return json ? "json" : format;
}

/** GitHub wants a path from the repository's root, whichever folder the step runs in. */
export function repositoryPath(file: string): string {
  return relative(process.env.GITHUB_WORKSPACE || ".", resolve(file)).replaceAll(sep, "/");
}

export function annotate(
  level: "error" | "warning" | "notice",
  title: string,
  message: string,
  location: Location | undefined,
): void {
  const place = location && {
    file: repositoryPath(location.file),
    line: location.start.line,
    col: location.start.column,
  };
  const properties = Object.entries({ ...place, title }).map(
    ([key, value]) => `${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
  );
  printLine(
    `::${level} ${properties.join(",")}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`,
  );
}

function fenceFor(text: string): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((most, run) => Math.max(most, run.length + 1), 3));
}

/** A message on one line, in which only its literals are markup. */
export function inline(message: string): string {
  const pieces = message.replace(/\s+/g, " ").split(/(`[^`]+`)/);
  // A literal that holds a backtick throws the pairs off, and then nothing is left as markup.
  const isPaired = pieces.every((piece, index) => index % 2 === 1 || !piece.includes("`"));
  return pieces
    .map((piece, index) =>
      isPaired && index % 2 === 1
        ? piece.replaceAll("|", "\\|")
        : piece.replace(/[\\`*_[\]<>|&~$!]/g, "\\$&"),
    )
    .join("");
}

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.map(inline).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

export function foldedDiff(title: string, diff: string): string {
  const fence = fenceFor(diff);
  return `<details><summary>${title}</summary>\n\n${fence}diff\n${diff}${fence}\n\n</details>`;
}

/** Into the job's summary, or to stdout where there is no job. */
export function writeSummary(blocks: readonly string[]): void {
  const [markdown, path] = [blocks.join("\n\n"), process.env.GITHUB_STEP_SUMMARY];
  if (!path) {
    printLine(markdown);
    return;
  }
  try {
    appendFileSync(path, `${redact(markdown)}\n\n`);
  } catch (error) {
    throw fileError("write", path, error);
  }
}
