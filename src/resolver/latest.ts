// Moves a dependency's range to its latest version.

import gtr from "semver/ranges/gtr.js";
import { isInRange, npmRange } from "../prompt/range.js";

/**
 * A `~` range and an exact version keep their kind. Undefined unless `latest` is above the range,
 * or below one that is locked to a yanked version.
 */
export function rangeReaching(
  range: string,
  latest: string,
  isYanked: boolean,
): string | undefined {
  if (isYanked ? isInRange(latest, range) : !gtr(latest, npmRange(range))) return undefined;
  if (range.startsWith("~")) return `~${latest}`;
  return /^=?v?\d+\.\d+\.\d\S*$/.test(range) ? latest : `^${latest}`;
}
