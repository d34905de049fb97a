// Finds the patterns that can take exponential time. recheck decides, and is loaded only for that.

import { runInNewContext } from "node:vm";
import type { Parameters } from "recheck";
import { getOrCreate, unique } from "../support/collections.js";
import { code, SufleurError } from "../support/errors.js";
import type { Json } from "../support/json.js";
import { LIMITS } from "../support/limits.js";
import { type Schema, schemaObjects } from "./keywords.js";
import { normalizeSchema } from "./normalize.js";

/**
 * Steps are bounded and time is not, so every machine gives the same verdict. A pattern that is
 * too large for an automaton, or looks around, is tried on texts that are drawn from a seed.
 */
const BOUNDS: Parameters = {
  timeout: null,
  attackTimeout: null,
  incubationTimeout: null,
  seedingTimeout: null,
  // Skips the trial on the real engine, which goes by the clock.
  recallTimeout: -1,
  randomSeed: 0,
  accelerationMode: "on",
  // An automaton can double with each character of the pattern before its size is known.
  maxPatternSize: 16,
  maxNFASize: 2000,
  attackLimit: 1_000_000,
  incubationLimit: 5000,
  maxIteration: 1,
  maxInitialGenerationSize: 50,
  maxGenerationSize: 20,
  maxAttackStringSize: 1000,
  maxGeneStringSize: 200,
  maxDegree: 2,
};

/** Without one, time is polynomial at worst, as it is for many an everyday pattern. */
const REPEATED_GROUP = /\)[*+{]/;

/** Static seeding has no bound on its steps, and is too slow for a long list of alternatives. */
const LONG_PATTERN = 250;

const HINT =
  "let each repeated group match a text in one way only, as `^\\w+(\\s\\w+)*$` does and `^(\\w+\\s?)*$` does not";

const verdicts = new Map<string, boolean>();

async function isExponential(pattern: string): Promise<boolean> {
  if (!REPEATED_GROUP.test(pattern)) return false;
  const { checkSync } = await import("recheck/lib/browser.js");
  return getOrCreate(verdicts, pattern, () => {
    const seeder = pattern.length > LONG_PATTERN ? "dynamic" : "static";
    const result = checkSync(pattern, "u", { ...BOUNDS, seeder });
    return result.status === "vulnerable" && result.complexity.type === "exponential";
  });
}

interface SlowPattern {
  pointer: string;
  message: string;
  hint: string;
}

export async function slowPatterns(schema: Json): Promise<SlowPattern[]> {
  if (!JSON.stringify(schema).includes('"pattern')) return [];
  const found: SlowPattern[] = [];
  for (const { pointer, written, enforced } of normalizeSchema(schema).patterns) {
    if (!(await isExponential(enforced))) continue;
    found.push({
      pointer,
      message: `the pattern ${code(written)} can take exponential time on a text that nearly matches`,
      hint: HINT,
    });
  }
  return found;
}

/** Runs `check`, which matches a schema's patterns. Only a timeout can stop a match that has begun. */
export function withPatternTimeout<Result>(schema: Schema, check: () => Result): Result {
  const suspects = Array.from(schemaObjects(schema))
    .flatMap(({ pattern = "", patternProperties = {} }) => [
      pattern,
      ...Object.keys(patternProperties),
    ])
    .filter((pattern) => REPEATED_GROUP.test(pattern));
  if (suspects.length === 0) return check();
  try {
    const timeout = LIMITS.slowPatternSeconds * 1000;
    return runInNewContext("check()", { check }, { timeout }) as Result;
  } catch (error) {
    // It is made in the other context, so it is no `Error` of this one.
    if ((error as { code?: string }).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new SufleurError(
      `checking the inputs passed the limit of ${LIMITS.slowPatternSeconds} seconds, since the pattern ${unique(suspects).map(code).join(" or ")} can take exponential time on a text that nearly matches`,
      HINT,
    );
  }
}
