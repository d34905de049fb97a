// All that sufleur prints goes through here: data to stdout, the rest to stderr.

import { styleText } from "node:util";
import { type Diagnostic, diagnosticOf, isError } from "../support/diagnostic.js";
import type { SufleurError } from "../support/errors.js";
import { unicodeEscape } from "../support/json.js";
import { type Location, locationText } from "../support/location.js";
import { redact } from "../support/secrets.js";
import { STDERR, STDOUT, type Stream } from "./streams.js";

export type Colour = "red" | "green" | "yellow" | "cyan" | "dim" | "bold";

/** A text, and the colour to give it after it has been made safe. */
export type Span = string | readonly [Colour, string];

const CONTROLS = /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

function escapeControls(text: string): string {
  return text.replace(CONTROLS, unicodeEscape);
}

function hasColour(stream: Stream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return (
    !NO_COLOR &&
    (FORCE_COLOR === undefined ? stream.isTerminal && TERM !== "dumb" : FORCE_COLOR !== "0")
  );
}

function writeLine(stream: Stream, spans: readonly Span[]): void {
  const texts = spans.map((span) => {
    const text = escapeControls(redact(typeof span === "string" ? span : span[1]));
    return typeof span === "string" || !hasColour(stream)
      ? text
      : styleText(span[0], text, { validateStream: false });
  });
  stream.write(`${texts.join("")}\n`);
}

export async function flush(): Promise<void> {
  await Promise.all([STDOUT.flush(), STDERR.flush()]);
}

export function say(...spans: Span[]): void {
  writeLine(STDERR, spans);
}

export function printLine(...spans: Span[]): void {
  writeLine(STDOUT, spans);
}

/** Byte for byte into a pipe or a file. Only a terminal, which would obey controls, gets them escaped. */
export function printText(text: string): void {
  STDOUT.write(STDOUT.isTerminal ? escapeControls(text.replaceAll("\r\n", "\n")) : text);
}

export function printJson(value: unknown, indent = 2): void {
  STDOUT.write(`${escapeControls(JSON.stringify(value, null, indent))}\n`);
}

/** Each row as a line, with its cells in columns. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  return rows.map((cells) =>
    cells
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}

export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  const [first = "", ...lines] = aligned([header, ...rows]);
  printLine(["bold", first]);
  for (const line of lines) printLine(line);
}

const EXCERPT_REACH = 80;

function showLocation(location: Location): void {
  const {
    start: { line, column },
    source,
  } = location;
  say(["cyan", "  --> "], locationText(location));
  if (source === undefined) return;
  const characters = Array.from(
    source.slice(0, 2 * (column + EXCERPT_REACH)).replaceAll("\t", " "),
  );
  const start = Math.max(0, column - 1 - EXCERPT_REACH);
  const before = (start > 0 ? "…" : "") + characters.slice(start, column - 1).join("");
  const gutter = String(line).padStart(4);
  say(
    ["cyan", `${gutter} | `],
    before + characters.slice(column - 1, column - 1 + EXCERPT_REACH).join(""),
  );
  say(
    ["cyan", `${" ".repeat(gutter.length)} | `],
    " ".repeat(Array.from(escapeControls(before)).length),
    ["red", "^"],
  );
}

export function report({ severity, message, hint, location }: Diagnostic): void {
  say([severity === "error" ? "red" : "yellow", severity], `: ${message}`);
  if (location) showLocation(location);
  if (hint) say(severity === "error" ? "\n" : "", ["cyan", "hint"], `: ${hint}`);
}

export function reportAll(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    report(diagnostic);
    // An error's hint stands apart, and would seem to belong to what follows.
    if (isError(diagnostic)) say();
  }
}

export function reportFailure(failure: SufleurError): void {
  report(diagnosticOf("failure", failure));
}
