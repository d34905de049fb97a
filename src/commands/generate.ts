import { GenerateCache } from "../generate/cache.js";
import { draftProject } from "../generate/draft-project.js";
import { type Draft, writeDraft } from "../generate/output-files.js";
import { refuseForeign, refuseStale, stalePaths } from "../generate/refusals.js";
import { type Diagnostic, tally } from "../support/diagnostic.js";
import { count, shownPath, SufleurError } from "../support/errors.js";
import { reportAll, say } from "../terminal/output.js";
import { readProject } from "./common.js";

interface Options {
  check?: boolean;
  force?: boolean;
  strict?: boolean;
  watch?: boolean;
}

function refuseFaults(faults: readonly Diagnostic[]): void {
  if (faults.length === 0) return;
  throw new SufleurError(
    `\`--strict\` found ${tally(faults)}`,
    "correct what is reported above; nothing was written",
  );
}

/** Two packages may share a folder. */
function describe({ path, output }: Draft, drafts: readonly Draft[]): string {
  const isShared = drafts.filter((other) => other.path === path).length > 1;
  return isShared ? `${shownPath(path)} (${output.language})` : shownPath(path);
}

async function generate({ check, force, strict }: Options): Promise<void> {
  const project = await readProject();
  const cache = new GenerateCache(project, !check);
  const { drafts, promptCount, diagnostics, goCliWarnings } = await draftProject(project, cache);
  reportAll(diagnostics);
  if (strict)
    refuseFaults(
      [...project.manifest.warnings, ...diagnostics].filter(({ rule }) => rule !== "notice"),
    );
  if (check) refuseStale(drafts);
  if (!force) drafts.forEach(refuseForeign);
  reportAll(goCliWarnings);
  for (const draft of drafts) {
    if (!check) writeDraft(draft);
    say(
      stalePaths(draft).length > 0
        ? `Generated ${describe(draft, drafts)} with ${count(promptCount, "prompt")}`
        : `${describe(draft, drafts)} is up to date`,
    );
  }
  if (!check) cache.save();
}

export async function run(options: Options): Promise<void> {
  if (!options.watch) return generate(options);
  const { watchProject } = await import("./watch.js");
  return watchProject(() => generate(options));
}
