// A file of inputs in JSON or YAML, such as `--vars` gives.

import type { Entrypoint } from "../prompt/load.js";
import { type Diagnostic, warning } from "../support/diagnostic.js";
import { code, SufleurError } from "../support/errors.js";
import { isJsonObject, type JsonObject } from "../support/json.js";
import { parseJson, parseLocatedJson } from "../support/json-file.js";
import { numberTexts, repeatedKeys } from "../support/json-text.js";
import { locationAt } from "../support/location.js";
import type { NamedText } from "../support/text-file.js";
import { parseYamlStream } from "../support/yaml-file.js";
import { cutWarnings } from "./cut-values.js";
import { readYamlInputs } from "./yaml-inputs.js";

/** Python would print such an integer as it is written, and JavaScript cannot. */
function roundingWarnings({ name, text }: NamedText): Diagnostic[] {
  return numberTexts(text)
    .filter(({ written }) => /^-?\d{16,}$/.test(written) && String(Number(written)) !== written)
    .map(({ written, offset }) =>
      warning(
        "changed-value",
        `${code(written)} is read as the number ${Number(written)}`,
        "put it in quotes to keep its digits",
        locationAt(name, text, offset, offset + written.length),
      ),
    );
}

function repetitionWarnings({ name, text }: NamedText): Diagnostic[] {
  return repeatedKeys(text).map(({ key, offset }) =>
    warning(
      "changed-value",
      `${code(key)} is given again, and only its last value counts`,
      "remove one of them",
      locationAt(name, text, offset),
    ),
  );
}

function documentsIn(file: NamedText, entrypoint: Entrypoint, warnings: Diagnostic[]): unknown[] {
  if (!file.text.trim()) return [];
  const isJsonFile = /\.json$/i.test(file.name);
  try {
    const value = isJsonFile ? parseLocatedJson(file).value : parseJson(file);
    warnings.push(...roundingWarnings(file), ...repetitionWarnings(file));
    return [value];
  } catch (error) {
    // Broken JSON can be valid YAML that means something else.
    if (isJsonFile) throw error;
    const documents = parseYamlStream(file);
    warnings.push(...cutWarnings(file));
    return documents.map((document) => {
      const settled = readYamlInputs(document, document.asTyped(), [], entrypoint);
      warnings.push(...settled.warnings);
      return settled.data.value;
    });
  }
}

/** One set of inputs for each rendering. */
export function readInputDocuments(
  file: NamedText,
  entrypoint: Entrypoint,
): { documents: JsonObject[]; warnings: Diagnostic[] } {
  const warnings: Diagnostic[] = [];
  const documents = documentsIn(file, entrypoint, warnings);
  if (documents.every(isJsonObject))
    return { documents: documents.length > 0 ? documents : [{}], warnings };
  throw new SufleurError(
    `${code(file.name)} must hold a mapping from names to values`,
    'write it as `{"name": "Ada"}` or `name: Ada`',
  );
}
