// Gives a place and a hint to each tag that the runtime finds blank.

import { type Scope, scopeAbove } from "../../runtime/typescript/rendering/scopes.js";
import { isObject } from "../../runtime/typescript/shared/json-values.js";
import { toText } from "../../runtime/typescript/shared/to-text.js";
import {
  blankOf,
  type CheckedTag,
  type MissedKey,
} from "../../runtime/typescript/validating/blank-tags.js";
import { checkedTag, optionalNames } from "../inputs/checked-tags.js";
import { isInferred } from "../legacy/earlier-inference.js";
import type { Entrypoint, LoadedPrompt } from "../prompt/load.js";
import { locationOfTag } from "../prompt/templates.js";
import { inputSchemaOf } from "../prompt/version.js";
import { getOrCreate, unique } from "../support/collections.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { nearest, suggest } from "../support/suggest.js";
import { levelsIn } from "../template/names.js";
import type { NameStep } from "../template/traverse.js";

function namesInSight(scope: Scope | undefined): string[] {
  return scope ? [...Object.keys(scope.fields ?? {}), ...namesInSight(scope.outer)] : [];
}

function missHint(step: NameStep, scope: Scope, { key, holder, holderName }: MissedKey): string {
  if (holderName !== undefined && !isObject(holder))
    return key === "length"
      ? "only a list has a `length`; pass the length of a text as an input of its own"
      : "correct the tag, or pass an object";
  const known =
    holder === undefined
      ? unique(namesInSight(scopeAbove(scope, levelsIn(step.name))))
      : Object.keys(isObject(holder) ? holder : {});
  const remedy = known.length > 0 ? suggest(key, known) : "pass it";
  const excuse = step.op === "dynamic" ? "a section around" : "`{{@optional}}` after";
  return `${remedy}${remedy.endsWith("?") ? " If" : "; if"} it may be left out, put ${excuse} the tag`;
}

export function missingFileHint(name: string, files: Iterable<string>): string {
  const likely = nearest(name.replace(/\.mustache$/, ""), files);
  return likely === undefined
    ? `correct the value, or add ${code(`files/${name}.mustache`)}, with only a \`{{! comment }}\` if it should render nothing`
    : `did you mean ${code(likely)}?`;
}

/** Gives the warning for a tag that rendered nothing in a scope, unless its author allowed for that. */
export function blankTagExplainer(
  { content, templates }: LoadedPrompt,
  { name, unit, uses }: Entrypoint,
): (step: NameStep, scope: Scope) => Diagnostic | undefined {
  const mayLack = optionalNames(uses, () => isInferred(inputSchemaOf(content, name), unit));
  const tags = new Map<NameStep, CheckedTag>();
  return (step, scope) => {
    const tag = getOrCreate(tags, step, () => checkedTag(step, mayLack));
    const blank = blankOf(tag, scope, toText, code);
    if (!blank) return undefined;
    const hint = blank.miss
      ? missHint(step, scope, blank.miss)
      : missingFileHint(blank.file ?? "", Object.keys(tag.files ?? {}));
    return warning("empty-tag", blank.message, hint, locationOfTag(templates, step));
  };
}
