import prerelease from "semver/functions/prerelease.js";
import type { PromptVersion } from "../prompt/version.js";
import { SufleurError } from "../support/errors.js";
import { own } from "../support/json.js";
import type { Registry } from "./registry.js";

function isRelease(version: string): boolean {
  return prerelease(version) === null;
}

/**
 * The highest release, or else the highest prerelease. A yanked one counts only where its kind has
 * no other. Undefined where nothing is published.
 */
export async function latestPublished(
  registry: Registry,
  name: string,
): Promise<PromptVersion | undefined> {
  const fetch = async (range: string): Promise<PromptVersion | undefined> =>
    (await registry.fetch([{ name, range, orYanked: range }]))[0];
  try {
    return await fetch("*");
  } catch (error) {
    // Listing takes a hosted registry many requests, so it only explains a failure.
    if (!(error instanceof SufleurError)) throw error;
    const versions = await registry.versions(name);
    const [listing = {}] = await registry.listings([name]);
    const offered = versions.filter((version) => own(listing, version)?.yanked === undefined);
    if (offered.some(isRelease)) throw error;
    const highest = versions.findLast(isRelease) ?? offered.at(-1) ?? versions.at(-1);
    return highest === undefined ? undefined : fetch(highest);
  }
}
