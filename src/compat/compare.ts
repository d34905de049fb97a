// Judges the change between two versions from the caller's side.

import { compileFiles, parseFiles } from "../prompt/templates.js";
import type { PromptContent, PromptVersion } from "../prompt/version.js";
import { unique } from "../support/collections.js";
import { code } from "../support/errors.js";
import { type Json, jsonType, sameJson } from "../support/json.js";
import { BUMPS, finding, type Finding, type RuleName } from "./rules.js";
import { type DifferenceKind, diffSchemas } from "./schema-diff.js";

/** What each difference means for an input, and for an output. */
const MEANINGS: Record<DifferenceKind, [input: RuleName, output: RuleName]> = {
  narrowed: ["input-narrowed", "output-narrowed"],
  widened: ["input-widened", "output-widened"],
  "type-narrowed": ["input-narrowed", "output-field-retyped"],
  "type-widened": ["input-widened", "output-field-retyped"],
  "enum-widened": ["input-widened", "output-enum-widened"],
  "required-added": ["required-input-added", "output-field-added"],
  "optional-added": ["optional-input-added", "output-field-added"],
  removed: ["input-removed", "output-field-removed"],
  "made-required": ["input-made-required", "output-narrowed"],
  "made-optional": ["input-widened", "output-field-made-optional"],
  "default-removed": ["description-changed", "output-field-made-optional"],
  "default-changed": ["description-changed", "output-default-changed"],
  unclassified: ["unclassified-change", "unclassified-change"],
};

const ANY_MAPPING = { type: "object" };

/** Compares two lists by key: `judge` gets what each side has under it. */
function pairwise<Item>(
  before: Iterable<[string, Item]>,
  after: Iterable<[string, Item]>,
  judge: (name: string, old: Item | undefined, next: Item | undefined) => Finding[],
): Finding[] {
  const [old, next] = [new Map(before), new Map(after)];
  return unique([...old.keys(), ...next.keys()]).flatMap((key) =>
    judge(code(key), old.get(key), next.get(key)),
  );
}

function schemaFindings(
  before: Json,
  after: Json,
  side: 0 | 1,
  subject: (path: string) => string,
): Finding[] {
  const findings = diffSchemas(before, after).map(({ kind, path }) =>
    finding(MEANINGS[kind][side], subject(path)),
  );
  const isReworded = findings.length === 0 && JSON.stringify(before) !== JSON.stringify(after);
  return isReworded ? [finding("description-changed", subject(""))] : findings;
}

function entrypointsOf({ files }: PromptContent): [string, { schema: Json; chat: boolean }][] {
  const entrypoints = files.filter(({ isEntrypoint }) => isEntrypoint);
  const program = compileFiles(
    parseFiles(files),
    entrypoints.map(({ name }) => name),
    null,
  );
  return entrypoints.map(({ name, inputSchema }) => [
    name,
    { schema: inputSchema ?? ANY_MAPPING, chat: program.entrypoints.get(name)?.chat ?? false },
  ]);
}

function entrypointFindings(before: PromptContent, after: PromptContent): Finding[] {
  return pairwise(entrypointsOf(before), entrypointsOf(after), (name, old, next) => {
    const subject = `entrypoint ${name}`;
    if (!old || !next) return [finding(old ? "entrypoint-removed" : "entrypoint-added", subject)];
    const inputs = schemaFindings(
      old.schema,
      next.schema,
      0,
      (path) => `${path ? `input ${code(path)}` : "the input"} of ${subject}`,
    );
    return old.chat === next.chat
      ? inputs
      : [...inputs, finding(old.chat ? "messages-removed" : "messages-added", subject)];
  });
}

function outputFindings(before: Json, after: Json): Finding[] {
  if (before === null && after === null) return [];
  if (before === null || after === null)
    return [
      finding(after === null ? "output-schema-removed" : "output-schema-added", "the output"),
    ];
  return schemaFindings(before, after, 1, (path) =>
    path ? `output field ${code(path)}` : "the output",
  );
}

function toolFindings(before: PromptContent, after: PromptContent): Finding[] {
  const [oldTools = [], newTools = []] = [before, after].map(({ tools }) =>
    tools.map((tool): [string, typeof tool] => [tool.alias, tool]),
  );
  return pairwise(oldTools, newTools, (name, old, next) => {
    const subject = `tool ${name}`;
    if (!old || !next) return [finding(old ? "tool-removed" : "tool-added", subject)];
    const rules: RuleName[] = [];
    if (old.ref !== next.ref) rules.push("tool-replaced");
    if (diffSchemas(old.inputSchema ?? ANY_MAPPING, next.inputSchema ?? ANY_MAPPING).length > 0)
      rules.push("tool-arguments-changed");
    if (diffSchemas(old.outputSchema ?? true, next.outputSchema ?? true).length > 0)
      rules.push("tool-result-changed");
    if (rules.length === 0 && JSON.stringify(old) !== JSON.stringify(next))
      rules.push("description-changed");
    return rules.map((rule) => finding(rule, subject));
  });
}

/** Metadata is typed in generated code, so its keys are part of the contract. */
function metadataFindings(before: PromptContent, after: PromptContent): Finding[] {
  const entriesOf = ({ metadata, modelConfig }: PromptContent): [string, Json][] =>
    Object.entries(modelConfig ? { ...metadata, modelConfig: {} } : metadata);
  return pairwise(entriesOf(before), entriesOf(after), (name, old, next) => {
    const subject = `metadata key ${name}`;
    if (old === undefined || next === undefined)
      return [finding(next === undefined ? "metadata-key-removed" : "metadata-key-added", subject)];
    if (jsonType(old) !== jsonType(next)) return [finding("metadata-key-retyped", subject)];
    return sameJson(old, next) ? [] : [finding("metadata-value-changed", subject)];
  });
}

function wordingFindings(before: PromptVersion, after: PromptVersion): Finding[] {
  const [oldFiles = [], newFiles = []] = [before, after].map(({ content }) =>
    content.files.map(({ name, content: text }): [string, string] => [name, text]),
  );
  const findings = pairwise(oldFiles, newFiles, (name, old, next) =>
    old === next ? [] : [finding("wording-changed", `the text of file ${name}`)],
  );
  const [oldConfig, newConfig] = [before.content.modelConfig, after.content.modelConfig];
  if (oldConfig && newConfig && !sameJson({ ...oldConfig }, { ...newConfig }))
    findings.push(finding("model-config-changed", "the model or its parameters"));
  if (before.description !== after.description)
    findings.push(finding("description-changed", "the prompt"));
  return findings;
}

/** Every change, the gravest first. */
export function compareVersions(before: PromptVersion, after: PromptVersion): Finding[] {
  const findings = [
    ...entrypointFindings(before.content, after.content),
    ...outputFindings(before.content.outputSchema, after.content.outputSchema),
    ...toolFindings(before.content, after.content),
    ...metadataFindings(before.content, after.content),
    ...wordingFindings(before, after),
  ];
  const distinct = new Map(findings.map((one) => [one.message, one]));
  return Array.from(distinct.values()).sort(
    (a, b) => BUMPS.indexOf(b.bump) - BUMPS.indexOf(a.bump),
  );
}
