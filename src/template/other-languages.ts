// What people write who know Handlebars or Jinja, and how it is spelt here.

import { type Diagnostic, error, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { levelsIn, likelyTransform, pathIn, TRANSFORMS } from "./names.js";
import type { Report } from "./scan.js";
import { childrenOf, locationOfSpan, type Node, type Template } from "./tree.js";

/** The start of a tag shows its language, and the patterns are slow on much more. */
const MAX_TAG_LENGTH = 500;

const MAX_FINDINGS = 200;

const LITERAL_BRACES =
  "for literal braces, set other delimiters around them: `{{=<% %>=}}…<%={{ }}=%>`";

/** For what no author means as it is. */
function certain(message: string, hint: string): Diagnostic {
  return error("other-language", message, hint);
}

function possible(message: string, hint: string): Diagnostic {
  return warning("other-language", message, hint);
}

function simpleName(text: string | undefined): string {
  return text !== undefined && /^[\w./@-]+$/.test(text) ? text : "x";
}

/** Our spelling of `{{#if x}}` and its kin. */
export function blockHelperHint(content: string): string | undefined {
  const [, helper, argument] = /^(if|unless|each|with)\s+(.+)/s.exec(content) ?? [];
  const name = simpleName(argument?.replace(/\s+as\s+\|.*/s, ""));
  if (helper ? argument?.startsWith("(") : /^\w+\s+(["']|\S+\s+["'\d]|\w+=)/.test(content))
    return "tags hold no expressions: work it out before the call, and write `{{#name}}…{{/name}}`";
  if (helper === "if")
    return `write ${code(`{{#present(${name})}}…{{@else}}…{{/present(${name})}}`)}, or ${code(`{{#${name}}}…{{/${name}}}`)} for a flag`;
  if (helper === "unless") return `write ${code(`{{^${name}}}…{{/${name}}}`)}`;
  const type = helper === "each" ? "array" : "object";
  return helper && `write ${code(`{{#${name}}}{{@type ${type}}}…{{/${name}}}`)}`;
}

function filterHint(text: string): string {
  const [subject, ...filters] = text.split("|").map((part) => part.trim());
  let [name, after] = [simpleName(subject), ""];
  for (const filter of filters) {
    const [, word = "", argument = ""] = /^(\w*)\s*[(:]?\s*(.*?)\)?$/s.exec(filter) ?? [];
    const transform = likelyTransform(word);
    if (word === "default" || word === "d")
      after = `{{@default ${argument.replace(/^'(.*)'$/s, '"$1"')}}}`;
    else if (word === "join") {
      const gap = argument.replace(/^(['"])(.*)\1$/s, "$2");
      return `write ${code(`{{#${name}}}{{.}}{{^@last}}${gap}{{/@last}}{{/${name}}}`)}`;
    } else if (transform) name = `${transform}(${name})`;
    else if (word !== "safe")
      return `do it before the call, or in a section with \`{{@type function}}\`; the transforms are ${TRANSFORMS.map(code).join(", ")}`;
  }
  return `write ${code(`{{${name}}}${after}`)}`;
}

function helperAdvice(text: string): Diagnostic | undefined {
  const [, helper = "", argument = ""] = /^(\w+)\s+(.+)/s.exec(text) ?? [];
  const instead = (spelling: string): Diagnostic =>
    certain(`${code(helper)} is a helper of another template language`, `write ${code(spelling)}`);
  if (helper === "role" && /^["']|^(system|user|assistant|model)$/.test(argument))
    return instead(`{{@role ${argument.replace(/["']/g, "").replace("model", "assistant")}}}`);
  if (helper === "media" && argument.includes("="))
    return instead(`{{@media ${simpleName(/url=(\S+)/.exec(argument)?.[1])}}}`);
  if (helper === "json") return instead(`{{json(${simpleName(argument.split(/\s/)[0])})}}`);
  // `first name` and `last name` may well be names.
  if (
    /^(trim|uppercase|lowercase|reversed|sorted|entries)$/.test(helper) &&
    /^\(?[\w.]+\)?$/.test(argument)
  )
    return instead(`{{${helper}(${argument.replace(/[()]/g, "")})}}`);
  return undefined;
}

const SPACED_EXPRESSION =
  /(^|[\s=])("[^"]*"|'[^']*')(\s|$)|\s([-+*/%~<>?]|[=!<>]=|&&|\|\|)\s|\s\w+=|\.\w+\(.*\)|\sif\s.*\selse\s|\n/s;

/** An operator between operands, a slice or a format. `ready?`, `c++` and `R&D` are names. */
const TIGHT_EXPRESSION = /\w[*+~%<>=!]+\w|\w\[.*\]|\?[.?]\w|^!|&&|\|\||:[.,]\d*[a-z%]?$|\w\/\d+$/;

/** `up` holds the `../` before the name. */
function tagAdvice(text: string, up: string, isInSection: boolean): Diagnostic | undefined {
  const shown = code(text.replace(/\s+/g, " "));
  const taken = `${shown} is taken for the name of an input`;
  if (/^(else(\s+if\s|$)|elif\b)/.test(text)) {
    const hint =
      text === "else" ? "write `{{@else}}`" : "write `{{@else}}`, with another section inside it";
    return (isInSection || text !== "else" ? certain : possible)(taken, hint);
  }
  if (/^this\b(?![ -])/.test(text))
    return possible(taken, `write ${code(`{{${up}${text.replace(/^this[./]?/, "") || "."}}}`)}`);
  if (/^\[[\w -]+\]$/.test(text))
    return certain(
      taken,
      `write ${code(`{{${up}${text.slice(1, -1)}}}`)}, and declare it in an input schema`,
    );
  if (/^\{\/?raw$/.test(text)) return certain("there are no raw blocks", LITERAL_BRACES);
  if (/^(["'][^]*["']\s*:|[\w$-]+\s*:\s|[\w$-]+:["'\d[{]|\.\.\.\w|[\w$]+\s*,|[{[])/.test(text))
    return certain(`${taken}, but it looks like JSON or JSX`, LITERAL_BRACES);
  if (/^~|~$|^-|-$/.test(text))
    return certain(
      taken,
      "remove the `~` or `-`; a line with only a section tag leaves no blank line",
    );
  if (/^[^|]+\|\s*\w/.test(text))
    return certain(`${taken}, since there are no filters`, filterHint(text));
  const helper = helperAdvice(text);
  if (helper) return helper;
  if (/^[\w.]+\[(-?\d+|"\w+"|'\w+')\][\w.[\]"']*$/.test(text))
    return certain(
      taken,
      `write ${code(`{{${up}${text.replace(/\.?\[["']?(-?\w+)["']?\]/g, ".$1")}}}`)}`,
    );
  if (/^(for)?loop\.(index0?|first|last)$/.test(text))
    return possible(taken, "write `{{@number}}`, `{{@index}}`, `{{#@first}}` or `{{#@last}}`");
  if (/^\.\w/.test(text)) return certain(taken, `write ${code(`{{${text.slice(1)}}}`)}`);
  if (SPACED_EXPRESSION.test(text) || TIGHT_EXPRESSION.test(text))
    return certain(
      `${taken}, since tags hold no expressions`,
      `pass the result as an input; ${LITERAL_BRACES}`,
    );
  if (text.split("(").length !== text.split(")").length)
    return certain(
      `${taken}, since its brackets do not match`,
      "a transform is written as `{{trim(name)}}`",
    );
  if (/\s/.test(text))
    return possible(
      `${taken}, spaces and all`,
      "a transform is written as `{{trim(name)}}`; if the name is right, declare it in an input schema",
    );
  return undefined;
}

function statementHint(statement: string): string {
  const [, negation, tested] = /^(?:el)?if\s+(not\s+)?(.*)/s.exec(statement) ?? [];
  const [, listed] = /^for\s.*\sin\s+(.*)/s.exec(statement) ?? [];
  const [, included] = /^(?:include|extends)\s+["']([^"'.]+)/.exec(statement) ?? [];
  if (tested) return blockHelperHint(`${negation ? "unless" : "if"} ${tested}`) ?? "";
  if (listed) return blockHelperHint(`each ${listed}`) ?? "";
  if (included)
    return `write ${code(`{{${statement.startsWith("include") ? ">" : "<"}${included}}}`)}`;
  if (statement === "else") return "write `{{@else}}`";
  return statement === "raw"
    ? LITERAL_BRACES
    : "use sections, partials and transforms, or do it before the call";
}

function checkText(written: string, report: Report): void {
  // Comments and annotations are sent nowhere. Spaces keep the offsets.
  const text = written.replace(/\{\{\s*(!|@doc\s).{0,2000}?\}\}/gs, (tag) =>
    " ".repeat(tag.length),
  );
  const add = (offset: number, length: number, what: string, hint: string): void => {
    report(possible(`${what} is sent to the model as it is`, hint), {
      offset,
      end: offset + length,
    });
  };
  if (/^---[ \t]*\n(?:#.*\n|\n)*[\w-]+:/.test(text) && /\n---[ \t]*$/m.test(text))
    add(
      0,
      3,
      "this front matter",
      "move it to `prompt.yaml`, `model-config.yaml` and the schema files",
    );
  for (const { 0: whole, 1: inside = "", index } of text.matchAll(
    /\{%[-+]?([^%]{1,500}?)[-+]?%\}/g,
  )) {
    const statement = inside.trim();
    if (/^(?!end)[a-z]/.test(statement))
      add(index, whole.length, code(whole), statementHint(statement));
  }
  for (const { 0: whole, index } of text.matchAll(/(?<!\{)\{#-?\s[^#{}]{1,500}#\}/g))
    add(index, whole.length, code(whole), "a comment is written as `{{! … }}`");
  for (const { 0: whole, 1: comment = "", index } of written.matchAll(
    /\{\{!--(.{0,2000}?)--\}\}/gs,
  )) {
    if (comment.includes("}}"))
      add(
        index,
        whole.length,
        "the end of this comment",
        "a comment ends at the first `}}`, so take the tags out of it",
      );
  }
  // In a Windows path, the backslash follows a name.
  for (const { index } of text.matchAll(/(?<![^\s"'`(])\\\{\{/g))
    add(index, 1, "this backslash escapes nothing, and", LITERAL_BRACES);
  const label = text.includes("@role") ? -1 : text.search(/^(# *)?system:[ \t]*$/im);
  if (label >= 0)
    add(
      label,
      "system:".length,
      "`system:`",
      "start each message with a tag, such as `{{@role system}}`",
    );
}

function checkTags(
  text: string,
  nodes: readonly Node[],
  isDeclared: (name: string) => boolean,
  report: Report,
  isInSection = false,
): void {
  for (const node of nodes) {
    const path = "annotations" in node && pathIn(node.name);
    if (path && !isDeclared(path.first)) {
      const name = [path.first, ...path.rest].join(".").slice(0, MAX_TAG_LENGTH);
      const helperHint = node.kind === "section" ? blockHelperHint(name) : undefined;
      // The parser has reported a block helper already, unless its closing tag repeats it whole.
      const advice = helperHint
        ? text.includes(`/${name}`) && certain(`${code(name)} is Handlebars`, helperHint)
        : tagAdvice(name, "../".repeat(levelsIn(node.name)), isInSection);
      if (advice) report(advice, node);
    }
    checkTags(text, childrenOf(node), isDeclared, report, isInSection || node.kind === "section");
  }
}

/** A name that `isDeclared` is meant as it is, however odd. */
export function checkOtherLanguages(
  { file, nodes }: Template,
  isDeclared: (name: string) => boolean,
): Diagnostic[] {
  const found: Diagnostic[] = [];
  const report: Report = (finding, span) => {
    if (found.length < MAX_FINDINGS)
      found.push({ ...finding, location: locationOfSpan(file, span) });
  };
  checkText(file.text, report);
  checkTags(file.text, nodes, isDeclared, report);
  return found;
}
