// Each way in which two versions of a prompt can differ. The names are stable: CI scripts match them.

export const BUMPS = ["none", "patch", "minor", "major"] as const;

export type Bump = (typeof BUMPS)[number];

/** The bump that each rule requires, and the end of its finding. */
export const RULES = {
  "entrypoint-removed": ["major", "was removed"],
  "entrypoint-added": ["minor", "was added"],
  "messages-removed": ["major", "no longer returns messages"],
  "messages-added": ["minor", "now returns messages"],
  "parts-added": ["major", "can now return a list of parts as a message's content"],
  "parts-removed": ["major", "no longer returns parts, so its result has another type"],
  "turn-removed": ["major", "can be missing, where it was not"],
  "turn-added": ["major", "can be there, where it was not"],
  "required-input-added": ["major", "was added, and is required"],
  "optional-input-added": ["minor", "was added, and is optional"],
  "input-removed": ["major", "was removed"],
  "input-replaced": ["major", "is no longer read, and a call may lack what is read instead"],
  "input-made-required": ["major", "is now required"],
  "input-narrowed": ["major", "no longer accepts every value that it did"],
  "input-widened": ["minor", "accepts more than it did"],
  "input-list-retyped": [
    "major",
    "has a wider type, which a Python list of the old one does not fit",
  ],
  "input-repurposed": ["major", "is another kind of input"],
  "input-default-removed": ["major", "has lost its default"],
  "input-default-changed": ["patch", "has another default"],
  "partial-choice-removed": ["major", "can no longer choose a file"],
  "partial-choice-added": ["minor", "can choose another file"],
  "output-schema-removed": ["major", "no longer has a schema"],
  "output-schema-added": [
    "major",
    "now has a schema, so the `data` of `run` is no longer the text",
  ],
  "output-field-removed": ["major", "was removed"],
  "output-field-added": ["minor", "was added"],
  "output-field-retyped": ["major", "has another type"],
  "output-field-made-optional": ["major", "may now be absent"],
  "output-enum-widened": ["major", "has a new value"],
  "output-enum-narrowed": ["major", "has lost a value"],
  "output-alternative-removed": ["major", "has lost an alternative"],
  "output-field-shared": [
    "major",
    "is now in another alternative too, so it no longer tells them apart",
  ],
  "output-made-recursive": ["major", "now holds itself, so its zod schema has no `shape`"],
  "output-widened": ["major", "may hold values that it could not"],
  "output-narrowed": ["minor", "holds fewer values than it could"],
  "output-default-changed": ["minor", "has another default"],
  "container-changed": ["major", "is held in another way"],
  "attribute-renamed": ["major", "has another attribute in Python"],
  "name-changed": ["major", "has another generated name"],
  "name-removed": ["major", "has lost a generated name"],
  "tool-added": ["major", "was added, and needs a binding"],
  "tool-removed": ["major", "was removed"],
  "tool-replaced": ["major", "is now another tool"],
  "tool-arguments-changed": ["major", "takes other arguments"],
  "tool-result-changed": ["major", "has another result"],
  "metadata-key-removed": ["major", "was removed"],
  "metadata-key-retyped": ["major", "has another type"],
  "metadata-key-added": ["minor", "was added"],
  "metadata-value-changed": ["patch", "has another value"],
  "provider-changed": ["major", "changed"],
  "model-parameter-removed": ["major", "was removed"],
  "model-parameter-retyped": ["major", "has another type"],
  "model-parameter-added": ["minor", "was added"],
  "model-config-changed": ["patch", "changed"],
  "wording-changed": ["patch", "changed"],
  "description-changed": ["patch", "is described differently"],
  "unclassified-change": ["major", "changed in a way that no rule can judge"],
} as const satisfies Record<string, readonly [Bump, string]>;

export type RuleName = keyof typeof RULES;

export interface ContractChange {
  rule: RuleName;
  bump: Bump;
  message: string;
}

export function finding(rule: RuleName, subject: string, detail?: string): ContractChange {
  const [bump, ending] = RULES[rule];
  return { rule, bump, message: `${subject} ${ending}${detail ? `: ${detail}` : ""}` };
}

export function requiredBump(findings: readonly ContractChange[]): Bump {
  return BUMPS.findLast((bump) => findings.some((one) => one.bump === bump)) ?? "none";
}
