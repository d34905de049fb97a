// What the page asks the server, and what it is told. The page imports these types and nothing else.

import type { Diagnostic } from "../support/diagnostic.js";
import type { Json, JsonObject } from "../support/json.js";

export type { Diagnostic, Json, JsonObject };

export interface Listed {
  id: string;
  name: string;
  version: string;
  description: string;
  /** Undefined for a version from a registry. */
  folder: string | undefined;
}

export interface FormField {
  key: string;
  /** `any` is text until it holds something else. */
  control: "text" | "any" | "number" | "choice" | "json";
  type: string;
  choices: Json[];
  required: boolean;
  description: string;
  fallback: Json | undefined;
  /** Shows what form a value has. */
  sample: Json;
}

export interface EntrypointForm {
  name: string;
  fields: FormField[];
  examples: { name: string; description: string; inputs: JsonObject }[];
  /** A stand-in for each required input. */
  placeholders: JsonObject;
}

export interface Detail {
  /** Empty where the prompt does not compile. */
  entrypoints: EntrypointForm[];
  problems: Diagnostic[];
  hasOutput: boolean;
  apis: readonly string[];
}

export interface Span {
  text: string;
  /** The tag that wrote it. Undefined for the template's own text. */
  input?: string;
}

export type ShownPart = { cache: boolean } & (
  { type: "text"; spans: Span[] } | { type: "media"; mediaType: string; source: string }
);

export interface ShownMessage {
  role: string;
  parts: ShownPart[];
  tokens: number;
}

export interface ShownRequest {
  api: string;
  /** Undefined where the API cannot take these messages. */
  json: string | undefined;
  notices: Diagnostic[];
}

export interface Snippet {
  language: string;
  code: string;
  notices: Diagnostic[];
}

export interface Rendering {
  messages: ShownMessage[];
  requests: ShownRequest[];
  snippets: Snippet[];
  warnings: Diagnostic[];
}

export type Parsed =
  | { success: true; data: unknown; repairs: string[] }
  | { success: false; error: string; code: string; reason?: string };

export interface Difference {
  published: string;
  bump: string;
  changes: { bump: string; message: string }[];
  diff: string;
  examples: { name: string; entrypoint: string; diff: string; note?: string }[];
  warnings: Diagnostic[];
}

export interface Questions {
  list: { given: object; answer: Listed[] };
  /** The ids of the prompts that have an error. */
  broken: { given: object; answer: string[] };
  detail: { given: { id: string }; answer: Detail };
  render: { given: { id: string; entrypoint: string; inputs: JsonObject }; answer: Rendering };
  parse: { given: { id: string; reply: string; api: string | null }; answer: Parsed };
  /** Null where nothing is published. */
  difference: { given: { id: string }; answer: Difference | null };
}

export type Outcome<Answer> = { answer: Answer } | { fault: Diagnostic };
