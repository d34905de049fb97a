import { parseConflictSides } from "../project/lockfile.js";
import type { Project } from "../project/project.js";
import { isRemote } from "../project/registry-address.js";
import { formatRef } from "../prompt/ref.js";
import { fromRegistries, missingLockfile } from "../resolver/agreement.js";
import type { Question } from "../resolver/ask.js";
import { mergeLockfiles } from "../resolver/conflicts.js";
import { plan, type PlanOptions } from "../resolver/plan.js";
import { code, count, SufleurError } from "../support/errors.js";
import { report, say } from "../terminal/output.js";
import { reportChange, saveLockIfChanged, storeFetched, warnOfYanks } from "./apply-plan.js";
import { editProject, fetcher, type GlobalOptions, readProject } from "./common.js";
import { readListings, warnOfCached } from "./listings.js";

interface Options extends GlobalOptions {
  frozen?: boolean;
  offline?: boolean;
  resolveConflicts?: boolean;
}

/** A folder registry takes no request, so it still works offline. */
function offlineFetcher(project: Project, options: Options): PlanOptions["fetch"] {
  const needsNetwork = ({ ref }: Question): boolean =>
    isRemote(project.manifest.registries.get(ref.workspace) ?? "https://");
  return (questions) => {
    const [first, ...others] = questions.filter(needsNetwork);
    if (!first) return fetcher(project, options)(questions);
    const subject =
      code(formatRef(first.ref)) +
      (others.length > 0 ? ` and ${count(others.length, "other prompt")}` : "");
    throw new SufleurError(
      `${subject} must be fetched, which \`--offline\` forbids`,
      "run `sufleur install` once with a network",
    );
  };
}

async function installInto(project: Project, options: Options): Promise<void> {
  const { cache, lockFile } = project;
  const frozen = options.frozen ?? false;
  if (frozen && !lockFile) throw missingLockfile();
  const dependencies = fromRegistries(project.manifest.dependencies);
  const fetch = (options.offline ? offlineFetcher : fetcher)(project, options);
  const merged =
    options.resolveConflicts && lockFile
      ? await mergeLockfiles(dependencies, parseConflictSides(lockFile), {
          listings: (disputed) => readListings(project, disputed, options),
          fetch,
          warn: report,
        })
      : undefined;
  const result = await plan({ dependencies, lock: merged ?? project.lock, cache, fetch, frozen });
  storeFetched(project, result);
  if (merged) project.saveLock(result.lock);
  else if (!frozen) saveLockIfChanged(project, result);
  warnOfYanks(result);
  const cached = dependencies.filter(({ key }) => !result.fetched.has(key));
  await warnOfCached(project, cached, result.lock);
  result.changes.forEach(reportChange);
  say(`${count(result.lock.size, "prompt")} installed, ${result.fetched.size} fetched`);
}

export async function run(options: Options): Promise<void> {
  // A frozen run writes only to the cache, where writers cannot conflict.
  if (options.frozen) await installInto(await readProject(), options);
  else await editProject((project) => installInto(project, options));
}
