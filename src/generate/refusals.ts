// Why `generate` writes nothing, or `--check` fails.

import { isGenerated } from "../codegen/generated-file.js";
import { unique } from "../support/collections.js";
import { count, shownPath, SufleurError } from "../support/errors.js";
import { changedFiles, type Draft } from "./output-files.js";

const MOST_FILES_NAMED = 5;

export function refuseSharedFiles(drafts: readonly Draft[]): void {
  // Two languages in one folder write the same `.gitattributes`.
  const texts = new Map<string, string>();
  for (const { path, text } of drafts.flatMap(({ files }) => files)) {
    if ((texts.get(path) ?? text) !== text)
      throw new SufleurError(
        `${shownPath(path)} would be written twice`,
        "give each output a place of its own in `sufleur.yaml`",
      );
    texts.set(path, text);
  }
}

export function stalePaths(draft: Draft): string[] {
  return [...changedFiles(draft).map(({ path }) => path), ...draft.leftovers];
}

export function refuseStale(drafts: readonly Draft[]): void {
  const stale = unique(drafts.flatMap(stalePaths));
  if (stale.length === 0) return;
  const names = stale.slice(0, MOST_FILES_NAMED).map(shownPath);
  if (stale.length > names.length) names.push(count(stale.length - names.length, "other file"));
  const list = [names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(" and ");
  throw new SufleurError(
    `${list} ${stale.length === 1 ? "is" : "are"} out of date`,
    "run `sufleur generate` and commit the result",
  );
}

export function refuseForeign(draft: Draft): void {
  const foreign = changedFiles(draft).find(
    ({ current }) => current?.trim() && !isGenerated(current),
  );
  if (!foreign) return;
  throw new SufleurError(
    `refusing to overwrite ${shownPath(foreign.path)}, which sufleur did not generate`,
    `choose another \`output.${draft.output.layout}\` in \`sufleur.yaml\`, or pass \`--force\``,
  );
}
