// Inference has improved with each release, but what an earlier one published must not look
// changed, nor change its callers' types in a patch.

import valid from "semver/functions/valid.js";
import { isBumpEnough } from "../compat/versioning.js";
import { declaredIn, formatOf } from "../prompt/templates.js";
import { inputSchemaOf, type PromptContent, type PromptVersion } from "../prompt/version.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { type Json, nullIfEmpty, sameJson } from "../support/json.js";
import { inferInputSchema } from "../template/infer.js";
import { format1Schemas, format2Schemas, inferAll, isAlike } from "./earlier-inference.js";
import { hasRivalNames, inFormerOrder } from "./type-names.js";

/** A source folder's version, and today's inference for each entrypoint that has no supplied schema. */
interface Draft extends PromptVersion {
  inferences: ReadonlyMap<string, { schema: Json }>;
}

function undescribed(schema: Json | undefined): string {
  return JSON.stringify(schema ?? null, (key, value: Json) =>
    key === "description" && typeof value === "string" ? undefined : value,
  );
}

/** The first release stored an output schema of `{}` as none, and a version never changes. */
function outputSchemaAfter(stored: PromptContent, { version, outputSchema }: PromptContent): Json {
  const wasDropped = stored.version === version && stored.outputSchema === null;
  return wasDropped ? nullIfEmpty(outputSchema) : outputSchema;
}

/** The earlier releases that may have inferred a version's schemas, as far as those are worth keeping. */
function earlierInferences(stored: PromptContent, next: PromptContent): (typeof format1Schemas)[] {
  const texts = ({ files }: PromptContent): Json =>
    files.map(({ name, content }) => [name, content]);
  // The first release took newer tags for odd names.
  const isMisread = formatOf(stored) > 1 && !sameJson(texts(stored), texts(next));
  return isMisread ? [format2Schemas] : [format1Schemas, format2Schemas];
}

/** What an earlier release would infer for an entrypoint, if it inferred the stored schema too. */
function keptSchema(name: string, stored: PromptContent, next: PromptContent): Json | undefined {
  const kept = inputSchemaOf(stored, name);
  for (const schemasOf of earlierInferences(stored, next)) {
    if (!isAlike(schemasOf(stored).get(name), kept)) continue;
    const again = schemasOf(next).get(name);
    if (isAlike(again, kept)) return kept;
    if (undescribed(again) === undescribed(kept)) return again;
  }
  return undefined;
}

/**
 * The version that a folder makes after a published one. An entrypoint keeps the schema that an
 * earlier release inferred for it until an edit changes its inputs, and its types keep their
 * names until a major version.
 */
export function successorOf(published: PromptVersion | undefined, draft: Draft): PromptVersion {
  const { description, content, inferences } = draft;
  if (!published) return { description, content };
  const stored = published.content;
  const isPlainName = declaredIn(content.files.map(({ inputSchema }) => inputSchema));
  const mayBreak =
    !!valid(stored.version) && isBumpEnough(stored.version, content.version, "major");
  const files = content.files.map((file) => {
    const { name, inputSchema } = file;
    const inferred = inferences.get(name)?.schema;
    const kept = inputSchemaOf(stored, name);
    const hasRivals = hasRivalNames(inputSchema);
    // A version that may break its callers gives each type the name that its folder does.
    if (!inferred || (mayBreak && hasRivals)) return file;
    if (JSON.stringify(inputSchema) === JSON.stringify(kept)) return file;
    if (isAlike(inputSchema, kept)) return { ...file, inputSchema: kept };
    const unedited = inferAll(stored, inferInputSchema, isPlainName).get(name);
    const earlier =
      undescribed(unedited) === undescribed(inferred) && keptSchema(name, stored, content);
    return {
      ...file,
      inputSchema: earlier || (hasRivals ? inFormerOrder(inferred, kept) : inputSchema),
    };
  });
  const outputSchema = outputSchemaAfter(stored, content);
  return { description, content: { ...content, files, outputSchema } };
}

/** Says so where part of what `diff` finds comes from better inference, and not from the edit. */
export function inferenceWarnings(published: PromptVersion, next: PromptVersion): Diagnostic[] {
  const earlier = [format1Schemas, format2Schemas].map((schemasOf) => schemasOf(published.content));
  const today = inferAll(published.content, inferInputSchema);
  return published.content.files
    .filter(({ name, inputSchema }) => {
      const successor = next.content.files.find((file) => file.name === name)?.inputSchema;
      const isReplaced =
        successor !== undefined && undescribed(successor) !== undescribed(inputSchema);
      const isOutdated = earlier.some((schemas) => isAlike(schemas.get(name), inputSchema));
      return isReplaced && isOutdated && !isAlike(today.get(name), inputSchema);
    })
    .map(({ name }) =>
      warning(
        "earlier-inference",
        `an earlier sufleur inferred the inputs of ${code(name)} in ${published.content.version}, and saw less, so their types change by more than this edit`,
        `to keep the former types, supply the stored schema as ${code(`input-schemas/${name}.json`)} and edit that`,
      ),
    );
}
