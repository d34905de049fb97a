import { LIMITS, megabytes } from "../../support/limits.js";
import type { Place } from "./excerpt.js";
import { refusal } from "./values.js";

export function refuseDepth(depth: number, place: Place): void {
  if (depth <= LIMITS.sectionDepth) return;
  throw refusal(
    place,
    `blocks nest deeper than the limit of ${LIMITS.sectionDepth} levels`,
    "flatten the template",
  );
}

/** Partials and compound tests repeat what they hold, so a short file could grow without end. */
export class Budget {
  private steps = 0;
  private length = 0;
  private depth = 0;

  spend(place: Place, steps = 1): void {
    if ((this.steps += steps) <= LIMITS.templateTags) return;
    throw refusal(
      place,
      `the template grows past the limit of ${LIMITS.templateTags} tags`,
      "split it, or simplify its logic",
    );
  }

  spendText(place: Place, length: number): void {
    if ((this.length += length) <= LIMITS.expandedBytes) return;
    throw refusal(
      place,
      `the template grows past the limit of ${megabytes(LIMITS.expandedBytes)}`,
      "split it, or simplify its logic",
    );
  }

  nested<Result>(place: Place, work: () => Result): Result {
    refuseDepth(++this.depth, place);
    const result = work();
    this.depth--;
    return result;
  }
}
