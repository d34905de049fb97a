// An entrypoint's templates, less all that cannot decide which messages it returns.

import type { Role } from "../../runtime/typescript/rendering/chat.js";
import { opens } from "../../runtime/typescript/rendering/scopes.js";
import { ITEMS, mayBeList, placeOf, VALUES } from "../inputs/declared.js";
import type { Place } from "../inputs/places.js";
import type { TagUse } from "../inputs/uses.js";
import { getOrCreate } from "../support/collections.js";
import type { Json } from "../support/json.js";
import { LIMITS } from "../support/limits.js";
import { isComputed, layersOf, transformOf } from "../template/names.js";
import type { Step, Unit } from "../template/program.js";
import type { NameStep } from "../template/traverse.js";
import type { EntrypointInterface } from "./prompt-interface.js";

/** What a section asks: whether an input is there and true, or where in a list it is. */
export type Test = { place: Place; isOnByDefault: boolean } | "index" | "first" | "last" | "always";

/** `splits` says whether a message can start inside it. */
export type Part =
  | { op: "text" }
  | { op: "role"; role: Role }
  | { op: "value"; place: Place }
  | { op: "history"; place: Place; isReversed: boolean }
  | { op: "section"; test: Test; inverted: boolean; loops: boolean; splits: boolean; body: Part[] }
  | { op: "choice"; place: Place; splits: boolean; files: [name: string, body: Part[]][] };

type Parent = TagUse | undefined;

const TEXT: Part = { op: "text" };

export function startsMessage(part: Part): boolean {
  return "splits" in part ? part.splits : part.op === "role" || part.op === "history";
}

/** Beside text that is always there, nothing else matters until the next message starts. */
function simplified(parts: readonly Part[]): Part[] {
  const kept: Part[] = [];
  let start = 0;
  for (const part of parts) {
    if (startsMessage(part)) start = kept.push(part);
    else if (part === TEXT) kept.splice(start, Infinity, TEXT);
    else if (kept[start] !== TEXT) kept.push(part);
  }
  return kept;
}

/** `xs.length` and `entries(xs)` ask about what is in `xs`. */
function placeRead(reference: TagUse): Place | undefined {
  const { meant } = reference;
  const value = reference.input ?? meant?.trail.findLast(({ path }) => path);
  const place = value ? placeOf(value) : meant?.value && placeOf(meant.value);
  return place && meant?.result?.entry ? [...place, VALUES] : place;
}

function defaultOf(reference: TagUse): Json | undefined {
  return reference.step.fallback ?? reference.input?.fields[0]?.fallback;
}

function testOf(reference: TagUse): Test {
  const name = layersOf(reference.step.name).at(-1);
  if (name?.kind === "position") return name.position === "number" ? "always" : name.position;
  const [place, value] = [placeRead(reference), defaultOf(reference)];
  return place ? { place, isOnByDefault: opens(value) } : "always";
}

function mayLoop({ opened, meant }: TagUse): boolean {
  const value = opened && meant?.result;
  if (!value || value.path?.at(-1) === ITEMS || !(value.path ?? value.entry)) return false;
  return mayBeList(value.shape);
}

class SkeletonBuilder {
  private readonly references = new Map<Parent, Map<NameStep, TagUse>>();
  private readonly active = new Set<Unit>();
  private budget: number = LIMITS.templateSteps;

  constructor(references: readonly TagUse[]) {
    for (const one of references)
      getOrCreate(this.references, one.parent, () => new Map()).set(one.step, one);
  }

  /** A file that includes itself counts as text from its second time on. */
  unit(unit: Unit, parent: Parent): Part[] {
    if (this.active.has(unit) || this.active.size > LIMITS.partialDepth || this.budget < 0)
      return [TEXT];
    this.active.add(unit);
    const parts = this.steps(unit.steps, parent);
    this.active.delete(unit);
    return parts;
  }

  private steps(steps: readonly Step[], parent: Parent): Part[] {
    this.budget -= steps.length;
    return simplified(steps.flatMap((step) => this.step(step, parent)));
  }

  private step(step: Step, parent: Parent): Part[] {
    if (step.op === "text") return step.text.trim() ? [TEXT] : [];
    if (step.op === "role") return [{ op: "role", role: step.role }];
    if (step.op === "call") return this.unit(step.unit, parent);
    if (!("name" in step)) return [];
    const reference = this.references.get(parent)?.get(step);
    return reference ? this.tag(reference) : [TEXT];
  }

  private tag(reference: TagUse): Part[] {
    const { step } = reference;
    if (step.op === "lambda") return this.unit(step.body.unit, reference);
    if (step.op === "section") {
      const { inverted } = step;
      const body = this.steps(step.body, reference);
      const splits = body.some(startsMessage);
      const loops = splits && mayLoop(reference);
      return body.length > 0
        ? [{ op: "section", test: testOf(reference), inverted, loops, splits, body }]
        : [];
    }
    const place = placeRead(reference);
    if (!place || isComputed(step.name)) return [TEXT];
    if (step.op === "messages") {
      const reversals = layersOf(step.name).filter((name) => transformOf(name) === "reversed");
      return [{ op: "history", place, isReversed: reversals.length % 2 === 1 }];
    }
    if (step.op !== "dynamic")
      return [(defaultOf(reference) ?? "") === "" ? { op: "value", place } : TEXT];
    const files = Array.from(step.choices, ([name, { unit }]): [string, Part[]] => [
      name,
      this.unit(unit, reference),
    ]);
    const splits = files.some(([, body]) => body.some(startsMessage));
    return [{ op: "choice", place, splits, files }];
  }
}

export function skeletonOf(entrypoint: EntrypointInterface): Part[] {
  return new SkeletonBuilder(entrypoint.uses.tags).unit(entrypoint.unit, undefined);
}
