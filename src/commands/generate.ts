import { generateModule, isGenerated } from "../codegen/generated-file.js";
import type { CompiledPrompt } from "../prompt/compile.js";
import type { Project } from "../project/project.js";
import { compileInstalled } from "../resolver/installed.js";
import { writeAtomically } from "../support/atomic-write.js";
import { code, count, SufleurError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { readBytes, withLf } from "../support/text-file.js";
import { say, warnAll } from "../terminal/output.js";
import { readProject } from "./common.js";

interface Options {
  check?: boolean;
  force?: boolean;
  watch?: boolean;
}

interface Draft {
  path: string;
  text: string;
  /** What the file holds now, whatever line ends a checkout gave it. */
  current: string | undefined;
}

const LARGEST_MODULE = 256 * 1024 * 1024;

async function draftAll(project: Project): Promise<Draft[]> {
  const { outputs, dependencies } = project.manifest;
  if (outputs.length === 0)
    throw new SufleurError(
      "`sufleur.yaml` has no `output`",
      "add one, with `language: python` and `file: ./generated/prompts.py`",
    );
  const prompts: CompiledPrompt[] = [];
  for (const dependency of dependencies) prompts.push(await compileInstalled(project, dependency));
  warnAll(prompts.flatMap(({ warnings }) => warnings));
  const drafts: Draft[] = [];
  for (const output of outputs) {
    const path = project.path(output.file);
    const current = readBytes(path, LARGEST_MODULE)
      ?.toString()
      .replace(/^\ufeff/, "");
    drafts.push({
      path,
      text: await generateModule(prompts, output),
      current: current && withLf(current),
    });
  }
  return drafts;
}

async function generate({ check, force }: Options): Promise<void> {
  const project = await readProject();
  const drafts = await draftAll(project);
  const stale = drafts.filter(({ text, current }) => text !== current);
  if (check && stale.length > 0) {
    const files = stale.map(({ path }) => code(displayPath(path))).join(" and ");
    throw new SufleurError(
      `${files} ${stale.length === 1 ? "is" : "are"} out of date`,
      "run `sufleur generate` and commit the result",
    );
  }
  const foreign = stale.find(({ current }) => current?.trim() && !isGenerated(current));
  if (foreign && !force) {
    throw new SufleurError(
      `refusing to overwrite ${code(displayPath(foreign.path))}, which sufleur did not generate`,
      "choose another `output.file` in `sufleur.yaml`, or pass `--force`",
    );
  }
  for (const draft of drafts) {
    const file = code(displayPath(draft.path));
    if (stale.includes(draft)) writeAtomically(draft.path, draft.text);
    say(
      stale.includes(draft)
        ? `Generated ${file} with ${count(project.manifest.dependencies.length, "prompt")}`
        : `${file} is up to date`,
    );
  }
}

export async function run(options: Options): Promise<void> {
  if (!options.watch) return generate(options);
  const { watchProject } = await import("./watch.js");
  return watchProject(() => generate(options));
}
