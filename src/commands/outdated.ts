import { DRAFT } from "../prompt/range.js";
import { fromRegistries, lockedYanks } from "../resolver/agreement.js";
import { sortedBy } from "../support/json.js";
import { printJson, printTable, say } from "../terminal/output.js";
import { type GlobalOptions, peekVersions, readProject } from "./common.js";
import { readListings, warnOfYank } from "./listings.js";

export async function run(options: GlobalOptions & { json?: boolean }): Promise<void> {
  const project = await readProject();
  const { lock } = project;
  const dependencies = sortedBy(
    fromRegistries(project.manifest.dependencies),
    ({ key }) => key,
  ).filter(({ range }) => range !== DRAFT);
  const questions = dependencies.flatMap(({ ref, range }) => [
    { ref, range },
    { ref, range: "*" },
  ]);
  const answers = await peekVersions(project, options, questions);
  const yanks = lockedYanks(dependencies, lock, await readListings(project, dependencies, options));
  const rows = dependencies
    .map(({ key, range }, index) => {
      const wanted = answers[2 * index] ?? null;
      return {
        name: key,
        range,
        locked: lock.get(key)?.version ?? null,
        wanted,
        latest: answers[2 * index + 1] ?? wanted,
        yanked: yanks.get(key),
      };
    })
    .filter(({ locked, wanted, latest }) => locked !== wanted || locked !== latest);
  for (const { name, locked, wanted, latest, yanked } of rows)
    if (locked !== null && yanked !== undefined)
      warnOfYank(name, locked, yanked, wanted ? undefined : { latest });
  if (options.json) printJson(rows);
  else if (rows.length === 0) say("Everything is up to date");
  else
    printTable(
      ["Prompt", "Locked", "Wanted", "Latest"],
      rows.map(({ name, locked, wanted, latest, yanked }) => [
        name,
        (locked ?? "-") + (yanked === undefined ? "" : " (yanked)"),
        wanted ?? "-",
        latest ?? "-",
      ]),
    );
}
