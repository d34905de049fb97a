// A short cut for YAML that is only nested `key: text` or `key: [word, word]` lines, as lockfiles and
// most manifests are. It is ten times quicker than the full parser, which gets anything else.

import type { JsonObject } from "./json.js";

const QUOTED = String.raw`'[ -&(-~]*'|"[ !#-[\]-~]*"`;

const PLAIN_VALUE = String.raw`(?:[\w^~./]|\$\{)[\w^~./:+{}-]*[\w}]`;

const WORD_LIST = String.raw`\[[a-z][\w-]*(?:, [a-z][\w-]*)*\]`;

const LINE = new RegExp(
  String.raw`^( *)(?:(${QUOTED}|\w[\w-]{0,99}):(?: +(${QUOTED}|${PLAIN_VALUE}|${WORD_LIST}))?)?(?:(?:^|(?<= )| +)#[ -~]*| *)\r?$`,
);

const LONGEST_LINE = 500;

const DEEPEST = 8;

function unquote(text: string): string {
  return text.startsWith("'") || text.startsWith('"') ? text.slice(1, -1) : text;
}

/** The data, with every value as text. Undefined unless the text is that simple, and valid. */
export function readPlainYaml(text: string): JsonObject | undefined {
  const root: JsonObject = {};
  const open = [{ indent: 0, mapping: root }];
  /** The last key, if it had no value and so may hold a mapping. */
  let holder: string | undefined;
  for (const line of text.split("\n")) {
    const match = line.length > LONGEST_LINE ? null : LINE.exec(line);
    if (!match) return undefined;
    const [, spaces = "", writtenKey, value] = match;
    if (writtenKey === undefined) continue;
    let level = open.at(-1);
    if (level && holder !== undefined && spaces.length > level.indent) {
      open.push((level = { indent: spaces.length, mapping: (level.mapping[holder] = {}) }));
    }
    while (level && spaces.length < level.indent) level = open[--open.length - 1];
    const key = unquote(writtenKey);
    // `in` also catches `__proto__`.
    if (
      level?.indent !== spaces.length ||
      key in level.mapping ||
      key === "<<" ||
      open.length > DEEPEST
    )
      return undefined;
    const words = value?.startsWith("[") ? value.slice(1, -1).split(", ") : undefined;
    if ((words ?? [value]).some((word = "") => /^(null|Null|NULL)$/.test(word))) return undefined;
    level.mapping[key] = words ?? (value === undefined ? null : unquote(value));
    holder = value === undefined ? key : undefined;
  }
  return Object.keys(root).length > 0 ? root : undefined;
}
