// Strings that spell the right value, or the right key, in the wrong way.

import type { Edit, ValidationRun, Visit } from "./validator.js";

function decoded(text: string, { decode }: ValidationRun): Edit | undefined {
  if (text === "true" || text === "false") {
    return { repair: "quoted-boolean", value: text === "true" };
  }
  if (/^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(text)) {
    return { repair: "quoted-number", value: Number(text) };
  }
  return /^[ \t\r\n]*["{[]/.test(text) ? decode?.(text) : undefined;
}

/** The JSON value that a string spells, if that would fit. */
export function unquoted(
  { value, run }: Visit,
  fits: (value: unknown) => boolean,
): Edit | undefined {
  const edit = typeof value === "string" ? decoded(value, run) : undefined;
  return edit && fits(edit.value) ? edit : undefined;
}

/** The one option that differs from a string only in letter case. */
export function respeltLabel(value: unknown, options: unknown[]): Edit | undefined {
  if (typeof value !== "string") return undefined;
  const lower = value.toLowerCase();
  const [label, ...others] = new Set(
    options.filter((option) => typeof option === "string" && option.toLowerCase() === lower),
  );
  return label === undefined || others.length > 0
    ? undefined
    : { repair: "enum-case", value: label };
}

/** A key without its letter case, Unicode form and what parts its words. The hyphen of `-1` stays. */
export function bareKey(key: string): string {
  return key
    .normalize("NFKC")
    .replace(/[_ ]|\b-\b/g, "")
    .toLowerCase();
}

/** Each key that is another spelling of an absent name, with that name. */
export function misspeltKeys(keys: string[], absent: string[]): [string, string][] {
  const names = new Map(absent.map((name) => [bareKey(name), name]));
  return keys.flatMap((key): [string, string][] => {
    const name = names.get(bareKey(key));
    return name === undefined ? [] : [[key, name]];
  });
}
