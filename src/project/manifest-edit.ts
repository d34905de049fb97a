// Changes one entry of `prompts`. The parser says where things are, and the text is spliced there,
// because printing the document again would reflow the user's spacing and comments.

import { Document, isMap, isNode, isScalar, type Pair, type Range, type YAMLMap } from "yaml";
import { SufleurError } from "../support/errors.js";
import { isJsonObject, type Json, sameJson } from "../support/json.js";
import { lineEnding } from "../support/text-file.js";
import { findPair, parseDocuments, parseYaml } from "../support/yaml-file.js";
import { MANIFEST_NAME } from "./manifest.js";

function rangeOf(node: unknown): Range {
  return (isNode(node) ? node.range : undefined) ?? [0, 0, 0];
}

/** Quotes as `model` is quoted, where that can hold the text. */
function quoteLike(text: string, model: unknown): string {
  const style = isScalar(model) ? model.type : undefined;
  if (
    style === "PLAIN" &&
    /^([\^~]\d[\w.+-]*|\d+\.\d+\.\d[\w.+-]*|draft|file:[\w./-]+)$/.test(text)
  )
    return text;
  return style === "QUOTE_DOUBLE" || /[^ -~]/.test(text)
    ? JSON.stringify(text)
    : `'${text.replaceAll("'", "''")}'`;
}

class Splicer {
  private readonly text: string;
  private readonly eol: string;

  constructor(text: string) {
    this.text = text;
    this.eol = lineEnding(text);
  }

  replace(start: number, end: number, insert = ""): string {
    return this.text.slice(0, start) + insert + this.text.slice(end);
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf("\n", offset - 1) + 1;
  }

  /** Just past the end of the line on which something that ends at `offset` ends. */
  lineEnd(offset: number): number {
    return this.text.indexOf("\n", Math.max(0, offset - 1)) + 1 || this.text.length;
  }

  indentOf(node: unknown): string {
    const start = this.lineStart(rangeOf(node)[0]);
    return /^ */.exec(this.text.slice(start, start + 200))?.[0] ?? "";
  }

  addLines(after: number, ...lines: string[]): string {
    const at = this.lineEnd(after);
    const lead = at > 0 && this.text[at - 1] !== "\n" ? this.eol : "";
    return this.replace(at, at, lead + lines.join(this.eol) + this.eol);
  }

  append(map: YAMLMap, key: string, value: string): string {
    const last = map.items.at(-1);
    const entry = `${quoteLike(key, last?.key)}: ${quoteLike(value, last?.value)}`;
    const end = last ? rangeOf(last.value)[1] : rangeOf(map)[0] + 1;
    if (map.flow) return this.replace(end, end, last ? `, ${entry}` : entry);
    return this.addLines(end, this.indentOf(last?.key) + entry);
  }

  remove(map: YAMLMap, pair: Pair): string {
    const [start] = rangeOf(pair.key);
    const [, end] = rangeOf(pair.value);
    const comma = /^\s*,[ \t]*/.exec(this.text.slice(end))?.[0] ?? "";
    const hasOwnLine =
      /^ *$/.test(this.text.slice(this.lineStart(start), start)) &&
      /^\s*(#.*\s*)?$/.test(this.text.slice(end + comma.length, this.lineEnd(end)));
    if (!map.flow || hasOwnLine) return this.replace(this.lineStart(start), this.lineEnd(end));
    const before = comma ? start : this.text.slice(0, start).replace(/, *$/, "").length;
    return this.replace(before, end + comma.length);
  }
}

function splice(text: string, document: Document, key: string, value: string | undefined): string {
  const splicer = new Splicer(text);
  const root = document.contents;
  const section = findPair(root, "prompts");
  const prompts = section?.value;
  const pair = findPair(prompts, key);
  if (value === undefined) return pair && isMap(prompts) ? splicer.remove(prompts, pair) : text;
  if (pair)
    return splicer.replace(
      rangeOf(pair.value)[0],
      rangeOf(pair.value)[1],
      quoteLike(value, pair.value),
    );
  if (isMap(prompts) && (prompts.items.length > 0 || (isMap(root) && root.flow)))
    return splicer.append(prompts, key, value);
  const nested = isMap(root)
    ? root.items.map((item) => item.value).find((node) => isMap(node) && !node.flow)
    : undefined;
  const margin = isMap(root) ? splicer.indentOf(root) : "";
  const line = `${nested ? splicer.indentOf(nested) : `${margin}  `}${quoteLike(key, undefined)}: ${quoteLike(value, undefined)}`;
  if (!section)
    return splicer.addLines(
      isMap(root) ? rangeOf(root)[1] : text.length,
      `${margin}prompts:`,
      line,
    );
  // Takes out a written `{}`, `null` or `~`.
  const [start, end] = rangeOf(prompts);
  const colon = text.indexOf(":", rangeOf(section.key)[1]) + 1;
  const emptied =
    end > start ? splicer.replace(text.slice(0, start).replace(/ +$/, "").length, end) : text;
  return new Splicer(emptied).addLines(colon, line);
}

/** For anchors, merge keys and other rare layouts. Comments survive; spacing may not. */
function reprint(text: string, document: Document, key: string, value: string | undefined): string {
  if (!isMap(document.get("prompts"))) document.set("prompts", document.createNode({}));
  if (value === undefined) document.deleteIn(["prompts", key]);
  else document.setIn(["prompts", key], value);
  return document.toString({ lineWidth: 0 }).replaceAll("\n", lineEnding(text));
}

function dataOf(text: string): { rest: Json; prompts: Record<string, Json> } {
  const { value } = parseYaml({ name: MANIFEST_NAME, text }, { textExcept: [], secret: true });
  const { prompts, ...rest } = isJsonObject(value) ? value : {};
  return { rest, prompts: isJsonObject(prompts) ? prompts : {} };
}

/** Sets an entry, or removes it when `value` is undefined. */
export function editPrompt(text: string, key: string, value: string | undefined): string {
  const expected = dataOf(text);
  if (value === undefined) Reflect.deleteProperty(expected.prompts, key);
  else expected.prompts[key] = value;
  const [document = new Document()] = parseDocuments({ name: MANIFEST_NAME, text });
  for (const edit of [splice, reprint]) {
    try {
      const edited = edit(text, document, key, value);
      if (sameJson(dataOf(edited), expected)) return edited;
    } catch {
      // The next way may suit this layout.
    }
  }
  const message = `cannot edit \`${MANIFEST_NAME}\` without changing its other entries, which share an anchor`;
  throw new SufleurError(message, "edit the entry by hand, then run `sufleur install`");
}
