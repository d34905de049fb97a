import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";

export const DRAFT = "draft";

export const RANGE_HINT = "use an npm range such as `^1.2.0`, `~1.2` or `*`, or the word `draft`";

/** Go's libraries join conditions with a comma. */
export function npmRange(range: string): string {
  return range.replaceAll(",", " ");
}

export function isRange(range: string): boolean {
  return (
    range === DRAFT ||
    (range.trim() !== "" && range.length < 256 && validRange(npmRange(range)) !== null)
  );
}

/** A hosted registry decides for itself whether a range takes in prereleases. */
export function isInRange(version: string, range: string): boolean {
  return range === DRAFT || satisfies(version, npmRange(range), { includePrerelease: true });
}
