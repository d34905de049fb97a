import { errorCode, errorMessage, shownPath, SufleurError } from "./errors.js";

const CAUSES: Record<string, [cause: string, hint: string]> = {
  ENOENT: ["it does not exist", "check the path"],
  EACCES: ["permission denied", "check the permissions of the file and its folder"],
  EPERM: ["permission denied", "check the permissions of the file and its folder"],
  EBUSY: ["another program is using it", "close that program and run this again"],
  EROFS: ["the file system is read-only", "run this where the folder can be written"],
  ENOSPC: ["the disk is full", "free some space and run this again"],
  EDQUOT: ["the disk quota is used up", "free some space and run this again"],
  EFBIG: ["the file would pass the size limit", "raise the limit on file size and run this again"],
  EISDIR: ["it is a folder", "name a file, or move the folder away"],
  ENOTDIR: ["a part of its path is not a folder", "check the path"],
  EEXIST: ["a part of its path is not a folder", "check the path"],
};

export function fileError(action: "read" | "write", path: string, error: unknown): SufleurError {
  if (error instanceof SufleurError) return error;
  const [cause, hint] = CAUSES[errorCode(error) ?? ""] ?? [errorMessage(error), "check the path"];
  return new SufleurError(`cannot ${action} ${shownPath(path)}: ${cause}`, hint);
}

export function changedMeanwhile(path: string): SufleurError {
  return new SufleurError(
    `${shownPath(path)} was changed while sufleur was working, and is kept as it is now`,
    "run the command again",
  );
}

export function missingFile(path: string): SufleurError {
  return new SufleurError(`${shownPath(path)} does not exist`, "check the path");
}
