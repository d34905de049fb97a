import { displayPath } from "./paths.js";

/** Both count from 1, and a column counts characters. */
interface Point {
  line: number;
  column: number;
}

/** A stretch of a file, up to but not including `end`. */
export interface Location {
  file: string;
  start: Point;
  end: Point;
  /** The line on which it starts. Left out where a file may hold a secret. */
  source?: string;
}

function advanced(from: Point, passed: string): Point {
  let { line } = from;
  for (let at = passed.indexOf("\n"); at >= 0; at = passed.indexOf("\n", at + 1)) line++;
  const characters = Array.from(passed.slice(passed.lastIndexOf("\n") + 1)).length;
  return { line, column: (line === from.line ? from.column : 1) + characters };
}

export function locationAt(
  file: string,
  text: string,
  offset: number,
  end = offset,
): Required<Location> {
  const before = text.slice(0, offset);
  const start = advanced({ line: 1, column: 1 }, before);
  const lineEnd = text.indexOf("\n", offset);
  const line = text.slice(before.lastIndexOf("\n") + 1, lineEnd < 0 ? text.length : lineEnd);
  return {
    file,
    start,
    end: advanced(start, text.slice(offset, end)),
    source: line.replace(/\r$/, ""),
  };
}

/** For what is wrong with a file or a line as a whole. */
export function startOf(path: string, line = 1): Location {
  const start = { line, column: 1 };
  return { file: displayPath(path), start, end: start };
}

export function withoutSource({ file, start, end }: Location): Location {
  return { file, start, end };
}

export function locationText({ file, start }: Location): string {
  return `${file}:${start.line}:${start.column}`;
}
