import { LIMITS } from "../support/limits.js";
import type { Step, Unit } from "./program.js";

export type NameStep = Extract<Step, { name: unknown }>;

/** Whether a tag leaves a blank when its value is absent. */
export function needsValue({ op, annotations, fallback }: NameStep): boolean {
  if (op === "section" || op === "messages" || annotations.optional) return false;
  return annotations.default === undefined && fallback === undefined;
}

/**
 * Visits each tag that looks a name up, through partials. `visit` returns the context for what
 * the tag holds: a section's body, or the files that a dynamic name may choose. False if a limit
 * left some tags unvisited.
 */
export function traverseNames<Context>(
  entrypoint: Unit,
  root: Context,
  visit: (step: NameStep, context: Context) => Context,
): boolean {
  const active = new Set<Unit>();
  let budget: number = LIMITS.templateSteps;
  let isComplete = true;

  function enter(unit: Unit, context: Context): void {
    if (active.has(unit)) return;
    if (active.size > LIMITS.partialDepth || budget < 0) {
      isComplete = false;
      return;
    }
    active.add(unit);
    run(unit.steps, context);
    active.delete(unit);
  }

  function run(steps: readonly Step[], context: Context): void {
    budget -= steps.length;
    for (const step of steps) {
      if (step.op === "call") enter(step.unit, context);
      if (!("name" in step)) continue;
      const inner = visit(step, context);
      if (step.op === "section") run(step.body, inner);
      if (step.op === "lambda") enter(step.body.unit, inner);
      if (step.op !== "dynamic") continue;
      // Marked together, or files that choose each other would be visited in every order.
      const fresh = Array.from(step.choices.values(), ({ unit }) => unit).filter(
        (unit) => !active.has(unit),
      );
      for (const unit of fresh) active.add(unit);
      for (const unit of fresh) run(unit.steps, inner);
      for (const unit of fresh) active.delete(unit);
    }
  }

  enter(entrypoint, root);
  return isComplete;
}
