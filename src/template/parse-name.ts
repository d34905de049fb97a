// The text of a tag → the name that it looks up.

import { type Diagnostic, error } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { LIMITS } from "../support/limits.js";
import { suggest } from "../support/suggest.js";
import { DIRECTIVES } from "./directives.js";
import { likelyTransform, type Name, picksItem, POSITIONS, TRANSFORMS } from "./names.js";

const CALL = /^([A-Za-z_]\w*)\((.*)\)((?:\.[^.()]+)*)$/s;

const LEVELS = /^(\.\.\/)*\.\.(\/|$)/;

const HINTS = new Map([
  ["@cache", "write `{{@cache}}`, with nothing after the word"],
  ["@else", "write `{{@else}}`; for a further test, put another section after it"],
  ["@key", "loop with `{{#entries(x)}}`, and write `{{key}}` and `{{value}}`"],
  ["@root", "write `../` before the name, once for each section to leave"],
]);

/** Parts past the limit are left out, since `parseName` refuses such a name. */
export function pathName(text: string): Extract<Name, { kind: "path" }> {
  const [first = "", ...rest] = text.split(".", LIMITS.dataDepth);
  return { kind: "path", first, rest };
}

function unknownDirective(text: string): Diagnostic {
  const [word = ""] = text.split(/\s/);
  const message = DIRECTIVES.includes(word)
    ? `${code(word)} cannot be used in this way`
    : `unknown directive ${code(word)}`;
  const others = DIRECTIVES.filter((directive) => directive !== word);
  const hint = HINTS.get(word.replace(/\..*/, "")) ?? suggest(word, others);
  return error("directive", message, hint);
}

function parseCall(
  [, word = "", inside = "", keys = ""]: string[],
  depth: number,
): Name | Diagnostic {
  const syntax = (message: string, hint: string): Diagnostic => error("syntax", message, hint);
  const transform = TRANSFORMS.find((name) => name === word);
  const rest = keys.split(".").slice(1);
  if (!transform)
    return syntax(
      `unknown transform ${code(word)}`,
      suggest(likelyTransform(word) ?? word, TRANSFORMS),
    );
  if (depth >= LIMITS.sectionDepth)
    return syntax(
      `transforms nest deeper than the limit of ${LIMITS.sectionDepth} levels`,
      "use fewer",
    );
  const isOneName = CALL.test(inside.trim()) || /^[^\s,"'()|]+$/.test(inside.trim());
  if (!isOneName)
    return syntax(
      `${code(word)} takes the name of one input`,
      `write it as ${code(`${word}(name)`)}`,
    );
  if (rest.length > 0 && !picksItem(transform))
    return syntax(
      `${code(word)} gives no value with fields`,
      "a dot can follow only `first(…)` and `last(…)`",
    );
  const name = parseName(inside.trim(), depth + 1);
  return "rule" in name ? name : { kind: "call", transform, name, rest };
}

function ownName(text: string): Name | Diagnostic {
  if (/^[^.@/()][^()]*$/.test(text)) return { ...pathName(text), isOwn: true };
  const hint = "write it as in `./name`, `.././name` or `trim(./name)`";
  return error("syntax", "`./` goes right before the name of a field", hint);
}

export function parseName(text: string, depth = 0): Name | Diagnostic {
  if (text === ".") return { kind: "item" };
  const position = POSITIONS.find((name) => text === `@${name}`);
  if (position) return { kind: "position", position };
  if (text.startsWith("@")) return unknownDirective(text);
  if (text.split(".").length > LIMITS.dataDepth) {
    const message = `this name has more parts than the limit of ${LIMITS.dataDepth}`;
    return error("syntax", message, "flatten the input");
  }
  const call = CALL.exec(text);
  if (call) return parseCall(call, depth);
  if (text.startsWith("./")) return ownName(text.slice(2));
  const [up] = LEVELS.exec(text) ?? [];
  if (!up) return pathName(text);
  const name = parseName(text.slice(up.length) || ".", depth);
  if ("rule" in name) return name;
  if (name.kind !== "call") return { kind: "outer", levels: Math.ceil(up.length / 3), name };
  const hint = "put it inside the brackets, as in `trim(../name)`";
  return error("syntax", "`../` goes before the name of an input", hint);
}

/** Whether the first release would take the text for a plain name, and this one does not. */
export function hasNewerSyntax(text: string): boolean {
  return CALL.test(text) || LEVELS.test(text) || text.startsWith("./");
}
