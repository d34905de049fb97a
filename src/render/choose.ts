// The entrypoint and the inputs that a command line asks for.

import { strayInputFinder } from "../inputs/strays.js";
import type { GivenInputs } from "../inputs/validate.js";
import type { Entrypoint, LoadedPrompt } from "../prompt/load.js";
import { examplesOf, type Loaded } from "../source/load.js";
import { unique } from "../support/collections.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { code, SufleurError, UsageError } from "../support/errors.js";
import type { JsonObject } from "../support/json.js";
import { chooseFrom, suggest } from "../support/suggest.js";
import { strayWarning } from "./renderer.js";

export function chooseEntrypoint(
  { key, entrypoints }: LoadedPrompt,
  wanted: string | undefined,
): Entrypoint {
  const names = entrypoints.map(({ name }) => name);
  if (wanted === undefined) {
    const [only, other] = entrypoints;
    if (only && !other) return only;
    throw new UsageError(`${code(key)} needs \`--entrypoint\``, chooseFrom(names));
  }
  const chosen = entrypoints.find(({ name }) => wanted === name || wanted === `${name}.mustache`);
  if (chosen) return chosen;
  throw new SufleurError(`${code(key)} has no entrypoint ${code(wanted)}`, suggest(wanted, names));
}

export function strayWarnings(
  entrypoint: Entrypoint,
  documents: readonly JsonObject[],
): Diagnostic[] {
  const strays = new Map(
    documents.flatMap(strayInputFinder(entrypoint.uses)).map((one) => [one.path, one]),
  );
  return Array.from(strays.values(), (stray) => strayWarning(entrypoint.name, stray));
}

export interface ChosenInputs {
  entrypoint: Entrypoint;
  documents: GivenInputs[];
  warnings: Diagnostic[];
}

export function exampleRendering(
  { prompt, source }: Loaded,
  name: string,
  wanted: string | undefined,
): ChosenInputs {
  const all = (source && examplesOf(source)) ?? [];
  if (all.length === 0) {
    throw new SufleurError(
      `${code(prompt.key)} has no examples`,
      source === undefined
        ? "they are in a source folder's `examples.yaml`, which is never published"
        : "write one in its `examples.yaml`, as `<name>:` with its values under `inputs:`",
    );
  }
  const uses = all.filter((example) => example.name === name);
  if (uses.length === 0)
    throw new SufleurError(
      `there is no example ${code(name)}`,
      suggest(name, unique(all.map((one) => one.name))),
    );
  const entrypoints = wanted === undefined ? uses.map((use) => use.entrypoint) : prompt.entrypoints;
  const entrypoint = chooseEntrypoint({ ...prompt, entrypoints }, wanted);
  const chosen = uses.find((use) => use.entrypoint === entrypoint);
  if (chosen) {
    // One that several entrypoints share may hold what only another takes.
    const strays = uses.length === 1 ? strayWarnings(entrypoint, [chosen.inputs.values]) : [];
    return { entrypoint, documents: [chosen.inputs], warnings: [...chosen.warnings, ...strays] };
  }
  throw new SufleurError(
    `the example ${code(name)} is not for the entrypoint ${code(entrypoint.name)}`,
    chooseFrom(uses.map((use) => use.entrypoint.name)),
  );
}
