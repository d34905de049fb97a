// The folders of a runtime. Each becomes one file of a package.

import type { Room } from "../../src/codegen/runtime-index.js";

/** A room imports only those above it, but for what Python imports on first use. */
export const ROOMS: Record<string, Room> = {
  shared: { summary: "Values as JSON and as text, and what reading one can give.", isLazy: false },
  rendering: { summary: "From a template and its inputs to text and messages.", isLazy: false },
  providers: { summary: "What each model API takes and gives.", isLazy: false },
  repairing: { summary: "Finds and reads the values in a reply that is not JSON.", isLazy: true },
  validating: { summary: "Checks a value against a JSON Schema.", isLazy: false },
  parsing: { summary: "From a reply, or a tool's arguments, to checked data.", isLazy: false },
  calling: { summary: "Builds requests, reads replies, and asks again.", isLazy: false },
  streaming: { summary: "The answer so far, while a reply arrives.", isLazy: true },
};
