// `user` and an item of `users` want one type name, which goes to the earlier field. The first
// release put them in the order of their tags, and programs import the names that it chose.

import { inputShape } from "../prompt/load.js";
import type { PromptContent } from "../prompt/version.js";
import { modelsInOrder } from "../schema/shape.js";
import { isJsonObject, type Json, own } from "../support/json.js";
import { format1Schemas } from "./earlier-inference.js";

export function hasRivalNames(schema: Json): boolean {
  // It takes two objects besides the whole.
  if (JSON.stringify(schema).split('"properties":').length <= 3) return false;
  const names = modelsInOrder(inputShape(schema)).map(({ path }) =>
    path
      .join("")
      .replace(/[^\p{L}\d]/gu, "")
      .toLowerCase(),
  );
  return new Set(names).size < names.length;
}

/** The same schema, with the objects that `former` has first, and in its order. */
export function inFormerOrder(schema: Json, former: Json | undefined): Json {
  if (!isJsonObject(schema) || !isJsonObject(former)) return schema;
  const { properties, items } = schema;
  if (items) return { ...schema, items: inFormerOrder(items, former.items) };
  const old = former.properties;
  if (!isJsonObject(properties) || !isJsonObject(old)) return schema;
  const objects = Object.keys(old).filter((key) =>
    JSON.stringify(old[key]).includes('"properties":'),
  );
  const entries = [...objects, ...Object.keys(properties)].flatMap((key): [string, Json][] => {
    const field = own(properties, key);
    return field === undefined ? [] : [[key, inFormerOrder(field, own(old, key))]];
  });
  return { ...schema, properties: Object.fromEntries(entries) };
}

/** The content with each inferred schema in the order that gives those names. */
export function withReleasedNames(
  content: PromptContent,
  wasInferred: (entrypoint: string) => boolean,
): PromptContent {
  const files = content.files.map((file) => {
    const { name, inputSchema } = file;
    if (!wasInferred(name) || !hasRivalNames(inputSchema)) return file;
    return { ...file, inputSchema: inFormerOrder(inputSchema, format1Schemas(content).get(name)) };
  });
  return { ...content, files };
}
