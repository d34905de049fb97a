import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { findPromptFiles, type Skipped } from "../importer/find-files.js";
import { type Imported, Importer, type Installed } from "../importer/importer.js";
import type { RegistryDependency } from "../project/manifest.js";
import { findDependency, type Project, requireRoot } from "../project/project.js";
import { DRAFT } from "../prompt/range.js";
import { isWorkspace, parseRef, REF_HINT } from "../prompt/ref.js";
import type { PromptVersion } from "../prompt/version.js";
import { loadDependency } from "../resolver/dependencies.js";
import { present, unique } from "../support/collections.js";
import { type Diagnostic, error, type Warn, warning } from "../support/diagnostic.js";
import { code, count, SufleurError, UsageError } from "../support/errors.js";
import { printJson, report, reportAll, say } from "../terminal/output.js";
import { addFolders } from "./add.js";
import { fetcher, type GlobalOptions, readProject } from "./common.js";

interface Options extends GlobalOptions {
  workspace?: string;
  into: string;
  add?: boolean;
  force?: boolean;
  json?: boolean;
}

/** The cache holds all of a version but its description, so the registry is asked for that. */
async function installedVersion(
  project: Project,
  dependency: RegistryDependency,
  options: Options,
  warn: Warn,
): Promise<PromptVersion> {
  const { content } = loadDependency(project, dependency).prompt;
  const range = content.status === "DRAFT" ? DRAFT : content.version;
  try {
    const [served] = await fetcher(
      project,
      options,
    )([{ ref: dependency.ref, range, orYanked: range }]);
    return { content, description: present(served).description };
  } catch (error) {
    if (!(error instanceof SufleurError)) throw error;
    const message = `the description of ${code(dependency.key)} is left out, since only its registry has it: ${error.message}`;
    warn(warning("import-difference", message, "write a `description` in `prompt.yaml`"));
    return { content, description: "" };
  }
}

async function installedPrompts(
  keys: readonly string[],
  workspace: string | undefined,
  options: Options,
): Promise<Installed[]> {
  if (keys.length === 0) return [];
  const project = await readProject();
  return keys.map((key) => {
    const ref = parseRef(key);
    if (!ref)
      throw new UsageError(
        `${code(key)} is neither a file nor a prompt name`,
        `${REF_HINT}; the locked version is imported`,
      );
    const dependency = findDependency(project, key);
    if (dependency.kind !== "registry")
      throw new SufleurError(
        `${code(key)} is a source folder already`,
        `it is in ${code(dependency.folder)}`,
      );
    return {
      key,
      ref: { ...ref, workspace: workspace ?? ref.workspace },
      read: (warn) => installedVersion(project, dependency, options, warn),
    };
  });
}

function reportSkipped(skipped: readonly Skipped[]): void {
  for (const { path, reason } of skipped) say(["dim", `Skipped ${code(path)}: ${reason}`]);
}

function summarise({ imported, refused, skipped }: Importer): void {
  for (const { warnings } of imported) reportAll(warnings);
  for (const {
    origin,
    error: { message, hint, location },
  } of refused)
    report(error("failure", `${code(origin)} was not imported: ${message}`, hint, location));
  if (refused.length > 0 || imported.some(({ warnings }) => warnings.length > 0)) say();
  reportSkipped(skipped);
  for (const { name, folder, origins, warnings } of imported) {
    const note =
      warnings.length > 0 ? `, with ${count(warnings.length, "warning")} to look at` : "";
    say(`Created ${code(name)} in ${code(folder)} from ${origins.map(code).join(", ")}`, [
      "yellow",
      note,
    ]);
  }
  for (const { origin } of refused) say(["red", "Refused"], ` ${code(origin)}`);
  const doubtful = imported.filter(({ warnings }) => warnings.length > 0).length;
  say(
    `Imported ${count(imported.length, "prompt")}`,
    doubtful > 0 ? `, of which ${doubtful} ${doubtful === 1 ? "needs" : "need"} a look` : "",
    refused.length > 0 ? `; refused ${refused.length}` : "",
  );
}

function asJson({ message, hint, location }: Diagnostic | SufleurError): object {
  const { file = null, line = null, column = null } = { ...location, ...location?.start };
  return { message, hint, file, line, column };
}

function printOutcome({ imported, refused, skipped }: Importer): void {
  printJson({
    imported: imported.map(({ name, folder, origins, warnings }) => ({
      name,
      folder,
      from: origins,
      warnings: warnings.map(asJson),
    })),
    refused: refused.map(({ origin, error }) => ({ from: origin, ...asJson(error) })),
    skipped: skipped.map(({ path, reason }) => ({ from: path, reason })),
  });
}

/** An installed prompt's folder takes the place of its entry, which is why it was imported. */
async function addImported(imported: readonly Imported[], options: Options): Promise<void> {
  const replacing = imported.filter(({ name, origins }) => origins.includes(name));
  const others = imported.filter((one) => !replacing.includes(one));
  if (replacing.length > 0)
    await addFolders(
      replacing.map(({ folder }) => folder),
      { ...options, force: true },
    );
  if (others.length > 0)
    await addFolders(
      others.map(({ folder }) => folder),
      options,
    );
}

function sayWhatIsNext(imported: readonly Imported[], { add }: Options): void {
  const [first, second] = imported;
  if (!first) return;
  const [untyped, another] = imported.filter(({ repliesInText }) => repliesInText);
  if (untyped) {
    const subject = another ? "A prompt with no output schema" : code(untyped.name);
    const file = another ? "`output-schema.json`" : code(`${untyped.folder}/output-schema.json`);
    say(`${subject} gives its reply as text in \`data\`; for a typed answer, add ${file}`);
  }
  const adding = code(`sufleur add ${second ? dirname(first.folder) : first.folder}`);
  say(`Next: run ${add ? "" : `${adding}, then `}\`sufleur generate\``);
}

export async function run(targets: string[], options: Options): Promise<void> {
  const workspace = options.workspace?.replace(/^@/, "");
  const keys = unique(targets.filter((target) => target.startsWith("@") && !existsSync(target)));
  const paths = targets.filter((target) => !keys.includes(target));
  if (workspace === undefined && paths.length > 0)
    throw new UsageError(
      "the imported prompts need a workspace",
      "name it, as in `--workspace acme`",
    );
  if (workspace !== undefined && !isWorkspace(workspace))
    throw new UsageError(`${code(workspace)} is not a workspace`, REF_HINT);
  if (options.add) requireRoot();

  const installed = await installedPrompts(keys, workspace, options);
  const found = findPromptFiles(paths);
  if (installed.length + found.files.length === 0) {
    reportSkipped(found.skipped);
    throw new SufleurError(
      `there is no prompt to import in ${paths.map(code).join(", ")}`,
      found.partials.length > 0
        ? "a `_partial` is imported with the prompt that includes it, so name that one"
        : "it reads `.prompt`, `.prompty`, `.prompt.yml`, `.json`, `.md` and `.txt` files",
    );
  }
  const importer = new Importer(found, options.into, options.force ?? false);
  for (const prompt of installed) await importer.importInstalled(prompt);
  if (paths.length > 0) await importer.importFiles(present(workspace));
  if (options.json) printOutcome(importer);
  else summarise(importer);
  if (importer.refused.length > 0) process.exitCode = 1;
  if (options.add) await addImported(importer.imported, options);
  if (!options.json) sayWhatIsNext(importer.imported, options);
}
