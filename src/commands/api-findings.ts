// What model APIs would refuse, as `generate` and `check` report it.

import type { Subject } from "../apis/findings.js";
import { findingsFor, ownProviderFindings } from "../apis/setup.js";
import { type Problem, startOf } from "../authoring/problem.js";
import type { Source } from "../authoring/source-folder.js";
import { describeAlone } from "../interface/describe.js";
import type { Api } from "../prompt/apis.js";
import { type CompiledPrompt, compilePrompt } from "../prompt/compile.js";
import { code, type Diagnostic, type Position } from "../support/errors.js";

export function apiWarnings(
  prompt: CompiledPrompt,
  apis: readonly Api[],
): (Diagnostic & { isFault: boolean })[] {
  return findingsFor(describeAlone(prompt, "typescript"), apis).map(({ rule, message, hint }) => ({
    severity: "warning",
    message: `${code(prompt.key)}: ${message}`,
    hint,
    position: undefined,
    isFault: rule !== "notice",
  }));
}

function positionOf(subject: Subject, { files, pathOf }: Source): Position {
  const { folder, promptYaml, outputSchema, modelConfig } = files;
  if (subject.kind === "entrypoint") return { file: pathOf(subject.name), line: 1, column: 1 };
  if (subject.kind === "tool" && promptYaml) {
    const index = promptYaml.tools.findIndex(({ alias }) => alias === subject.name);
    return promptYaml.data.positionOf(["tools", index]);
  }
  if (subject.kind === "output-schema" && outputSchema) return outputSchema.positionOf([]);
  if (subject.kind === "model-config" && modelConfig)
    return modelConfig.data.positionOf(subject.path);
  return startOf(folder);
}

/** For a source that has no errors. */
export function providerProblems(source: Source): Problem[] {
  const { content } = source;
  const prompt = describeAlone(compilePrompt(`@workspace/${content.name}`, content), "typescript");
  return ownProviderFindings(prompt).map(({ rule, message, hint, subject }) => ({
    severity: "warning",
    rule,
    message,
    hint,
    position: positionOf(subject, source),
  }));
}
