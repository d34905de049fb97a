// A yanked version is never chosen anew, but is still served to whoever has locked it.

import { code, SufleurError } from "../support/errors.js";
import type { Listing } from "./registry.js";

export function yankNotice(name: string, version: string, reason: string): string {
  return `${code(name)} ${version} is yanked: ${reason.trim().replace(/\s+/g, " ")}`;
}

/** Each yanked version, with its reason. */
export function yanksIn(listing: Listing): { version: string; reason: string }[] {
  return Object.entries(listing).flatMap(([version, { yanked }]) =>
    yanked === undefined ? [] : { version, reason: yanked },
  );
}

export function onlyYanked(
  notice: string,
  range: string,
  latest: string | undefined,
): SufleurError {
  return new SufleurError(
    `no version can be chosen for ${code(range)}, since ${notice}`,
    latest === undefined
      ? "ask its authors to publish a new version"
      : `the latest version that is not yanked is ${latest}; choose a range that includes it`,
  );
}
