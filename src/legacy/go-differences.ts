// Where a prompt can render other text than it did in the Go CLI's module, which handed its
// templates to chevron in Python and to mustache.js in TypeScript.

import type { TagUse } from "../inputs/uses.js";
import type { LoadedPrompt } from "../prompt/load.js";
import type { PromptContent } from "../prompt/version.js";
import { hasInputDefault, optionsOf, type Shape } from "../schema/shape.js";
import { present } from "../support/collections.js";
import { type Json, sortedJson } from "../support/json.js";
import { locationAt } from "../support/location.js";
import { pathIn } from "../template/names.js";
import { isIndex } from "../template/resolve.js";
import { type Line, scan, type Tag } from "../template/scan.js";

export type Reason =
  | "escaping"
  | "blank lines"
  | "line ends"
  | "printed values"
  | "partials"
  | "sections"
  | "lookups"
  | "defaults"
  | "output schema"
  | "newer tags";

export interface GoModule {
  isPython: boolean;
  /** Whether the module that replaces it escapes HTML. */
  escapeHtml: boolean;
}

/** The first place where each reason applies, as `file:line`. */
type Differences = Map<Reason, string>;

function mayNeedEscaping(shape: Shape): boolean {
  if (shape.kind === "literal") return shape.values.some((value) => /[&<>"'/`=]/.test(`${value}`));
  return !["null", "boolean", "number"].includes(shape.kind);
}

/** Python prints `True` and `1.0`, and neither library prints a list or an object as JSON. */
function printsOtherwise(shape: Shape, isPython: boolean): boolean {
  if (shape.kind === "literal")
    return (
      isPython &&
      shape.values.some((value) => typeof value !== "string" && !Number.isInteger(value))
    );
  if (shape.kind === "number") return isPython && !shape.integer;
  return shape.kind === "boolean" ? isPython : shape.kind !== "string" && shape.kind !== "null";
}

function mayBeEmptyObject(shape: Shape): boolean {
  if (shape.kind === "object") return !shape.model.fields.some(({ required }) => required);
  return shape.kind === "map" || shape.kind === "any";
}

/** chevron skips a section on `{}`, and a list's items that are `0`, `""`, `False` or the like. */
function skipsInPython(shape: Shape, isInverted: boolean): boolean {
  if (shape.kind !== "array" && shape.kind !== "tuple") return mayBeEmptyObject(shape);
  const items = (shape.kind === "array" ? [shape.item] : shape.items).flatMap(optionsOf);
  const mayBeFalsy = (item: Shape): boolean =>
    item.kind === "literal"
      ? item.values.some((value) => !value)
      : item.kind !== "object" || mayBeEmptyObject(item);
  return !isInverted && items.some(mayBeFalsy);
}

/** The attributes of Python's `str`, `int` and `list` that an input may be named after. */
const PYTHON_ATTRIBUTES = new Set(
  (
    "append capitalize center clear copy count denominator encode extend find format imag index " +
    "insert join lower numerator partition pop real remove replace reverse sort split strip title " +
    "translate upper"
  ).split(" "),
);

/** chevron finds one inside a section over such a value, and mustache.js on any object. */
function findsBuiltIn({ step, scopes }: TagUse, isPython: boolean): boolean {
  const name = pathIn(step.name)?.first ?? "";
  if (!isPython) return name in Object.prototype;
  const isBuiltIn = ({ kind }: Shape): boolean => !["object", "map", "null"].includes(kind);
  return (
    PYTHON_ATTRIBUTES.has(name) &&
    scopes.some(({ value }) => optionsOf(value.shape).some(isBuiltIn))
  );
}

function isInInverted({ parent }: TagUse): boolean {
  return parent?.step.op === "section" && parent.step.inverted;
}

function looksUpOtherwise(reference: TagUse, isPython: boolean): boolean {
  const { step, scopes, readings, meant } = reference;
  // chevron opens a scope for an inverted section, and mustache.js none for `true`.
  if (step.name.kind === "item")
    return isPython ? isInInverted(reference) : scopes[0]?.kind === "flag";
  if (findsBuiltIn(reference, isPython)) return true;
  const rest = pathIn(step.name)?.rest ?? [];
  const isOfText = readings.some(({ missing = "" }) => missing === "length" || isIndex(missing));
  const isOfList =
    !meant?.value?.fields.length &&
    rest.some((key) => (isPython ? /^length$/ : /^-\d+$/).test(key));
  // Both libraries try a dotted name in each outer scope.
  const holders = readings.filter(({ trail: [first] }) => first?.fields.length);
  return isOfText || isOfList || (rest.length > 0 && holders.length > 1);
}

function reasonsOfValue(reference: TagUse, { isPython, escapeHtml }: GoModule): Reason[] {
  const { step, readings } = reference;
  const shapes = readings.flatMap(({ result }) => (result ? optionsOf(result.shape) : []));
  const reasons: Reason[] = [];
  if (step.op === "value") {
    // chevron escapes the same four characters as `escape: html`, and mustache.js four more.
    if (!step.raw && !(isPython && escapeHtml) && shapes.some(mayNeedEscaping))
      reasons.push("escaping");
    if (shapes.some((shape) => printsOtherwise(shape, isPython))) reasons.push("printed values");
  }
  if (step.op === "section" && isPython && shapes.some((one) => skipsInPython(one, step.inverted)))
    reasons.push("sections");
  if (looksUpOtherwise(reference, isPython)) reasons.push("lookups");
  const fields = readings.flatMap(({ trail }) => trail.flatMap((value) => value.fields));
  if (fields.some(hasInputDefault)) reasons.push("defaults");
  return reasons;
}

function isInterpolated({ sigil }: Tag): boolean {
  return sigil === "" || sigil === "&";
}

/** The three that the Go CLI has. */
function isAnnotation(tag: Tag): boolean {
  return isInterpolated(tag) && /^@(type|doc|optional)(\s|$)/.test(tag.content);
}

function tagsOf({ tokens }: Line): Tag[] {
  return tokens.filter((token) => typeof token !== "string");
}

/** To both libraries an annotation is a variable, so its line stays. */
function changesBlankLines(
  line: Line,
  { outputSchema }: PromptContent,
  isPython: boolean,
): boolean {
  const tags = tagsOf(line);
  // Where there is no schema, the Go CLI cut its tag out before either library saw the line.
  const seen = tags.filter(
    ({ sigil, content }) => outputSchema !== null || sigil + content !== "@outputSchema",
  );
  const others = seen.filter((tag) => !isAnnotation(tag));
  const hasText = line.tokens.some((token) => typeof token === "string" && token.trim() !== "");
  if (hasText || seen.length === 0 || others.some(isInterpolated)) return false;
  if (others.length < seen.length) return others.length <= 1;
  // To both, a no-break space or the like is as blank as a space.
  const hasOddSpace = line.tokens.some(
    (token) => typeof token === "string" && /[^ \t]/.test(token),
  );
  if (hasOddSpace || seen.length < tags.length) return true;
  // mustache.js drops a line of several tags too.
  if (others.length > 1) return !isPython;
  // chevron keeps the tabs before a lone tag, and the spaces after one that ends its file.
  const endsInSpaces = line.ending === "" && typeof line.tokens.at(-1) === "string";
  return isPython && (endsInSpaces || line.indent.includes("\t"));
}

/** The Go CLI sorted its keys, escaped its HTML, read it as a template, and knew no raw tag for it. */
function changesSchema({ sigil }: Tag, schema: Json): boolean {
  const text = JSON.stringify(schema);
  if (sigil === "&") return schema !== null;
  return text !== sortedJson(schema) || /[<>&\u2028\u2029]|\{\{/.test(text);
}

function isNewerTag(tag: Tag): boolean {
  const isDirective = tag.content.startsWith("@") && tag.content !== "@outputSchema";
  if (tag.sigil === "!" || isAnnotation(tag)) return false;
  return /[<$]/.test(tag.sigil) || (tag.sigil === ">" ? tag.content.startsWith("*") : isDirective);
}

function reasonsOfTag(tag: Tag, line: Line, content: PromptContent): Reason[] {
  const reasons: Reason[] = [];
  if (isNewerTag(tag)) reasons.push("newer tags");
  if (tag.content === "@outputSchema" && changesSchema(tag, content.outputSchema))
    reasons.push("output schema");
  const partial = tag.sigil === ">" && content.files.find(({ name }) => name === tag.content);
  const startsLine = line.indent === "" && line.tokens[0] === tag;
  if (partial && (partial.isEntrypoint || !startsLine)) reasons.push("partials");
  return reasons;
}

export function differencesFromGo(prompt: LoadedPrompt, module: GoModule): Differences {
  const { content, templates, program, entrypoints } = prompt;
  const textOf = (file: string): string => present(templates.get(file)).file.text;
  const differences: Differences = new Map();
  function note(reasons: readonly Reason[], file: string, offset: number): void {
    for (const reason of reasons.filter((one) => !differences.has(one)))
      differences.set(reason, `${file}:${locationAt(file, textOf(file), offset).start.line}`);
  }
  for (const tag of entrypoints.flatMap(({ uses }) => uses.tags))
    note(reasonsOfValue(tag, module), tag.step.file, tag.step.offset);
  for (const file of new Set(program.units.map((unit) => unit.file))) {
    const text = textOf(file);
    // The TypeScript module held templates in backticks, where JavaScript reads CRLF as LF.
    if (!module.isPython && text.includes("\r")) note(["line ends"], file, text.indexOf("\r"));
    for (const line of scan(text, () => undefined)) {
      const tags = tagsOf(line);
      if (tags[0] && changesBlankLines(line, content, module.isPython))
        note(["blank lines"], file, tags[0].offset);
      for (const tag of tags) note(reasonsOfTag(tag, line, content), file, tag.offset);
    }
    if (present(templates.get(file)).format > 1) note(["newer tags"], file, 0);
  }
  return differences;
}
