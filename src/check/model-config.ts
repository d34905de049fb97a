// What is wrong in a model config, whichever API it is sent to.

import { distance } from "fastest-levenshtein";
import { APIS, isConfigFor } from "../prompt/apis.js";
import { typedParameters } from "../prompt/parameter-types.js";
import type { SourceFiles } from "../source/source-files.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";

const KNOWN = [
  "anthropic",
  "openai",
  "azure",
  "azure-openai",
  "gemini",
  "google",
  "vertex",
  "vertex-ai",
];

function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[-_. ]/g, "");
}

/** Two edits are too many for a short name: `vercel` and `cortex` are not `vertex`. */
function isSlip(written: string, known: string): boolean {
  if (Math.abs(written.length - known.length) > 2) return false;
  const edits = distance(written, known);
  const isReordered = written.split("").sort().join() === known.split("").sort().join();
  return edits <= (isReordered || known.length > 8 ? 2 : 1);
}

/** Any provider may be named, so only a name that is very close to a known one is doubted. */
function checkProvider({ modelConfig }: SourceFiles): Diagnostic[] {
  if (!modelConfig || APIS.some((api) => isConfigFor(api, modelConfig.config))) return [];
  const { provider } = modelConfig.config;
  const likely = KNOWN.find((name) => isSlip(lettersOf(provider), lettersOf(name)));
  if (likely === undefined) return [];
  return [
    warning(
      "near-miss",
      `sufleur knows no provider ${code(provider.toLowerCase())}, so no request gets this config's model`,
      `did you mean ${code(likely)}?`,
      modelConfig.data.locationOf(["provider"]),
    ),
  ];
}

function checkParameters({ modelConfig }: SourceFiles): Diagnostic[] {
  if (!modelConfig) return [];
  return typedParameters(modelConfig.config.parameters).faults.map(({ path, message, hint }) =>
    warning(
      "invalid-parameter",
      message,
      hint,
      modelConfig.data.locationOf(["parameters", ...path]),
    ),
  );
}

export function checkModelConfig(files: SourceFiles): Diagnostic[] {
  return [...checkProvider(files), ...checkParameters(files)];
}
