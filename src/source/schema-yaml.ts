// Many prompts may refer to one schema file, so it is parsed again only when its text has changed.

import type { Json } from "../support/json.js";
import type { Located } from "../support/located.js";
import type { NamedText } from "../support/text-file.js";
import { parseYaml } from "../support/yaml-file.js";

interface SchemaYaml {
  text: string;
  data: Located;
  typed: Json;
}

const parsedByName = new Map<string, SchemaYaml>();

/** The result is shared, and must not be changed. */
export function parseSchemaYaml(file: NamedText): SchemaYaml {
  const known = parsedByName.get(file.name);
  if (known?.text === file.text) return known;
  const data = parseYaml(file);
  const parsed = { text: file.text, data, typed: data.asTyped() };
  parsedByName.set(file.name, parsed);
  return parsed;
}
