// Reading a pipe waits for a writer, so an import reads one only where the user names it.

import { statSync } from "node:fs";

export const SPECIAL_FILE = "it is a named pipe, a socket or a device, and no regular file";

/** What cannot be looked at is left to its reader, which says why. */
export function isSpecialFile(path: string): boolean {
  try {
    const stats = statSync(path);
    return !stats.isFile() && !stats.isDirectory();
  } catch {
    return false;
  }
}
