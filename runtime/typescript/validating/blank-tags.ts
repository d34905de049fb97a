// Tags that find nothing, where no type could tell. `blank_tags.py` does the same.

import {
  find,
  member,
  nestedSection,
  opens,
  position,
  type Scope,
  scopeAbove,
} from "../rendering/scopes.js";
import {
  countOf,
  entriesOf,
  firstOf,
  indentedJson,
  lastOf,
  reversedList,
  sortedList,
} from "../rendering/transforms.js";
import { isList, isObject, ownValue } from "../shared/json-values.js";
import { plain, type Serializer, toText } from "../shared/to-text.js";

/** A key, or else what a name has besides keys. */
export type NamePart =
  string | ["item"] | ["up", number] | ["own" | "position" | "call", string] | ["default", unknown];

export interface CheckedTag {
  op: "print" | "include" | "each" | "if" | "unless";
  /** A dotted name, or the parts of another in the order that they apply. */
  name: string | NamePart[];
  /** The keys that its author lets be absent. */
  mayLack?: string[];
  body?: TagRow[];
  /** What `{{>*name}}` can choose. */
  files?: Record<string, TagRow[]>;
}

/** A text is a name that is printed, and a number stands for the rows of a partial. */
export type TagRow = CheckedTag | string | number;

/** The key at which a lookup ended. */
export interface MissedKey {
  key: string;
  /** Where it was looked for, unless that was in every scope. */
  holder?: unknown;
  /** What stands before the dot, if the key comes after one. */
  holderName?: string;
}

interface NameTrace {
  value: unknown;
  /** The name as far as it was followed. */
  label: string;
  miss?: MissedKey | undefined;
}

export const TAG_TRANSFORMS: Record<string, (value: unknown, text: Serializer) => unknown> = {
  trim: (value, text) => text(value).trim(),
  uppercase: (value, text) => text(value).toUpperCase(),
  lowercase: (value, text) => text(value).toLowerCase(),
  json: indentedJson,
  count: countOf,
  first: firstOf,
  last: lastOf,
  reversed: reversedList,
  sorted: sortedList,
  entries: entriesOf,
  present: opens,
};

/** A list may be short. */
function lacksKey(holder: unknown, key: string): boolean {
  const isItem = isList(plain(holder)) && /^(0|-?[1-9]\d*)$/.test(key);
  return !isItem && member(holder, key) === undefined;
}

function traceStart(part: NamePart | undefined, scope: Scope): NameTrace {
  if (typeof part === "string") {
    const value = find(scope, part);
    return { value, label: part, miss: value === undefined ? { key: part } : undefined };
  }
  if (part?.[0] === "position") return { value: position(scope, part[1]), label: `@${part[1]}` };
  if (part?.[0] !== "own") return { value: scope.item, label: "." };
  const [holder, key] = [scope.item, part[1]];
  const miss = lacksKey(holder, key) ? { key, holder } : undefined;
  return { value: member(holder, key), label: `./${key}`, miss };
}

function traceName(name: CheckedTag["name"], scope: Scope, text: Serializer): NameTrace {
  const parts: NamePart[] = typeof name === "string" ? name.split(".") : name;
  const [first] = parts;
  const levels = typeof first === "object" && first[0] === "up" ? first[1] : 0;
  const [start, ...rest] = parts.slice(levels > 0 ? 1 : 0);
  let { value, label, miss } = traceStart(start, scopeAbove(scope, levels));
  label = "../".repeat(levels) + label;
  for (const part of rest) {
    if (typeof part === "string") {
      if ((value ?? null) !== null && lacksKey(value, part))
        miss ??= { key: part, holder: value, holderName: label };
      [value, label] = [member(value, part), `${label}.${part}`];
    } else if (part[0] === "call")
      [value, label] = [TAG_TRANSFORMS[part[1]]?.(value, text), `${part[1]}(${label})`];
    else value ??= part[1];
  }
  return { value, label, miss };
}

function inBackticks(text: string): string {
  return `\`${text}\``;
}

function causeOfMiss({ key, holder, holderName }: MissedKey, code: typeof inBackticks): string {
  if (holderName === undefined) return `no ${code(key)} was found`;
  const view = plain(holder);
  if (isObject(view)) return `${code(holderName)} has no ${code(key)}`;
  const kind = isList(view) ? "list" : typeof view === "bigint" ? "number" : typeof view;
  return `${code(holderName)} is a ${kind}, which has no ${code(key)}`;
}

/** Why a tag rendered nothing in a scope, unless its author allowed for that. */
export function blankOf(
  { op, name, mayLack = [], files }: CheckedTag,
  scope: Scope,
  text: Serializer,
  code = inBackticks,
): { message: string; miss?: MissedKey; file?: string } | undefined {
  const { value, label, miss } = traceName(name, scope, text);
  const isSection = op !== "print" && op !== "include";
  if (miss && (isSection ? (value ?? null) === null : (value ?? "") === "")) {
    const isLengthOfText =
      miss.key === "length" && miss.holderName && typeof plain(miss.holder) === "string";
    if (isLengthOfText || !(isSection || mayLack.includes(miss.key))) {
      const effect = isSection ? "counted as false" : "printed nothing";
      return { message: `${code(label)} ${effect}, since ${causeOfMiss(miss, code)}`, miss };
    }
  }
  // An empty or false value asks for no file.
  const file = files && plain(value) !== false ? toText(value) : "";
  if (file === "" || ownValue(files, file)) return undefined;
  const message = `${code(`{{>*${label}}}`)} included nothing, since no file is named ${code(file)}`;
  return { message, file };
}

function bodiesOf(tag: CheckedTag, scope: Scope, text: Serializer): [TagRow[], Scope[]] {
  const { op, name, body = [], files } = tag;
  if (!files && body.length === 0) return [[], []];
  const { value } = traceName(name, scope, text);
  if (files) return [ownValue(files, toText(value)) ?? [], [scope]];
  if (op === "each") return [body, nestedSection(scope, value)];
  return [body, opens(value) === (op === "if") ? [scope] : []];
}

/** Follows the rows as their template runs. `units` has those of each partial. */
export function firstBlank(
  units: TagRow[][],
  rows: TagRow[],
  scope: Scope,
  text: Serializer,
): string | undefined {
  for (const row of rows) {
    const tag = typeof row === "string" ? ({ op: "print", name: row } as const) : row;
    const blank = typeof tag === "number" ? undefined : blankOf(tag, scope, text);
    if (blank) return blank.message;
    const [body, scopes] =
      typeof tag === "number" ? [units[tag] ?? [], [scope]] : bodiesOf(tag, scope, text);
    for (const inner of scopes) {
      const message = firstBlank(units, body, inner, text);
      if (message !== undefined) return message;
    }
  }
  return undefined;
}
