// What model APIs would refuse, as `generate` and `check` report it.

import type { Subject } from "../apis/findings.js";
import { findingsFor, ownProviderFindings } from "../apis/setup.js";
import { describeAlone } from "../interface/describe.js";
import type { Api } from "../prompt/apis.js";
import type { LoadedPrompt } from "../prompt/load.js";
import { promptOf, type Source } from "../source/load.js";
import { present } from "../support/collections.js";
import { type Diagnostic, isError, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { type Location, startOf } from "../support/location.js";
import { checkSource } from "./source.js";

export function apiWarnings(prompt: LoadedPrompt, apis: readonly Api[]): Diagnostic[] {
  return findingsFor(describeAlone(prompt, "typescript"), apis).map(({ rule, message, hint }) =>
    warning(rule, `${code(prompt.key)}: ${message}`, hint),
  );
}

function locationOf(subject: Subject, { files, templates }: Source): Location {
  const { folder, promptYaml, outputSchema, modelConfig } = files;
  if (subject.kind === "entrypoint") return startOf(present(templates.get(subject.name)).file.name);
  if (subject.kind === "tool" && promptYaml) {
    const index = promptYaml.tools.findIndex(({ alias }) => alias === subject.name);
    return promptYaml.data.locationOf(["tools", index]);
  }
  if (subject.kind === "output-schema" && outputSchema) return outputSchema.locationOf([]);
  if (subject.kind === "model-config" && modelConfig)
    return modelConfig.data.locationOf(subject.path);
  return startOf(folder);
}

/** All that `check` reports: what `generate` would, and what the prompt's own provider would refuse. */
export async function checkWithProvider(source: Source): Promise<Diagnostic[]> {
  const found = await checkSource(source);
  if (found.some(isError) || !source.content.modelConfig) return found;
  const prompt = describeAlone(
    { ...promptOf(source), key: `@workspace/${source.content.name}` },
    "typescript",
  );
  const refusals = ownProviderFindings(prompt).map(({ rule, message, hint, subject }) =>
    warning(rule, message, hint, locationOf(subject, source)),
  );
  return [...found, ...refusals];
}
