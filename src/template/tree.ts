import type { Role } from "../../runtime/typescript/rendering/chat.js";
import type { Diagnostic } from "../support/diagnostic.js";
import type { Json } from "../support/json.js";
import { type Location, locationAt } from "../support/location.js";
import type { NamedText } from "../support/text-file.js";
import type { Name } from "./names.js";

export const INPUT_TYPES = [
  "string",
  "integer",
  "number",
  "boolean",
  "object",
  "array",
  "function",
] as const;

export const ROLES: readonly Role[] = ["system", "user", "assistant"];

export type InputType = (typeof INPUT_TYPES)[number];

export function fitsType(actual: InputType, stated: InputType): boolean {
  return actual === stated || (actual === "integer" && stated === "number");
}

/** What `@type`, `@doc`, `@optional`, `@default` and `@enum` say about a name. */
export interface Annotations {
  type?: InputType;
  doc?: string;
  optional?: true;
  default?: Json;
  /** The words of an `@enum`, as they were written. */
  choices?: string[];
}

/** Where a tag stands in its template, from its opening braces to the end of its closing ones. */
export interface Span {
  offset: number;
  end: number;
}

interface Variable extends Span {
  kind: "variable";
  name: Name;
  /** `{{{x}}}` and `{{&x}}` are never escaped. */
  raw: boolean;
  annotations: Annotations;
}

/** `{{@messages history}}` or `{{@media photo}}`. */
export interface Insertion extends Span {
  kind: "messages" | "media";
  name: Name;
  annotations: Annotations;
}

export interface Section extends Span {
  kind: "section";
  name: Name;
  inverted: boolean;
  annotations: Annotations;
  body: Node[];
}

/** `{{>file}}`, or `{{<file}}` with the blocks that it overrides. */
export interface Partial extends Span {
  kind: "partial";
  target: string | Name;
  /** Undefined unless the tag stands alone on its line. */
  indent: string | undefined;
  overrides: Block[];
  /** The start of each run of text and tags between the overrides. None of it renders. */
  ignored: Span[];
}

export interface Block extends Span {
  kind: "block";
  name: string;
  body: Node[];
  /** Whether its opening tag ends a line. */
  standalone: boolean;
  /** The indentation of its content. */
  indent: string;
}

export type Node =
  | { kind: "text"; text: string }
  // The start of a line that is not blank: where a partial's indentation goes.
  | { kind: "line"; indent: string }
  | (Span & { kind: "role"; role: Role })
  | (Span & { kind: "outputSchema" | "cache" })
  | Variable
  | Insertion
  | Section
  | Partial
  | Block;

export interface Template {
  file: NamedText;
  nodes: Node[];
  /** A `syntax` error leaves the template without a meaning. A tag with another renders as nothing. */
  diagnostics: Diagnostic[];
  /** The lowest format version whose readers know all of its tags. */
  format: 1 | 2;
}

export function locationOfSpan({ name, text }: NamedText, { offset, end }: Span): Location {
  return locationAt(name, text, offset, end);
}

export function childrenOf(node: Node): readonly Node[] {
  return "body" in node ? node.body : node.kind === "partial" ? node.overrides : [];
}

export function* walk(nodes: readonly Node[]): Generator<Node> {
  for (const node of nodes) {
    yield node;
    const children = childrenOf(node);
    if (children.length > 0) yield* walk(children);
  }
}
