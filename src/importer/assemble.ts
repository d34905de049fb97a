// The files of one prompt → a source folder that passes `check`.

import { basename } from "node:path";
import type { Ref } from "../prompt/ref.js";
import { present } from "../support/collections.js";
import { type Diagnostic, isError, warning } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { type Json, sameJson } from "../support/json.js";
import { startOf } from "../support/location.js";
import type { Settings } from "./draft.js";
import { type FolderFiles, folderFiles, yamlText } from "./folder-files.js";
import type { ReadFile } from "./read-file.js";
import { examplesOf } from "./samples.js";
import { inputSchemaOf } from "./template/input-schema.js";
import { TemplateFiles } from "./template/mustache.js";
import { tryOut, workingExamples } from "./trial.js";

export interface Assembled {
  files: FolderFiles;
  warnings: Diagnostic[];
}

const SHARED: [keyof Settings, string][] = [
  ["modelConfig", "model config"],
  ["outputSchema", "output schema"],
  ["tools", "tools"],
  ["metadata", "metadata"],
  ["description", "description"],
  ["version", "version"],
];

function variantWarnings(base: ReadFile, variant: ReadFile): Diagnostic[] {
  const at = ({ draft }: ReadFile, key: keyof Settings): Json =>
    (draft.settings[key] ?? null) as Json;
  const differing = SHARED.filter(
    ([key]) =>
      !sameJson(at(base, key), at(variant, key)) && (key !== "description" || at(variant, key)),
  );
  if (differing.length === 0) return [];
  const ownName = basename(variant.path).replace(/\.(?!prompt$)/gi, "-");
  return [
    warning(
      "import-difference",
      `this variant takes the ${differing.map(([, words]) => words).join(" and ")} of ${code(basename(base.path))} in place of its own, since entrypoints share those`,
      `to make it a prompt by itself, import a copy named ${code(ownName)}`,
      startOf(variant.path),
    ),
  ];
}

export async function assemble(
  ref: Ref,
  members: ReadonlyMap<string, ReadFile>,
  destination: string,
): Promise<Assembled> {
  const [first, ...variants] = members.values();
  const base = present(first);
  const examples = examplesOf(base.draft);
  const templates = new TemplateFiles(Array.from(members.keys()));
  const entrypoints = new Map<string, Json | undefined>();
  for (const [name, { draft }] of members) {
    templates.addEntrypoint(name, draft.pieces);
    entrypoints.set(name, inputSchemaOf(draft.inputs));
  }
  const files = folderFiles({
    ref,
    settings: base.draft.settings,
    templates: templates.files,
    entrypoints,
  });
  const { source, problems } = await tryOut(files, destination);
  const fault = problems.find(isError);
  if (fault)
    throw new SufleurError(
      `what it becomes would not pass \`check\`: ${fault.message}`,
      fault.hint,
      fault.location,
    );

  const working = workingExamples(source, examples);
  if (working.length > 0)
    files.set(
      "examples.yaml",
      yamlText(Object.fromEntries(working.map(({ name, inputs }) => [name, { inputs }]))),
    );
  const warnings = [
    ...base.warnings,
    ...variants.flatMap((variant) => [...variant.warnings, ...variantWarnings(base, variant)]),
    ...problems,
  ];
  return { files, warnings };
}
