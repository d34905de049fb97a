// A slip in an address would pass for a registry with nothing published. These two are for a run
// that found none of a workspace's prompts.

import { existsSync } from "node:fs";
import { join } from "node:path";
import type { StaticRegistry } from "../registry/static.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code, shownPath } from "../support/errors.js";

const ADDRESS_HINT =
  "unless nothing is published yet, check the address under `registries` in `sufleur.yaml`, or after `--registry`";

export function emptyFolderWarnings(root: string, workspace: string): Diagnostic[] {
  if (existsSync(join(root, workspace))) return [];
  const fault = existsSync(root) ? "has no folder for the workspace" : "does not exist";
  const message = `the registry ${shownPath(root)} ${fault}, so every prompt of ${code(workspace)} counts as new`;
  return [warning("empty-registry", message, ADDRESS_HINT)];
}

export function emptyUrlWarning({ location }: StaticRegistry, workspace: string): Diagnostic {
  return warning(
    "empty-registry",
    `the registry at ${code(location)} has none of these prompts of ${code(workspace)}, so each counts as new`,
    ADDRESS_HINT,
  );
}
