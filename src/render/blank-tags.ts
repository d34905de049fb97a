// Explains the tags that found nothing in the values that someone gave, where no type could tell.

import { find, member, type Scope, scopeAbove } from "../../runtime/typescript/rendering/scopes.js";
import { isList, isObject } from "../../runtime/typescript/shared/json-values.js";
import { toText } from "../../runtime/typescript/shared/to-text.js";
import { isInferred } from "../legacy/earlier-inference.js";
import type { Entrypoint, LoadedPrompt } from "../prompt/load.js";
import { locationOfTag } from "../prompt/templates.js";
import { inputSchemaOf } from "../prompt/version.js";
import { hasInputDefault, modelsInOrder } from "../schema/shape.js";
import { unique } from "../support/collections.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { nearest, suggest } from "../support/suggest.js";
import { valueOf } from "../template/interpret.js";
import { lastKeyOf, type Name, nameText } from "../template/names.js";
import { isIndex } from "../template/resolve.js";
import type { NameStep } from "../template/traverse.js";

/** The key at which a lookup ended. */
interface Miss {
  key: string;
  /** The names that it could have found there. */
  known: string[];
  /** What stands before the dot, if the key comes after one. */
  holder?: { name: string; value: unknown };
}

function namesInSight(scope: Scope | undefined): string[] {
  return scope ? [...Object.keys(scope.fields ?? {}), ...namesInSight(scope.outer)] : [];
}

function missAfterDot(
  step: NameStep,
  scope: Scope,
  name: Extract<Name, { rest: string[] }>,
): Miss | undefined {
  let value = valueOf(step, scope, { ...name, rest: [] });
  for (const [index, key] of name.rest.entries()) {
    if (value === undefined || value === null) return undefined;
    const next = member(value, key);
    // A list may be short.
    if (next === undefined && !(isList(value) && isIndex(key))) {
      const holder = { name: nameText({ ...name, rest: name.rest.slice(0, index) }), value };
      return { key, known: isObject(value) ? Object.keys(value) : [], holder };
    }
    value = next;
  }
  return undefined;
}

function missOf(step: NameStep, scope: Scope, name: Name): Miss | undefined {
  if (name.kind === "outer") return missOf(step, scopeAbove(scope, name.levels), name.name);
  if (name.kind === "call")
    return missOf(step, scope, name.name) ?? missAfterDot(step, scope, name);
  if (name.kind !== "path") return undefined;
  if (name.isOwn && member(scope.item, name.first) === undefined)
    return isList(scope.item) && isIndex(name.first)
      ? undefined
      : { key: name.first, known: Object.keys(scope.fields ?? {}) };
  return !name.isOwn && find(scope, name.first) === undefined
    ? { key: name.first, known: unique(namesInSight(scope)) }
    : missAfterDot(step, scope, name);
}

/** The names that the author lets be absent. Inference makes others optional only out of doubt. */
function optionalNames(
  { content }: LoadedPrompt,
  { name, unit, input, uses }: Entrypoint,
): Set<string | undefined> {
  const isSupplied = !isInferred(inputSchemaOf(content, name), unit);
  const fields = modelsInOrder(input)
    .flatMap((model) => model.fields)
    .filter((field) => hasInputDefault(field) || (isSupplied && !field.required));
  const tags = uses.tags.filter(({ isTested, isExcused }) => isTested || isExcused);
  return new Set([
    ...fields.map(({ key }) => key),
    ...tags.map(({ step }) => lastKeyOf(step.name)),
  ]);
}

function explained(step: NameStep, { key, known, holder }: Miss): [message: string, hint: string] {
  const tag = code(nameText(step.name));
  const effect = `${tag} ${step.op === "section" ? "counted as false" : "printed nothing"}`;
  if (holder && !isObject(holder.value)) {
    const kind = isList(holder.value) ? "list" : typeof holder.value;
    return [
      `${effect}, since ${code(holder.name)} is a ${kind}, which has no ${code(key)}`,
      key === "length"
        ? "only a list has a `length`; pass the length of a text as an input of its own"
        : "correct the tag, or pass an object",
    ];
  }
  const lack = holder ? `${code(holder.name)} has no ${code(key)}` : `no ${code(key)} was found`;
  const remedy = known.length > 0 ? suggest(key, known) : "pass it";
  const excuse = step.op === "dynamic" ? "a section around" : "`{{@optional}}` after";
  return [
    `${effect}, since ${lack}`,
    `${remedy}${remedy.endsWith("?") ? " If" : "; if"} it may be left out, put ${excuse} the tag`,
  ];
}

export function missingFileHint(name: string, files: Iterable<string>): string {
  const likely = nearest(name.replace(/\.mustache$/, ""), files);
  return likely === undefined
    ? `correct the value, or add ${code(`files/${name}.mustache`)}, with only a \`{{! comment }}\` if it should render nothing`
    : `did you mean ${code(likely)}?`;
}

/** An empty or false value asks for no file. */
function unknownFile(step: NameStep, scope: Scope): [message: string, hint: string] | undefined {
  if (step.op !== "dynamic") return undefined;
  const value = valueOf(step, scope);
  const name = value === false ? "" : toText(value);
  if (name === "") return undefined;
  return [
    `${code(`{{>*${nameText(step.name)}}}`)} included nothing, since no file is named ${code(name)}`,
    missingFileHint(name, step.choices.keys()),
  ];
}

/** Gives the warning for a tag that rendered nothing in a scope, unless its author allowed for that. */
export function blankTagExplainer(
  prompt: LoadedPrompt,
  entrypoint: Entrypoint,
): (step: NameStep, scope: Scope) => Diagnostic | undefined {
  let optional: Set<string | undefined> | undefined;
  function isExpected(step: NameStep, { key, holder }: Miss): boolean {
    if (key === "length" && typeof holder?.value === "string") return false;
    if (step.op === "section") return true;
    const names = (optional ??= optionalNames(prompt, entrypoint));
    return names.has(key) || names.has(lastKeyOf(step.name));
  }
  return (step, scope) => {
    const miss = missOf(step, scope, step.name);
    const finding =
      miss && !isExpected(step, miss) ? explained(step, miss) : unknownFile(step, scope);
    return finding && warning("empty-tag", ...finding, locationOfTag(prompt.templates, step));
  };
}
