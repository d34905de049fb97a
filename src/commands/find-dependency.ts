import type { Dependency } from "../project/manifest.js";
import type { Project } from "../project/project.js";
import { code, SufleurError } from "../support/errors.js";
import { suggest } from "../support/suggest.js";

export function findDependency({ manifest: { dependencies } }: Project, key: string): Dependency {
  const found = dependencies.find((dependency) => dependency.key === key);
  if (found) return found;
  const keys = dependencies.map((dependency) => dependency.key);
  throw new SufleurError(
    `${code(key)} is not in \`sufleur.yaml\``,
    keys.length > 0 ? suggest(key, keys) : "add a prompt with `sufleur add`",
  );
}
