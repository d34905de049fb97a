import { isAbsolute, relative, sep } from "node:path";

/** A path as the user would type it from here. */
export function displayPath(path: string): string {
  if (!isAbsolute(path)) return path;
  const short = relative(process.cwd(), path) || ".";
  return short.length <= path.length ? short.replaceAll(sep, "/") : path;
}
