import { DRAFT } from "../prompt/range.js";
import type { PromptVersion } from "../prompt/version.js";
import { code, SufleurError } from "../support/errors.js";

export interface Wanted {
  name: string;
  /** An npm range, or `draft`. */
  range: string;
  /** A version to take although it is yanked, if the range has no other. */
  orYanked?: string | undefined;
}

export interface Served extends PromptVersion {
  /** Why it was yanked, if it was. */
  yanked?: string | undefined;
  /** For a yanked version, the latest release that is not. */
  latest?: string | undefined;
}

/** What an index says of each version. */
export type Listing = Record<string, { content_sha: string; yanked?: string | undefined }>;

/** What `index.json` holds. */
export type Index = { versions: Listing };

/** One workspace's prompts. Each method answers in the order that it was asked. */
export interface Registry {
  /** The highest version in each range that is not yanked. Fails for an unknown prompt or an empty range. */
  fetch(wanted: readonly Wanted[]): Promise<Served[]>;
  /** The number of that version, without its content. Undefined for an empty range. */
  peek(wanted: readonly Wanted[]): Promise<(string | undefined)[]>;
  /** A prompt's published versions, in ascending order. A hosted registry gives the newest few. */
  versions(name: string): Promise<string[]>;
  /** Undefined for an unknown prompt, and in a hosted registry, which has no index. */
  listings(names: readonly string[]): Promise<(Listing | undefined)[]>;
  /** The names of a collection's prompts. */
  collection(name: string): Promise<string[]>;
}

export function noVersion(
  workspace: string,
  { name, range }: Wanted,
  latest: string | undefined,
): SufleurError {
  const ref = code(`@${workspace}/${name}`);
  const message =
    range === DRAFT ? `${ref} has no draft` : `${ref} has no version that matches ${code(range)}`;
  const hint =
    latest === undefined
      ? "publish a version of it first, or name a prerelease or `draft`"
      : `its latest version is ${latest}; choose a range that includes it`;
  return new SufleurError(message, hint);
}
