// One schema as its author wrote it, in JSON or YAML.

import { isJsonObject, type Json } from "../support/json.js";
import { parseLocatedJson } from "../support/json-file.js";
import { type Located, partOf } from "../support/located.js";
import { YAML_EXTENSIONS } from "../support/sole-file.js";
import { cutWarnings } from "./cut-values.js";
import { extensionAmong, type Files } from "./files.js";
import { expectedInSchema } from "./schema-values.js";
import { parseSchemaYaml } from "./schema-yaml.js";
import { keepTypedText, type Settled } from "./typed-text.js";

/** The keys under which OpenAI's requests hold a schema, or another wrapper. */
const HOLDERS = ["schema", "parameters", "json_schema", "function", "response_format"];

const LABELS = ["name", "strict", "description", "type"];

/** Takes a schema out of OpenAI's `{name, strict, schema}` and its kin. */
export function unwrapped(data: Located): Located {
  const { value } = data;
  if (!isJsonObject(value)) return data;
  const { type = "json_schema", description } = value;
  const [holder = "", other] = Object.keys(value).filter((key) => !LABELS.includes(key));
  const isWrapper = (type === "json_schema" || type === "function") && other === undefined;
  if (!isWrapper || !HOLDERS.includes(holder) || !isJsonObject(value[holder])) return data;
  const inner = unwrapped(partOf(data, [holder]));
  if (typeof description !== "string" || !isJsonObject(inner.value)) return inner;
  return { ...inner, value: { description, ...inner.value } };
}

/** `path` is the file that holds `data`. */
export function settledSchema(files: Files, path: string, data: Located, typed: Json): Settled {
  return keepTypedText(
    data,
    typed,
    expectedInSchema({ files, path: files.realPath(path), root: data.value }),
  );
}

/** The value is null where the file holds nothing. */
export function readSchemaFile(files: Files, path: string): Settled {
  const file = files.text(path);
  if (file.text.trim() !== "" && !extensionAmong(path, YAML_EXTENSIONS))
    return { data: unwrapped(parseLocatedJson(file)), warnings: [] };
  const yaml = parseSchemaYaml(file);
  const { data, warnings } = settledSchema(files, path, yaml.data, yaml.typed);
  return { data: unwrapped(data), warnings: [...warnings, ...cutWarnings(file)] };
}
