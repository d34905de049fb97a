import {
  CST,
  type Document,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  Lexer,
  type Pair,
  parseAllDocuments,
  visit,
  type YAMLError,
} from "yaml";
import { code, errorMessage, SufleurError } from "./errors.js";
import { isDeeperThan, type Json } from "./json.js";
import { LIMITS } from "./limits.js";
import { type DataPath, type Located, valueAt } from "./located.js";
import { type Location, locationAt, withoutSource } from "./location.js";
import { readPlainYaml } from "./plain-yaml.js";
import type { NamedText } from "./text-file.js";

export interface YamlData extends Located {
  /** The same value with each unquoted scalar as its text, so that `1.10` is not 1.1. */
  asTyped: () => Json;
  /** Whether the value at a path is a scalar that was written without quotes. */
  isUnquoted: (path: DataPath) => boolean;
}

export interface YamlOptions {
  /** Keeps unquoted scalars as typed, so that `1.10` is not 1.1, except under these keys. */
  textExcept?: readonly string[];
  /** Keeps the file's lines out of messages. */
  secret?: boolean;
}

function locate(file: NamedText, offset: number, { secret }: YamlOptions, end?: number): Location {
  const location = locationAt(file.name, file.text, offset, end);
  return secret ? withoutSource(location) : location;
}

function explain(error: YAMLError, text: string, secret: boolean): [cause: string, hint: string] {
  const { source } = locationAt("", text, error.pos[0]);
  if (error.code === "TAB_AS_INDENT" || /^ *\t/.test(source)) {
    return ["a line is indented with a tab", "indent with spaces"];
  }
  if (text[error.pos[0]] === "@") {
    return ["text that starts with `@` is not quoted", "put it in quotes, as in `'@acme/review'`"];
  }
  if (/:\s+\*\s*(#|$)/.test(source)) return ["`*` is not quoted", "put it in quotes: `'*'`"];
  if (/:\s+>=?\s*\d/.test(source)) {
    return ["a range that starts with `>` is not quoted", "put it in quotes, as in `'>=1.2.0'`"];
  }
  // After a colon, the library quotes the file.
  const cause = (secret ? error.message.split(": ")[0] : error.message) ?? "";
  return [cause.charAt(0).toLowerCase() + cause.slice(1), "check the indentation and quotes there"];
}

export const CONFLICT_MARKER = /^(<{7}|>{7})( |\r?$)/m;

/** When a file does not parse, these explain it better than the parser can. */
const LIKELY_CAUSES: [RegExp, cause: string, hint: string][] = [
  [CONFLICT_MARKER, "merge-conflict markers", "resolve the conflict"],
  [/^```/m, "a Markdown fence", "remove the lines of backticks"],
  [/(?<=:|^ *)\u00a0/m, "a no-break space", "replace it with an ordinary space"],
];

export function findPair(map: unknown, key: PropertyKey): Pair | undefined {
  return isMap(map)
    ? map.items.find((pair) => isScalar(pair.key) && pair.key.value === key)
    : undefined;
}

function spanOf(document: Document, path: DataPath): [start: number, end: number] {
  let node: unknown = document.contents;
  let span: [number, number] = [0, 0];
  for (const key of path) {
    const pair = findPair(node, key);
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const marker = pair?.key ?? node;
    if (isNode(marker) && marker.range) span = [marker.range[0], marker.range[1]];
  }
  return span;
}

/** The data with `true` for each unquoted scalar, which aliases and merges then carry along. */
function unquotedMarks(document: Document): Json {
  const copy = document.clone();
  visit(copy, {
    Scalar(role, scalar) {
      if (role !== "key") scalar.value = scalar.type === "PLAIN";
    },
  });
  return copy.toJS({ maxAliasCount: LIMITS.yamlAliases }) as Json;
}

function toData(file: NamedText, document: Document, options: YamlOptions): YamlData {
  const fail = (cause: string, hint: string, offset: number): SufleurError =>
    new SufleurError(
      `${code(file.name)} is not valid: ${cause}`,
      hint,
      locate(file, offset, options),
    );
  const [error] = document.errors;
  if (error) throw fail(...explain(error, file.text, options.secret ?? false), error.pos[0]);
  const { textExcept } = options;
  const anchors = new Set<string | undefined>();
  let firstAlias = 0;
  visit(document, {
    // The library's own search for duplicates takes quadratic time.
    Map(_, map) {
      anchors.add(map.anchor);
      const seen = new Set<unknown>();
      for (const { key } of map.items) {
        if (!isScalar(key)) continue;
        const cause = `duplicate key ${code(String(key.value))}`;
        if (seen.has(key.value)) throw fail(cause, "keep only one of them", key.range?.[0] ?? 0);
        seen.add(key.value);
      }
    },
    Seq(_, list) {
      anchors.add(list.anchor);
    },
    Scalar(role, scalar, ancestors) {
      anchors.add(scalar.anchor);
      // YAML would take the whole line for one text.
      const [start = 0] = scalar.range ?? [];
      if (
        scalar.type === "PLAIN" &&
        /^[\w-]+:\u00a0/.test(scalar.source ?? "") &&
        file.text[start - 2] !== ":"
      ) {
        throw fail(
          "a key is followed by a no-break space",
          "replace it with an ordinary space",
          start,
        );
      }
      if (!textExcept || role === "key" || scalar.value === null) return;
      const isData = (node: unknown): boolean =>
        isPair(node) && isScalar(node.key) && textExcept.includes(String(node.key.value));
      if (typeof scalar.value !== "string" && !ancestors.some(isData)) scalar.value = scalar.source;
    },
    Alias(_, alias) {
      const offset = alias.range?.[0] ?? 0;
      firstAlias ||= offset;
      if (anchors.has(alias.source)) return;
      throw fail("text that starts with `*` is not quoted", "put it in quotes", offset);
    },
  });
  let value: Json;
  try {
    value = document.toJS({ maxAliasCount: LIMITS.yamlAliases }) as Json;
  } catch (thrown) {
    const limit = `its aliases pass the limit of ${LIMITS.yamlAliases} uses`;
    const cause = thrown instanceof ReferenceError ? limit : errorMessage(thrown);
    throw fail(cause, "write the values out", firstAlias);
  }
  if (isDeeperThan(value, LIMITS.dataDepth)) throw tooDeep(file, firstAlias);
  const locationOf = (path: DataPath): Location => {
    const [start, end] = spanOf(document, path);
    return locate(file, start, options, end);
  };
  const asTyped = (): Json => toData(file, document, { ...options, textExcept: [] }).value;
  let marks: Json | undefined;
  const isUnquoted = (path: DataPath): boolean =>
    valueAt((marks ??= unquotedMarks(document)), path) === true;
  return { name: file.name, value, locationOf, asTyped, isUnquoted };
}

export function tooDeep(file: NamedText, offset: number): SufleurError {
  const message = `${code(file.name)} is nested deeper than the limit of ${LIMITS.dataDepth} levels`;
  return new SufleurError(message, "flatten it", locate(file, offset, { secret: true }));
}

const RUNAWAY_NESTING = new RegExp(
  `(?:\\[|\\{(?:"?\\w{1,40}"?: ?)?|[-?] ){${LIMITS.dataDepth * 5}}`,
);

/** The parser keeps a few objects for each line, value and bracket, and its lexer keeps none. */
function refuseTooMany(file: NamedText): void {
  if (file.text.length <= LIMITS.yamlValues) return;
  let [found, isSeparated] = [0, false];
  for (const token of new Lexer().lex(file.text)) {
    const type = CST.tokenType(token);
    if (type === null || type === "space") continue;
    // One separator belongs to the value before it.
    isSeparated = !isSeparated && (type === "comma" || type === "map-value-ind");
    if (isSeparated || ++found <= LIMITS.yamlValues) continue;
    throw new SufleurError(
      `${code(file.name)} passes the limit of ${LIMITS.yamlValues} lines and values`,
      "split it, or leave some of its data out",
    );
  }
}

export function parseDocuments(file: NamedText): Document[] {
  // Caught early, because the parser needs hundreds of bytes for each open bracket.
  const runaway = file.text.search(RUNAWAY_NESTING);
  if (runaway >= 0) throw tooDeep(file, runaway);
  refuseTooMany(file);
  return parseAllDocuments(file.text, {
    uniqueKeys: false,
    stringKeys: true,
    merge: true,
    prettyErrors: false,
    resolveKnownTags: false,
    logLevel: "silent",
  });
}

/** Each document that holds something. */
export function parseYamlStream(file: NamedText, options: YamlOptions = {}): YamlData[] {
  try {
    const documents = parseDocuments(file).map((document) => toData(file, document, options));
    return documents.filter(({ value }) => value !== null);
  } catch (error) {
    for (const [pattern, cause, hint] of LIKELY_CAUSES) {
      const offset = file.text.search(pattern);
      if (offset >= 0)
        throw new SufleurError(
          `${code(file.name)} has ${cause}`,
          hint,
          locate(file, offset, options),
        );
    }
    throw error instanceof RangeError ? tooDeep(file, 0) : error;
  }
}

export function parseYaml(file: NamedText, options: YamlOptions = {}): YamlData {
  const isAllText = options.textExcept?.every((key) => !file.text.includes(key));
  const value = isAllText ? readPlainYaml(file.text) : undefined;
  if (!value) return parseFully(file, options);
  let parsed: YamlData | undefined;
  return {
    name: file.name,
    value,
    locationOf: (path) => (parsed ??= parseFully(file, options)).locationOf(path),
    asTyped: () => value,
    isUnquoted: (path) => (parsed ??= parseFully(file, options)).isUnquoted(path),
  };
}

function parseFully(file: NamedText, options: YamlOptions): YamlData {
  const [first, second] = parseYamlStream(file, options);
  if (second) {
    const location = second.locationOf(Object.keys(second.value ?? {}).slice(0, 1));
    throw new SufleurError(
      `${code(file.name)} holds several documents`,
      "remove the `---`",
      location,
    );
  }
  const locationOf = (): Location => locate(file, 0, options);
  return (
    first ?? {
      name: file.name,
      value: null,
      locationOf,
      asTyped: () => null,
      isUnquoted: () => false,
    }
  );
}
