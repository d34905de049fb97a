// All that a strict `render` of an entrypoint checks.

import { checkedTags, optionalNames } from "../inputs/checked-tags.js";
import { schemaRules } from "../inputs/validate.js";
import type { EntrypointInterface, PromptInterface } from "../interface/prompt-interface.js";
import { isInferred } from "../legacy/earlier-inference.js";
import { inputSchemaOf } from "../prompt/version.js";
import type { Schema } from "../schema/keywords.js";
import type { Json } from "../support/json.js";
import type { Context } from "./context.js";

/** Also notes the schema, so that the module gets the validator's rules for it. */
export function strictRules(
  { content }: PromptInterface,
  entrypoint: EntrypointInterface,
  { schemas }: Context,
): Json {
  const { name, unit, uses } = entrypoint;
  const rules = schemaRules(entrypoint);
  schemas.push(rules.schema as Schema);
  const mayLack = optionalNames(uses, () => isInferred(inputSchemaOf(content, name), unit));
  const tags = checkedTags(uses, mayLack, new Set(Object.keys(rules.outer ?? {})));
  return (tags.length > 0 ? { ...rules, tags } : rules) as unknown as Json;
}
