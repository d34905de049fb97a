// Reads a language's folder of `runtime/`: its declarations, and what each of them needs.

import { readdirSync, readFileSync } from "node:fs";
import { extname, join, parse, posix } from "node:path";
import type { Declaration, RuntimeIndex } from "../../src/codegen/runtime-index.js";
import { groupBy, present, unique } from "../../src/support/collections.js";
import { readPython } from "./python.js";
import { ROOMS } from "./rooms.js";
import type { SourceFile, Span, Statement } from "./source-file.js";
import { readTypeScript } from "./typescript.js";

const READERS = new Map([
  [".py", readPython],
  [".ts", readTypeScript],
]);

interface RuntimeFile extends SourceFile {
  room: string;
  source: string;
}

/** Each file, by its room and its name without the extension. */
function readRooms(folder: string): Map<string, RuntimeFile> {
  const files = new Map<string, RuntimeFile>();
  for (const room of Object.keys(ROOMS)) {
    for (const name of readdirSync(join(folder, room)).sort()) {
      const read = READERS.get(extname(name));
      if (!read) continue;
      const path = join(folder, room, name);
      const source = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
      const fail = (at: number, why: string): never => {
        throw new Error(`${path}:${source.slice(0, at).split("\n").length}: ${why}`);
      };
      files.set(`${room}/${parse(name).name}`, { room, source, ...read(source, fail) });
    }
  }
  return files;
}

function inImportOrder(files: ReadonlyMap<string, RuntimeFile>): Map<string, RuntimeFile> {
  const ordered = new Map<string, RuntimeFile>();
  function add(name: string, importers: readonly string[]): void {
    const file = files.get(name);
    const chain = [...importers, name];
    if (!file) throw new Error(`the runtime has no such file: ${chain.join(" → ")}`);
    if (importers.includes(name))
      throw new Error(`the runtime's files import each other: ${chain.join(" → ")}`);
    if (ordered.has(name)) return;
    for (const sibling of file.siblings) {
      const path = posix.join(file.room, sibling);
      if (!path.startsWith(`${file.room}/`) && !ordered.has(path))
        throw new Error(`${name} imports ${path}, which is not in a room before its own`);
      add(path, chain);
    }
    ordered.set(name, file);
  }
  for (const name of files.keys()) add(name, []);
  return ordered;
}

/** The whole lines of a span, with the comments directly above them. */
function linesAround({ from, to }: Span, source: string): Span {
  const above = source.slice(0, from).split("\n").slice(0, -1);
  while (/^\s*(#|\/\/|\/\*|\*)/.test(above.at(-1) ?? "")) above.pop();
  return {
    from: above.reduce((length, line) => length + line.length + 1, 0),
    to: source.indexOf("\n", to - 1) + 1,
  };
}

function partsOf(statement: Statement, { source, references }: RuntimeFile): Declaration["parts"] {
  const code = ({ from, to }: Span): Declaration["parts"][number] => {
    const inside = references.filter(({ at }) => from <= at && at < to);
    return {
      text: source.slice(from, to),
      needs: Array.from(new Set(inside.map(({ name }) => name))),
    };
  };
  const whole = linesAround(statement, source);
  const parts: Declaration["parts"] = [];
  let from = whole.from;
  for (const row of statement.rows) {
    const lines = linesAround(row, source);
    // A table that is written on one line has no rows to drop.
    if (lines.from <= statement.from || lines.from < from) return [code(whole)];
    if (lines.from > from) parts.push(code({ from, to: lines.from }));
    parts.push({ ...code(lines), key: row.key });
    from = lines.to;
  }
  return [...parts, code({ from, to: whole.to })];
}

export function indexRuntime(folder: string): RuntimeIndex {
  const files = Array.from(inImportOrder(readRooms(folder)).values());
  const declarations = new Map<string, Declaration>();
  for (const file of files) {
    const { room, statements, references, lazyImports } = file;
    for (const [name, overloads] of groupBy(statements, (one) => one.name)) {
      if (declarations.has(name)) throw new Error(`the runtime declares ${name} in two files`);
      const namesInside = (uses: readonly { name: string; at: number }[]): string[] =>
        unique(
          uses
            .filter(({ at }) => overloads.some(({ from, to }) => from <= at && at < to))
            .map((use) => use.name),
        );
      declarations.set(name, {
        name,
        room,
        isType: present(overloads[0]).isType,
        firstNeeds: namesInside(references.filter(({ isFirst }) => isFirst)),
        lazyNeeds: namesInside(lazyImports),
        parts: overloads.flatMap((statement) => partsOf(statement, file)),
      });
    }
  }
  return {
    rooms: ROOMS,
    declarations: Array.from(declarations.values()),
    imports: files.flatMap(({ room, imports }) => imports.map((one) => ({ ...one, room }))),
  };
}
