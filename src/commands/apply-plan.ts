import { switchedNameWarnings } from "../legacy/switched-names.js";
import { formatLockfile } from "../project/lockfile.js";
import type { Project } from "../project/project.js";
import type { Change, Plan } from "../resolver/plan.js";
import { present } from "../support/collections.js";
import { warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { report, reportAll, say } from "../terminal/output.js";
import { warnOfYank } from "./listings.js";

export function warnOfYanks({ fetched, stuck }: Plan): void {
  for (const [key, { content, yanked, latest }] of fetched)
    if (yanked !== undefined)
      warnOfYank(key, content.version, yanked, stuck.includes(key) ? { latest } : undefined);
}

/** The cache goes first: whatever the lockfile then names is there. */
export function storeFetched({ cache, manifest }: Project, plan: Plan): void {
  const { fetched, lock, redescribed, looselyLocked } = plan;
  for (const key of looselyLocked) {
    const message = `${code(key)} has an output schema of \`{}\`, which it was locked without, so an older cache generates other code`;
    const hint = `run ${code(`sufleur update ${key}`)} and commit the lockfile`;
    report(warning("loose-lock", message, hint));
  }
  // A listed prompt that enters the lockfile may have been a `file:` source, and one that leaves it now is.
  for (const { key, before, after } of plan.changes) {
    if ((before && after) || !manifest.dependencies.some((one) => one.key === key)) continue;
    const content = before ? cache.read(before) : fetched.get(key)?.content;
    if (content) reportAll(switchedNameWarnings(key, content));
  }
  for (const key of redescribed)
    say(
      `  ${key} has another description, and so another \`integrity_sha\`; its content is as locked`,
    );
  for (const [key, version] of fetched) cache.write(present(lock.get(key)), version);
}

/** Leaves a lockfile that says the same untouched, however it is laid out. */
export function saveLockIfChanged(project: Project, { lock }: Plan): void {
  const old = project.lock;
  const isUntouched =
    lock.size === old.size && Array.from(lock).every(([key, entry]) => old.get(key) === entry);
  if (project.lockFile && (isUntouched || formatLockfile(lock) === formatLockfile(old))) return;
  project.saveLock(lock);
}

export function reportChange({ key, before, after }: Change): void {
  if (!after) say(["red", "- "], `${key} ${before?.version ?? ""}`.trimEnd());
  else if (!before) say(["green", "+ "], `${key} ${after.version}`);
  else if (before.version === after.version)
    say(["yellow", "~ "], `${key} ${after.version} has new content`);
  else say(["yellow", "~ "], `${key} ${before.version} → ${after.version}`);
}
