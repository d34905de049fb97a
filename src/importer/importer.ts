// Imports each prompt by itself, so that one that is refused holds no other up.

import { join, resolve } from "node:path";
import { formatRef, type Ref } from "../prompt/ref.js";
import type { PromptVersion } from "../prompt/version.js";
import { type Diagnostic, distinctDiagnostics, type Warn, warning } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { assemble, type Assembled } from "./assemble.js";
import { Partials } from "./dotprompt/partials.js";
import type { Found, PromptFile, Skipped } from "./find-files.js";
import { assembleInstalled } from "./installed.js";
import { type Group, groupFiles } from "./names.js";
import { type ReadFile, readPromptFile } from "./read-file.js";
import { checkDestination, writeFolder } from "./write.js";

export interface Imported {
  name: string;
  folder: string;
  /** The files, partials included, or the installed prompt that it was made from. */
  origins: string[];
  warnings: Diagnostic[];
  /** Set where it was made from files that give no output schema. */
  repliesInText?: boolean;
}

interface Refused {
  origin: string;
  error: SufleurError;
}

export interface Installed {
  key: string;
  ref: Ref;
  read: (warn: Warn) => Promise<PromptVersion>;
}

export class Importer {
  readonly imported: Imported[] = [];
  readonly refused: Refused[] = [];
  readonly skipped: Skipped[];
  private readonly found: Found;
  private readonly partials: Partials;
  private readonly into: string;
  private readonly force: boolean;

  constructor(found: Found, into: string, force: boolean) {
    this.found = found;
    this.skipped = [...found.skipped];
    this.partials = new Partials(found.partials);
    this.into = into;
    this.force = force;
  }

  async importInstalled({ key, ref, read }: Installed): Promise<void> {
    await this.place(ref, [key], async (folder) => {
      const early: Diagnostic[] = [];
      const { files, warnings } = await assembleInstalled(
        ref,
        await read((warning) => early.push(warning)),
        folder,
      );
      return { files, warnings: [...early, ...warnings] };
    });
  }

  async importFiles(workspace: string): Promise<void> {
    const read: (PromptFile | ReadFile)[] = [];
    for (const file of this.found.files)
      read.push(
        (await this.attempt([file.path], () => readPromptFile(file, this.partials))) ?? file,
      );
    const taken = this.imported.map(({ name }) => name.replace(/.*\//, ""));
    for (const group of groupFiles(read, taken)) await this.importGroup(workspace, group);
    const used = new Set(
      this.imported.flatMap(({ origins }) => origins.map((origin) => resolve(origin))),
    );
    for (const path of this.found.partials.filter((one) => !used.has(resolve(one))))
      this.skipped.push({ path, reason: "it is a partial, and no imported prompt includes it" });
  }

  private async importGroup(workspace: string, group: Group<PromptFile | ReadFile>): Promise<void> {
    const members = new Map<string, ReadFile>();
    for (const { entrypoint, file } of group.members) {
      if (!("draft" in file)) continue;
      const [, twin] =
        Array.from(members).find(([name]) => name.toLowerCase() === entrypoint.toLowerCase()) ?? [];
      if (twin) {
        const error = new SufleurError(
          `${code(twin.path)} has the same name and variant`,
          "give one of them another `name` or `variant`",
        );
        this.refused.push({ origin: file.path, error });
      } else members.set(entrypoint, file);
    }
    if (members.size === 0) return;
    const ref = { workspace, name: group.name };
    const paths = Array.from(members.values(), ({ path }) => path);
    const imported = await this.place(ref, paths, (folder) => assemble(ref, members, folder));
    if (!imported) return;
    imported.origins.push(...this.partials.usedBy(paths));
    const [base] = members.values();
    imported.repliesInText = (base?.draft.settings.outputSchema ?? null) === null;
  }

  private place(
    ref: Ref,
    origins: string[],
    make: (folder: string) => Promise<Assembled>,
  ): Promise<Imported | undefined> {
    return this.attempt(origins, async () => {
      const folder = displayPath(join(this.into, ref.name));
      if (this.imported.some((other) => other.folder.toLowerCase() === folder.toLowerCase()))
        throw new SufleurError(
          `another prompt was just imported into ${code(folder)}`,
          "import this one by itself, with another `--into`",
        );
      const state = checkDestination(folder, this.force, [
        ...this.found.files.map(({ path }) => path),
        ...this.found.partials,
      ]);
      const { files, warnings } = await make(folder);
      for (const path of writeFolder(folder, files, state))
        warnings.push(
          warning(
            "import-difference",
            `${code(path)} was removed with the prompt that it belonged to`,
            "if you need it, restore it from version control",
          ),
        );
      // A partial is converted once for each use.
      const imported = {
        name: formatRef(ref),
        folder,
        origins,
        warnings: distinctDiagnostics(warnings),
      };
      this.imported.push(imported);
      return imported;
    });
  }

  private async attempt<Result>(
    origins: readonly string[],
    step: () => Promise<Result>,
  ): Promise<Result | undefined> {
    try {
      return await step();
    } catch (thrown) {
      const error =
        thrown instanceof RangeError
          ? new SufleurError("it is nested too deeply to be read", "flatten it")
          : thrown;
      if (!(error instanceof SufleurError)) throw error;
      this.refused.push(...origins.map((origin) => ({ origin, error })));
      return undefined;
    }
  }
}
