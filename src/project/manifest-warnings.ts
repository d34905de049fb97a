// Values that are valid in a manifest, but seldom mean what their author thinks.

import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import type { DataPath, Located } from "../support/located.js";

function warningAt(data: Located, path: DataPath, cause: string, hint: string): Diagnostic {
  const message = `${code(path.map(String).join("."))} in ${code(data.name)} ${cause}`;
  return warning("invalid-file", message, hint, data.locationOf(path));
}

/** A shell would expand these. The value is not shown, since a URL may hold a secret. */
export function unexpandedWarnings(data: Located, path: DataPath, value: string): Diagnostic[] {
  if (/^(file:)?~[\\/]/.test(value)) {
    const cause = "starts with `~`, which names a folder called `~`, and not your home";
    return [warningAt(data, path, cause, "write the path from the manifest's folder, or in full")];
  }
  if (!/\$\{\w+\}/.test(value)) return [];
  const hint = "write the value out; variables are expanded only in `api_keys`";
  return [warningAt(data, path, "has a variable, which is taken as plain text", hint)];
}

export function registryWarnings(
  data: Located,
  registries: Record<string, string | null>,
): Diagnostic[] {
  return Object.entries(registries).flatMap(([key, value]) => {
    const path = ["registries", key];
    if (value?.trim()) return unexpandedWarnings(data, path, value.trim());
    const cause = "is empty, so that workspace is on the hosted registry";
    return warningAt(data, path, cause, "name a folder or a URL, or remove the line");
  });
}
