// A change to a contract in colour, as `diff` and `update` print it.

import type { Bump, ContractChange } from "../compat/rules.js";
import type { Colour, Span } from "../terminal/output.js";

const COLOURS: Record<Bump, Colour> = {
  major: "red",
  minor: "yellow",
  patch: "green",
  none: "dim",
};

export function bumpSpan(bump: Bump): Span {
  return [COLOURS[bump], bump];
}

export function findingSpans({ bump, message, rule }: ContractChange): Span[] {
  return [bumpSpan(bump), `: ${message} `, ["dim", `(${rule})`]];
}
