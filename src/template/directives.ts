// The tags that start with `@`, and the arguments of those that describe an input.

import { unique } from "../support/collections.js";
import { type Diagnostic, error, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { isDeeperThan, type Json } from "../support/json.js";
import { LIMITS } from "../support/limits.js";
import { suggest } from "../support/suggest.js";
import { POSITIONS } from "./names.js";
import { type Annotations, INPUT_TYPES, type InputType } from "./tree.js";

export const ANNOTATIONS = ["@type", "@doc", "@optional", "@default", "@enum"];

/** Those that print no text, so that a line with only one of them leaves no blank line. */
export const MARKERS = ["@role", "@messages", "@media", "@cache", "@else"];

export const DIRECTIVES = [
  ...ANNOTATIONS,
  ...MARKERS,
  "@outputSchema",
  ...POSITIONS.map((name) => `@${name}`),
];

/** What the first release does not know. */
export const NEWER_DIRECTIVE = /^@(default|enum|messages|media|cache|else|type\s+function)(\s|$)/;

function fault(message: string, hint: string): Diagnostic {
  return error("directive", message, hint);
}

/** Undefined for what is no JSON, or is too large or too deep for a schema to hold. */
function jsonIn(text: string): Json | undefined {
  try {
    const isFinite = (_: string, value: unknown): unknown => {
      if (typeof value === "number" && !Number.isFinite(value)) throw new RangeError();
      return value;
    };
    const value = JSON.parse(text, isFinite) as Json;
    return isDeeperThan(value, LIMITS.schemaDepth) ? undefined : value;
  } catch {
    return undefined;
  }
}

function readDefault(argument: string): Annotations | Diagnostic {
  const value = jsonIn(argument);
  if (value === null) return fault("`@default null` changes nothing", "write `{{@optional}}`");
  if (value !== undefined) return { default: value };
  const text = /^['[{"]|^$/.test(argument) ? "formal" : argument;
  return fault(
    "`@default` takes one JSON value",
    `text goes in double quotes, as in ${code(`{{@default ${JSON.stringify(text)}}}`)}`,
  );
}

function readEnum(argument: string): Annotations | Diagnostic {
  const words = argument.match(/"(?:[^"\\]|\\.)*"(?=\s|$)|\S+/g) ?? [];
  const isWord = (word: string): boolean =>
    word.startsWith('"') ? typeof jsonIn(word) === "string" : !/^['[]|[,|"]/.test(word);
  if (words.length > 0 && words.every(isWord)) return { choices: words };
  return fault(
    "`@enum` takes values with spaces between them",
    'write it as `{{@enum low medium "very high"}}`',
  );
}

function read(directive: string, argument: string): Annotations | Diagnostic {
  if (directive === "@doc") return { doc: argument };
  if (directive === "@optional") return { optional: true };
  if (directive === "@default") return readDefault(argument);
  if (directive === "@enum") return readEnum(argument);
  const type = INPUT_TYPES.find((name) => name === argument);
  return type ? { type } : fault(`unknown type ${code(argument)}`, suggest(argument, INPUT_TYPES));
}

/** Adds what a directive says to a tag's annotations. */
export function annotate(
  annotations: Annotations,
  directive: string,
  argument: string,
): Diagnostic | undefined {
  const said = read(directive, argument);
  if ("rule" in said) return said;
  const [[key, value]] = Object.entries(said) as [[keyof Annotations, unknown]];
  const former = annotations[key];
  Object.assign(annotations, said);
  if (former === undefined || JSON.stringify(former) === JSON.stringify(value)) return undefined;
  const message = `this ${code(directive)} replaces an earlier one on the same tag`;
  return warning("annotation", message, "keep one of them");
}

/** The values of an `@enum`: numbers if all are written as such, unless `@type` says `string`. */
export function choicesOf({ choices, type }: Annotations): (string | number)[] | undefined {
  const isNumber = (word: string): boolean =>
    typeof jsonIn(word) === "number" && (type === "number" || String(Number(word)) === word);
  if (type !== "string" && choices?.every(isNumber)) return unique(choices.map(Number));
  return (
    choices &&
    unique(choices.map((word) => (word.startsWith('"') ? (jsonIn(word) as string) : word)))
  );
}

/** What `@type` says, or else what `@enum` implies. */
export function statedType(annotations: Annotations): InputType | undefined {
  const choices = annotations.type ? undefined : choicesOf(annotations);
  if (!choices) return annotations.type;
  return typeof choices[0] === "string"
    ? "string"
    : choices.every(Number.isInteger)
      ? "integer"
      : "number";
}
