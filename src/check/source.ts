// All that `check` finds in a source folder.

import { basename } from "node:path";
import { entrypointsOf } from "../prompt/version.js";
import { declaredBy, type Loaded, type Source } from "../source/load.js";
import {
  type Diagnostic,
  diagnosticOf,
  distinctDiagnostics,
  error,
  inFileOrder,
  isError,
  warning,
} from "../support/diagnostic.js";
import { code, orFailure, SufleurError } from "../support/errors.js";
import { sameJson } from "../support/json.js";
import { startOf } from "../support/location.js";
import { suggest } from "../support/suggest.js";
import { checkOtherLanguages } from "../template/other-languages.js";
import { checkBlankFiles } from "./blank-files.js";
import { checkExamples } from "./examples.js";
import { checkFileNames } from "./file-names.js";
import { checkInputs } from "./inputs.js";
import { checkInstalled } from "./installed.js";
import { checkModelConfig } from "./model-config.js";
import { checkNeverRendered } from "./never-rendered.js";
import { checkSchemas } from "./schemas.js";

function straySchemas({ files, content }: Source): Diagnostic[] {
  const entrypoints = entrypointsOf(content);
  return Array.from(files.inputSchemas)
    .filter(([name]) => !entrypoints.includes(name))
    .map(([name, schema]) =>
      error(
        "invalid-file",
        `${code(basename(schema.name))} is the schema of no entrypoint`,
        suggest(name, entrypoints),
        startOf(schema.name),
      ),
    );
}

/** Generated code puts these in `metadata` too, over any key of the same name. */
function shadowedKeys({ files: { metadata }, content }: Source): Diagnostic[] {
  if (!metadata) return [];
  const { version, modelConfig, outputSchema } = content;
  return Object.entries({ version, modelConfig: modelConfig && { ...modelConfig }, outputSchema })
    .filter(([key, value]) => value !== null && !sameJson(metadata.entries[key] ?? value, value))
    .map(([key]) =>
      warning(
        "shadowed-key",
        `generated code leaves this out, since the prompt's own ${code(key)} takes its place in \`metadata\``,
        "give the key another name",
        metadata.data.locationOf([key]),
      ),
    );
}

export async function checkSource(source: Source): Promise<Diagnostic[]> {
  const { reading, files, loaded } = source;
  const templates = Array.from(source.templates.values());
  const inFolder = (one: Diagnostic): Diagnostic => ({
    ...one,
    location: one.location ?? startOf(files.folder),
  });
  const invalid = (fault: SufleurError): Diagnostic => diagnosticOf("invalid-file", fault);
  const inInputs = orFailure(() => checkInputs(source));
  const isDeclared = declaredBy(files);
  const found = [
    ...reading.faults.map(invalid),
    ...(inInputs instanceof SufleurError ? [invalid(inInputs)] : []),
    ...reading.diagnostics,
    ...checkFileNames(source),
    ...checkBlankFiles(source),
    ...templates.flatMap(({ diagnostics }) => diagnostics),
    ...templates.flatMap((template) => checkOtherLanguages(template, isDeclared)),
    ...checkModelConfig(files),
    ...straySchemas(source),
    ...shadowedKeys(source),
    ...(await checkSchemas(source)),
    ...(inInputs instanceof SufleurError ? [] : inInputs),
  ];
  // These would only repeat why a prompt does not load.
  if (!(loaded instanceof SufleurError))
    found.push(...checkNeverRendered(source), ...checkExamples(source.examples, loaded));
  else if (!found.some(isError)) found.push(invalid(loaded));
  return inFileOrder(distinctDiagnostics(found.map(inFolder)));
}

export function checkLoaded({ prompt, source }: Loaded): Promise<Diagnostic[]> {
  return source ? checkSource(source) : checkInstalled(prompt);
}
