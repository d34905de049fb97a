// Checks a file's data against a zod schema, and says where it differs.

import type * as z from "zod/mini";
import { type Diagnostic, warning } from "./diagnostic.js";
import { code, SufleurError } from "./errors.js";
import { isJsonObject, type Json } from "./json.js";
import { type DataPath, type Located, valueAt } from "./located.js";
import { nearest } from "./suggest.js";

/** The version of the manifest, lockfile, source folder and registry formats. */
export const FORMAT_VERSION = 1;

/** The newest format of a file that holds templates, or stands for them. It adds only tags. */
export const TEMPLATE_FORMAT_VERSION = 2;

export function refuseNewerFormat(name: string, value: Json, newest = FORMAT_VERSION): void {
  const version = isJsonObject(value) ? value.format_version : undefined;
  if (version === undefined || [FORMAT_VERSION, newest].includes(Number(version))) return;
  const shown = typeof version === "string" ? version : JSON.stringify(version);
  throw new SufleurError(
    `${code(name)} has format version ${shown}, but this sufleur reads version ${newest}`,
    "upgrade sufleur",
  );
}

const KINDS: Record<string, string> = {
  string: "text",
  object: "a mapping",
  record: "a mapping",
  array: "a list",
  boolean: "true or false",
};

export function describeIssue(issue: z.core.$ZodIssue): string {
  const subject = issue.path.length > 0 ? code(issue.path.map(String).join(".")) : "the top level";
  if (issue.code === "invalid_type") {
    const expected = KINDS[issue.expected] ?? issue.expected;
    return `${subject} ${issue.input === undefined ? "is missing" : `must be ${expected}`}`;
  }
  if (issue.code === "invalid_value") {
    return `${subject} must be ${issue.values.map((value) => code(String(value))).join(" or ")}`;
  }
  return `${subject} ${issue.message === "Invalid input" ? "is not valid" : issue.message}`;
}

export function invalidAt(
  data: Located,
  path: DataPath,
  cause: string,
  hint: string,
): SufleurError {
  return new SufleurError(`${code(data.name)} is not valid: ${cause}`, hint, data.locationOf(path));
}

export function checkData<Schema extends z.ZodMiniType>(
  data: Located,
  schema: Schema,
  hint: string,
): z.infer<Schema> {
  const result = schema.safeParse(data.value ?? {}, { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues as [z.core.$ZodIssue];
  throw invalidAt(data, issue.path, describeIssue(issue), hint);
}

/** Refuses a key that is nearly a known one, and returns a warning for each other stranger. */
export function checkKeys(
  data: Located,
  path: DataPath,
  known: readonly string[],
  hintFor?: (key: string) => string | undefined,
): Diagnostic[] {
  const mapping = valueAt(data.value, path);
  const strangers = Object.keys(isJsonObject(mapping) ? mapping : {}).filter(
    (key) => !known.includes(key) && !key.startsWith("x-"),
  );
  return strangers.map((key) => {
    const message = `${code(data.name)} has an unknown key ${code(key)}`;
    const location = data.locationOf([...path, key]);
    const likely = nearest(key, known);
    if (likely) throw new SufleurError(message, `did you mean ${code(likely)}?`, location);
    const hint = hintFor?.(key) ?? `the keys here are ${known.map(code).join(", ")}`;
    return warning("invalid-file", message, hint, location);
  });
}
