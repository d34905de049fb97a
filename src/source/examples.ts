// `examples.yaml`: named inputs for a prompt's entrypoints. They are no part of a version.

import * as z from "zod/mini";
import type { GivenInputs } from "../inputs/validate.js";
import type { Entrypoint, LoadedPrompt } from "../prompt/load.js";
import { checkData, checkKeys, invalidAt } from "../support/checked-data.js";
import { type Diagnostic, inFileOrder } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { isJsonObject } from "../support/json.js";
import { type Located, partOf } from "../support/located.js";
import { suggest } from "../support/suggest.js";
import { parseYaml, type YamlData } from "../support/yaml-file.js";
import { type Cut, cutsIn } from "./cut-values.js";
import { Reading } from "./reading.js";
import { ROLE_FILES } from "./source-files.js";
import { readYamlInputs } from "./yaml-inputs.js";

/** An entry that is for several entrypoints makes one of these for each. */
export interface Example {
  name: string;
  description: string;
  entrypoint: Entrypoint;
  inputs: Required<GivenInputs>;
  /** One for each value that YAML changed. */
  warnings: Diagnostic[];
}

const Entry = z.object({
  inputs: z.nullish(z.custom(isJsonObject, "must be a mapping")),
  entrypoint: z.nullish(
    z.union([z.string(), z.array(z.string())], "must be a name or a list of names"),
  ),
  description: z.nullish(z.string()),
});

const HINT = "write each example as `<name>:`, with its values under `inputs:`";

function chosenEntrypoints(
  entry: Located,
  written: string[],
  { entrypoints }: LoadedPrompt,
): readonly Entrypoint[] {
  if (written.length === 0) return entrypoints;
  return written.map((name, index) => {
    const found = entrypoints.find(
      (one) => one.name === name.replace(/\.mustache$/, "").normalize(),
    );
    if (found) return found;
    const hint = suggest(
      name,
      entrypoints.map((one) => one.name),
    );
    throw invalidAt(entry, ["entrypoint", index], `there is no entrypoint ${code(name)}`, hint);
  });
}

interface ExamplesFile {
  data: YamlData;
  typed: Located;
  cuts: Cut[];
}

function readEntry(
  name: string,
  { data, typed, cuts }: ExamplesFile,
  prompt: LoadedPrompt,
): Example[] {
  const entry = partOf(typed, [name]);
  if (entry.value !== null && !isJsonObject(entry.value))
    throw invalidAt(entry, [], `the example ${code(name)} must be a mapping`, HINT);
  const [stranger] = checkKeys(entry, [], Object.keys(Entry.shape));
  if (stranger)
    throw new SufleurError(stranger.message, `${HINT}; ${stranger.hint}`, stranger.location);
  const { entrypoint: written, description } = checkData(entry, Entry, HINT);
  const ownCuts = cuts.filter(({ owner, isAnchored }) => owner === name || isAnchored);
  return chosenEntrypoints(entry, [written ?? []].flat(), prompt).map((entrypoint) => {
    const { data: kept, warnings } = readYamlInputs(
      data,
      typed.value,
      [name, "inputs"],
      entrypoint,
    );
    return {
      name,
      description: description ?? "",
      entrypoint,
      inputs: {
        values: isJsonObject(kept.value) ? kept.value : {},
        origin: "the example's `inputs`",
        locationOf: (path) => kept.locationOf(path),
      },
      warnings: inFileOrder([...warnings, ...ownCuts.map(({ warning }) => warning)]),
    };
  });
}

function readEntries(reading: Reading, prompt: LoadedPrompt): Example[] | undefined {
  const path = reading.files.sole(reading.folder, ROLE_FILES.examples);
  if (path === undefined) return undefined;
  const file = reading.files.text(path);
  const data = parseYaml(file);
  const typed = { ...data, value: data.asTyped() };
  if (data.value !== null && !isJsonObject(data.value))
    throw invalidAt(data, [], "the top level must be a mapping", HINT);
  const cuts = cutsIn(file);
  return Object.keys(data.value ?? {})
    .filter((name) => !name.startsWith("x-"))
    .flatMap((name) => reading.attempt(() => readEntry(name, { data, typed, cuts }, prompt)) ?? []);
}

export interface Examples {
  /** Undefined where the folder has no such file. */
  entries: Example[] | undefined;
  /** They are no reason not to generate the prompt. */
  faults: SufleurError[];
}

export function readExamples({ files, folder }: Reading, prompt: LoadedPrompt): Examples {
  const reading = new Reading(files, folder);
  return { entries: reading.attempt(() => readEntries(reading, prompt)), faults: reading.faults };
}
