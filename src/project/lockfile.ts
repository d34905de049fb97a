import * as z from "zod/mini";
import { DIGEST } from "../prompt/digests.js";
import { checkData, refuseNewerFormat } from "../support/checked-data.js";
import { code, SufleurError } from "../support/errors.js";
import { locationAt } from "../support/location.js";
import type { NamedText } from "../support/text-file.js";
import { CONFLICT_MARKER, parseYaml } from "../support/yaml-file.js";
import { compareLockKeys } from "../legacy/go-lock-order.js";

export const LOCKFILE_NAME = "sufleur-lock.yaml";

const Digest = z.string().check(z.regex(DIGEST, "must be `sha256-` and 64 hex digits"));

/** In the order that they are written. */
const Entry = z.object({
  package: z.optional(z.string()),
  version: z.string(),
  integrity_sha: Digest,
  constraint: z.string(),
  status: z.enum(["PUBLISHED", "DRAFT"]),
  resolved_at: z.optional(z.string()),
  content_sha: z.optional(Digest),
});

export type LockEntry = z.infer<typeof Entry>;

export type Lockfile = ReadonlyMap<string, LockEntry>;

const Layout = z.object({ resolved: z.nullable(z.record(z.string(), Entry)) });

const HINT =
  "restore it from version control, or delete it and run `sufleur install` to resolve every range again";

export function parseLockfile(file: NamedText): Lockfile {
  const marker = file.text.search(CONFLICT_MARKER);
  if (marker >= 0) {
    throw new SufleurError(
      `${code(file.name)} has merge-conflict markers`,
      "resolve any conflict in `sufleur.yaml`, then run `sufleur install --resolve-conflicts`",
      locationAt(file.name, file.text, marker),
    );
  }
  const data = parseYaml(file, { textExcept: [] });
  refuseNewerFormat(file.name, data.value);
  return new Map(Object.entries(checkData(data, Layout, HINT).resolved ?? {}));
}

/** The two lockfiles that a conflicted one was merged from. */
export function parseConflictSides({ name, text }: NamedText): Lockfile[] {
  const conflict = /^<{7}.*\r?\n([^]*?)(?:^\|{7}[^]*?)?^={7}\r?\n([^]*?)^>{7}.*\r?\n?/gm;
  return ["$1", "$2"].map((side) => parseLockfile({ name, text: text.replace(conflict, side) }));
}

function scalar(text: string): string {
  if (
    /^([\^~]\d|\d+\.\d+\.\d|\d{4}-\d\d-\d\dT|sha256-)[\w.:+-]*(?<!:)$|^(draft|DRAFT|PUBLISHED)$/.test(
      text,
    )
  )
    return text;
  return /^[ -&(-~]*$/.test(text) ? `'${text}'` : JSON.stringify(text);
}

export function formatLockfile(lockfile: Lockfile): string {
  if (lockfile.size === 0) return "resolved: {}\n";
  const fields = Object.keys(Entry.shape) as (keyof LockEntry)[];
  let text = "resolved:\n";
  for (const [key, entry] of Array.from(lockfile).sort(([a], [b]) => compareLockKeys(a, b))) {
    text += `    ${scalar(key)}:\n`;
    for (const field of fields) {
      const value = entry[field];
      if (value !== undefined) text += `        ${field}: ${scalar(value)}\n`;
    }
  }
  return text;
}
