// Metadata and model config. TypeScript types both at every depth, so each key is a promise.

import { metadataKind } from "../interface/metadata.js";
import type { PromptInterface } from "../interface/prompt-interface.js";
import type { ModelConfig } from "../prompt/version.js";
import { unique } from "../support/collections.js";
import { code } from "../support/errors.js";
import { isJsonObject, type Json, jsonType, own, sameJson } from "../support/json.js";
import { pairwise } from "./pairwise.js";
import { type ContractChange, finding } from "./rules.js";

type Change = [kind: "removed" | "retyped" | "added", path: string];

/** Each side has every value at this path: one, or one for each item of the lists above it. */
function structuralChanges(before: Json[], after: Json[], path: string): Change[] {
  const [oldTypes, newTypes] = [before, after].map((all) => unique(all.map(jsonType)).sort());
  if (oldTypes?.join() !== newTypes?.join()) return [["retyped", path]];
  const [oldObjects, newObjects] = [before.filter(isJsonObject), after.filter(isJsonObject)];
  const keys = unique([...oldObjects, ...newObjects].flatMap((object) => Object.keys(object)));
  const changes = keys.flatMap((key): Change[] => {
    const inner = path ? `${path}.${key}` : key;
    const [was = [], is = []] = [oldObjects, newObjects].map((objects) =>
      objects.map((object) => own(object, key)).filter((value) => value !== undefined),
    );
    if (was.length === 0) return [["added", inner]];
    const isLost =
      is.length === 0 || (was.length === oldObjects.length && is.length < newObjects.length);
    return isLost ? [["removed", inner]] : structuralChanges(was, is, inner);
  });
  const [oldItems = [], newItems = []] = [before, after].map((values) =>
    values.flatMap((value) => (Array.isArray(value) ? value : [])),
  );
  // An empty list had no items for a caller to rely on.
  if (oldItems.length === 0) return changes;
  return [...changes, ...structuralChanges(oldItems, newItems, `${path}[]`)];
}

function modelFindings(before: ModelConfig, after: ModelConfig): ContractChange[] {
  const step = (old: string, next: string): string => `${code(old)} is now ${code(next)}`;
  const findings = structuralChanges([before.parameters], [after.parameters], "").map(
    ([kind, path]) =>
      finding(`model-parameter-${kind}`, path ? `model parameter ${code(path)}` : "`parameters`"),
  );
  if (findings.length === 0 && !sameJson(before.parameters, after.parameters))
    findings.push(finding("model-config-changed", "the model's parameters"));
  if (before.provider !== after.provider)
    findings.push(
      finding("provider-changed", "the provider", step(before.provider, after.provider)),
    );
  // `request` needs one.
  if (before.model && !after.model) findings.push(finding("model-parameter-removed", "the model"));
  else if (before.model !== after.model)
    findings.push(finding("model-config-changed", "the model", step(before.model, after.model)));
  return findings;
}

function valueFindings(key: string, old: Json, next: Json): ContractChange[] {
  const isFilled = Array.isArray(old) && old.length === 0 && Array.isArray(next);
  const changes: Change[] =
    metadataKind(old) === metadataKind(next) || isFilled
      ? structuralChanges([old], [next], key)
      : [["retyped", key]];
  if (changes.length === 0 && !sameJson(old, next))
    return [finding("metadata-value-changed", `metadata key ${code(key)}`)];
  return changes.map(([kind, path]) =>
    finding(`metadata-key-${kind}`, `metadata key ${code(path)}`),
  );
}

export function metadataFindings(
  before: PromptInterface,
  after: PromptInterface,
): ContractChange[] {
  const [oldConfig, newConfig] = [before.content.modelConfig, after.content.modelConfig];
  return pairwise(
    before.metadata,
    after.metadata,
    ([key]) => key,
    (key, old, next) => {
      const subject = `metadata key ${code(key)}`;
      if (key === "version") return [];
      if (!next) return [finding("metadata-key-removed", subject)];
      // It would take the place of the output schema.
      if (!old && before.schemaKeys.includes(key))
        return [finding("metadata-key-retyped", subject)];
      const model = key === "modelConfig" ? newConfig?.model : undefined;
      if (!old)
        return [finding("metadata-key-added", subject, model && `the model is ${code(model)}`)];
      if (key === "modelConfig" && oldConfig && newConfig)
        return modelFindings(oldConfig, newConfig);
      return valueFindings(key, old[1], next[1]);
    },
  );
}
