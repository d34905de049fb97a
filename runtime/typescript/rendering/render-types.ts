// The type of `render`, and of what it takes.

import type { Serializer } from "../shared/to-text.js";
import type { PromptOutput } from "./chat.js";

export interface RenderOptions {
  /** Gives the text of each value that is not a string. */
  serializer?: Serializer | undefined;
  /** Throws for an input that breaks its schema, and for a tag that finds nothing. */
  strict?: boolean | undefined;
}

/** What every prompt has. Its entrypoints and inputs are not typed here. */
export interface PromptLike {
  /** Its name in `sufleur.yaml`. */
  readonly name: string;
  readonly version: string;
  /** The digest of its content, which tells an edited source from its release. */
  readonly digest: string;
  render(entrypoint: string, input: unknown, options?: RenderOptions): PromptOutput;
}

/** A list as `render` takes it. A string can be iterated too, but is no object. */
export type Items<Item> = readonly Item[] | (Iterable<Item> & object);

/** The entrypoints with no required input. */
type SelfSufficient<Inputs> = {
  [Name in keyof Inputs]: Partial<Inputs[Name]> extends Inputs[Name] ? Name : never;
}[keyof Inputs];

type Rendered<Results, Name> = PromptOutput & Results[Name & keyof Results];

/** `Accepted` holds wider types than `Inputs`, which a caller with type parameters can name. */
export interface Renderable<Inputs, Results, Accepted = Inputs> {
  render<Name extends SelfSufficient<Inputs>>(entrypoint: Name): Rendered<Results, Name>;
  render<Name extends keyof Inputs>(
    entrypoint: Name,
    input: Inputs[Name] | Accepted[Name & keyof Accepted],
    options?: RenderOptions,
  ): Rendered<Results, Name>;
}

export type Render<Inputs, Results> = Renderable<Inputs, Results>["render"] & {
  /** Only a type, for `AcceptedBy`. */
  readonly accepts?: Inputs;
};

export type AcceptedBy<Prompt extends { render: { readonly accepts?: unknown } }> = NonNullable<
  Prompt["render"]["accepts"]
>;

/** An object with any keys. With `unknown` here, a value whose type is an `interface` would not fit. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyObject = Record<string, any>;
