// What is wrong in a model config, whichever API it is sent to.

import { distance } from "fastest-levenshtein";
import { APIS, isConfigFor } from "../prompt/apis.js";
import { typedParameters } from "../prompt/parameter-types.js";
import { code } from "../support/errors.js";
import type { Problem } from "./problem.js";
import type { SourceFiles } from "./source-files.js";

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
export function checkProvider({ modelConfig }: SourceFiles): Problem[] {
  if (!modelConfig || APIS.some((api) => isConfigFor(api, modelConfig.config))) return [];
  const { provider } = modelConfig.config;
  const likely = KNOWN.find((name) => isSlip(lettersOf(provider), lettersOf(name)));
  if (likely === undefined) return [];
  return [
    {
      severity: "warning",
      rule: "near-miss",
      message: `sufleur knows no provider ${code(provider.toLowerCase())}, so no request gets this config's model`,
      hint: `did you mean ${code(likely)}?`,
      position: modelConfig.data.positionOf(["provider"]),
    },
  ];
}

export function checkParameters({ modelConfig }: SourceFiles): Problem[] {
  if (!modelConfig) return [];
  return typedParameters(modelConfig.config.parameters).faults.map(({ path, message, hint }) => ({
    severity: "warning",
    rule: "invalid-parameter",
    message,
    hint,
    position: modelConfig.data.positionOf(["parameters", ...path]),
  }));
}
