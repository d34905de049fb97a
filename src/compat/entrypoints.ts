// What a caller gives to `render`, and gets back.

import type { EntrypointInterface, PromptInterface } from "../interface/prompt-interface.js";
import { inputSchemaOf } from "../prompt/version.js";
import { code } from "../support/errors.js";
import { choiceFindings } from "./choices.js";
import { messageFindings } from "./messages.js";
import { openReadFindings } from "./open-reads.js";
import { outerInputFindings } from "./outer-inputs.js";
import { pairwise } from "./pairwise.js";
import { replacedReadFindings } from "./replaced-reads.js";
import { type ContractChange, finding, type RuleName } from "./rules.js";
import type { Difference } from "./type-diff.js";
import { inputRule, type Side, typeFindings } from "./type-rules.js";

function sideOf({ content }: PromptInterface, { name, input }: EntrypointInterface): Side {
  return { type: input, schema: inputSchemaOf(content, name) };
}

/** With no input to give, its type is a dictionary, and a first input is like any other. */
function takesNothing({ uses }: EntrypointInterface): boolean {
  return uses.shape.kind === "map" && uses.tags.length === 0;
}

export function entrypointFindings(
  before: PromptInterface,
  after: PromptInterface,
): ContractChange[] {
  function judge(old: EntrypointInterface, next: EntrypointInterface): ContractChange[] {
    const subject = (path: string): string =>
      `${path ? `input ${code(path)}` : "the input"} of entrypoint ${code(old.name)}`;
    const ruleFor = (difference: Difference): RuleName | undefined => {
      const isWhole = difference.kind === "container-changed" && difference.path === "";
      return isWhole && (takesNothing(old) || takesNothing(next))
        ? undefined
        : inputRule(difference);
    };
    const hasLostShortName = old.shortName !== undefined && next.shortName === undefined;
    return [
      ...typeFindings(sideOf(before, old), sideOf(after, next), ruleFor, subject),
      ...(hasLostShortName
        ? [finding("name-removed", subject(""), code(old.shortName ?? ""))]
        : []),
      ...openReadFindings(old, next, subject),
      ...replacedReadFindings(old, next, subject),
      ...outerInputFindings(old, next, subject),
      ...choiceFindings(old, next, subject),
      ...messageFindings(old, next),
    ];
  }

  return pairwise(
    before.entrypoints,
    after.entrypoints,
    ({ name }) => name,
    (name, old, next) =>
      old && next
        ? judge(old, next)
        : [finding(old ? "entrypoint-removed" : "entrypoint-added", `entrypoint ${code(name)}`)],
  );
}
