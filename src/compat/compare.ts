// Judges the change between two versions by their interfaces, as a caller in each language has them.

import { describeAlone } from "../interface/describe.js";
import type { PromptInterface, ToolInterface } from "../interface/prompt-interface.js";
import { LANGUAGES } from "../prompt/language.js";
import { type LoadedPrompt, loadPrompt } from "../prompt/load.js";
import type { PromptContent, PromptVersion } from "../prompt/version.js";
import { code, orFailure, SufleurError } from "../support/errors.js";
import { entrypointFindings } from "./entrypoints.js";
import { metadataFindings } from "./metadata.js";
import { pairwise } from "./pairwise.js";
import { BUMPS, type ContractChange, finding, type RuleName } from "./rules.js";
import { differences, outputRule, type Side, typeFindings } from "./type-rules.js";

function outputFindings(
  { output: old }: PromptInterface,
  { output: next }: PromptInterface,
): ContractChange[] {
  if (!old && !next) return [];
  if (!old || !next)
    return [finding(old ? "output-schema-removed" : "output-schema-added", "the output")];
  return typeFindings(
    { type: old, schema: old.contract.original },
    { type: next, schema: next.contract.original },
    outputRule,
    (path) => (path ? `output field ${code(path)}` : "the output"),
  );
}

/** A caller both implements a tool and may call it, so any change to its types is major. */
function toolChanges(old: ToolInterface, next: ToolInterface, subject: string): ContractChange[] {
  if (old.tool.ref !== next.tool.ref) return [finding("tool-replaced", subject)];
  if (old.name !== next.name)
    return [finding("name-changed", subject, `${code(old.name)} is now ${code(next.name)}`)];
  const differs = (sideOf: (tool: ToolInterface) => Side): boolean =>
    differences(sideOf(old), sideOf(next)).some(({ kind }) => kind !== "default-changed");
  const findings = [];
  if (differs(({ input }) => ({ type: input, schema: input.contract.original })))
    findings.push(finding("tool-arguments-changed", subject));
  if (differs(({ result, tool }) => ({ type: result, schema: tool.outputSchema })))
    findings.push(finding("tool-result-changed", subject));
  return findings;
}

function toolFindings(before: PromptInterface, after: PromptInterface): ContractChange[] {
  const written = ({ content }: PromptInterface, alias: string): string =>
    JSON.stringify(content.tools.find((tool) => tool.alias === alias));
  return pairwise(
    before.pins,
    after.pins,
    ({ alias }) => alias,
    (alias, old, next) => {
      const subject = `tool ${code(alias)}`;
      if (!old || !next) return [finding(old ? "tool-removed" : "tool-added", subject)];
      const findings = toolChanges(old.tool, next.tool, subject);
      const isReworded = findings.length === 0 && written(before, alias) !== written(after, alias);
      return isReworded ? [finding("description-changed", subject)] : findings;
    },
  );
}

function wordingFindings(before: PromptVersion, after: PromptVersion): ContractChange[] {
  const findings = pairwise(
    before.content.files,
    after.content.files,
    ({ name }) => name,
    (name, old, next) =>
      old?.content === next?.content
        ? []
        : [finding("wording-changed", `the text of file ${code(name)}`)],
  );
  if (before.description !== after.description)
    findings.push(finding("description-changed", "the prompt"));
  return findings;
}

/** Every change, the gravest first. Findings spell generated names as they are under `key`. */
export function compareVersions(
  before: LoadedPrompt,
  after: LoadedPrompt,
  key = `@workspace/${after.content.name}`,
): ContractChange[] {
  const [old, next] = [
    { ...before, key },
    { ...after, key },
  ];
  const findings = LANGUAGES.flatMap((language) => {
    const [was, is] = [describeAlone(old, language), describeAlone(next, language)];
    return [entrypointFindings, outputFindings, toolFindings, metadataFindings].flatMap((judge) =>
      judge(was, is),
    );
  });
  const distinct = new Map(
    [...findings, ...wordingFindings(before, after)].map((one) => [one.message, one]),
  );
  return Array.from(distinct.values()).sort(
    (a, b) => BUMPS.indexOf(b.bump) - BUMPS.indexOf(a.bump),
  );
}

/** The patches that change what a call does, with no change to its inputs or the wording. */
const NOTABLE_PATCHES: readonly RuleName[] = ["model-config-changed", "input-default-changed"];

/** What whoever updates should hear of. Undefined where a version does not load. */
export function notableChanges(
  key: string,
  before: PromptContent,
  after: PromptContent,
): ContractChange[] | undefined {
  const changes = orFailure(() =>
    compareVersions(loadPrompt(key, { content: before }), loadPrompt(key, { content: after }), key),
  );
  if (changes instanceof SufleurError) return undefined;
  return changes.filter(({ bump, rule }) => bump !== "patch" || NOTABLE_PATCHES.includes(rule));
}
