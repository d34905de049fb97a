import { SOURCE_PREFIX } from "../project/manifest.js";
import { formatRef } from "../prompt/ref.js";
import { disagreement } from "../resolver/agreement.js";
import { sortedBy } from "../support/json.js";
import { printJson, printTable, say } from "../terminal/output.js";
import { readProject } from "./common.js";

export async function run({ json }: { json?: boolean }): Promise<void> {
  const project = await readProject();
  const rows = sortedBy(project.manifest.dependencies, ({ key }) => key).map((dependency) => {
    const name = dependency.key;
    if (dependency.kind === "source")
      return {
        name,
        package: name,
        range: SOURCE_PREFIX + dependency.folder,
        version: null,
        status: "source",
      };
    const entry = project.lock.get(name);
    const locked = disagreement(dependency, entry) === undefined ? entry : undefined;
    const status = locked?.status.toLowerCase() ?? "unlocked";
    return {
      name,
      package: formatRef(dependency.ref),
      range: dependency.range,
      version: locked?.version ?? null,
      status,
    };
  });
  if (json) printJson(rows);
  else if (rows.length === 0) say("`sufleur.yaml` has no prompts");
  else {
    const cells = rows.map((row) => [
      row.name,
      row.package === row.name ? row.range : `${row.package}@${row.range}`,
      row.version ?? "-",
      row.status,
    ]);
    printTable(["Prompt", "Range", "Locked", "Status"], cells);
  }
}
