// All that a strict `render` of an entrypoint checks.

import type { InputRules } from "../../runtime/typescript/validating/inputs.js";
import { checkedTags, optionalNames } from "../inputs/checked-tags.js";
import { schemaRules } from "../inputs/validate.js";
import { inputSchemaOf, type PromptContent } from "../prompt/version.js";
import { sameJson } from "../support/json.js";
import { inferInputSchema } from "../template/infer.js";
import type { EntrypointInterface } from "./prompt-interface.js";

export function inputRulesOf(content: PromptContent, entrypoint: EntrypointInterface): InputRules {
  const { name, unit, uses } = entrypoint;
  const rules = schemaRules(entrypoint);
  const mayLack = optionalNames(uses, () =>
    sameJson(inferInputSchema(unit), inputSchemaOf(content, name)),
  );
  const tags = checkedTags(uses, mayLack, new Set(Object.keys(rules.outer ?? {})));
  return tags.length > 0 ? { ...rules, tags } : rules;
}
