// What an entrypoint's tags do at each place of its input.

import { hasInputDefault, type Shape } from "../schema/shape.js";
import { getOrCreate, pick } from "../support/collections.js";
import { pathIn } from "../template/names.js";
import type { Reading, Reference } from "../template/resolve.js";
import { needsValue } from "../template/traverse.js";
import { type Declared, ITEMS, pathText, placeOf } from "./declared.js";
import { type Place, placeId } from "./places.js";

/** An object around a field, in which a tag that misses the field goes on to look. */
interface OuterObject {
  /** The number of keys that lead to it. */
  depth: number;
  shape: Shape;
}

export interface PlaceUse {
  place: Place;
  path: string;
  /** The places in each scope where the same tags look. This is one of them. By their ids. */
  rivals: Map<string, Place>;
  /** Whether a tag looks here before any other. */
  isFirst: boolean;
  isPrinted: boolean;
  /** Whether a tag leaves a blank without it. */
  isNeeded: boolean;
  /** Whether it has a default, or is an item that every list with items has. */
  isAssured: boolean;
  /** The objects that every tag which reads it has in sight, innermost first. */
  outer?: OuterObject[];
}

type Stop = Pick<PlaceUse, "place" | "path" | "isAssured">;

function stopAt(value: Declared): Stop[] {
  const place = placeOf(value);
  const isAssured = value.fields.some(hasInputDefault);
  return place?.length ? [{ place, path: pathText(value), isAssured }] : [];
}

/** For a key that no type shows: an index, or one that the schema lacks. */
function stopInside(holder: Declared, key: string, isAssured: boolean): Stop[] {
  const [place, path] = [placeOf(holder), pathText(holder)];
  return place ? [{ place: [...place, key], path: path ? `${path}.${key}` : key, isAssured }] : [];
}

/** The places on the way to a value, ending with its own. */
function stopsOf({ trail, value, missing }: Reading<Declared>, keys: readonly string[]): Stop[] {
  const stops = (value && trail.length === 0 ? [value] : trail).flatMap((part, index) => {
    const [holder, key] = [trail[index - 1], keys[index - 1]];
    if (!holder || key === undefined || part.path?.at(-1) !== ITEMS) return stopAt(part);
    return stopInside(holder, key, key === "0" || key === "-1" || holder.shape.kind === "tuple");
  });
  const last = trail.at(-1);
  return last && missing !== undefined ? [...stops, ...stopInside(last, missing, false)] : stops;
}

/** For each scope that may have a tag's name, innermost first. */
function routesOf({ step, readings, scopes }: Reference<Declared>): Stop[][] {
  const name = pathIn(step.name);
  if (name && readings.length === 0)
    return scopes.map(({ value }) => stopInside(value, name.first, false));
  // In `{{#x}}{{x}}{{/x}}`, the section only asks whether there is an `x`.
  const isEcho = ({ scope, trail }: Reading<Declared>): boolean =>
    trail[0]?.fields.length === 0 && placeOf(scope.value)?.at(-1) === name?.first;
  return readings.filter((one) => !isEcho(one)).map((one) => stopsOf(one, name?.rest ?? []));
}

function objectsAround(
  { scopes }: Reference<Declared>,
  { scope }: Reading<Declared>,
): OuterObject[] {
  const holder = placeOf(scope.value) ?? [];
  return scopes.slice(scopes.indexOf(scope) + 1).flatMap(({ value }) => {
    const keys = placeOf(value);
    const holdsIt =
      keys && keys.length < holder.length && keys.every((key, at) => key === holder[at]);
    return holdsIt ? { depth: keys.length, shape: value.shape } : [];
  });
}

function noteRoutes(tag: Reference<Declared>, uses: Map<string, PlaceUse>): void {
  const { step } = tag;
  const routes = routesOf(tag);
  routes.forEach((stops, scope) => {
    stops.forEach((stop, depth) => {
      const use = getOrCreate(uses, placeId(stop.place), () => ({
        ...stop,
        rivals: new Map(),
        isFirst: false,
        isPrinted: false,
        isNeeded: false,
      }));
      for (const { place } of pick(routes, (route) => route[depth]))
        use.rivals.set(placeId(place), place);
      use.isFirst ||= scope === 0;
      use.isPrinted ||= step.op === "value" && depth === stops.length - 1;
      use.isNeeded ||= needsValue(step);
      use.isAssured ||= step.fallback !== undefined;
    });
  });
}

function noteOuterObjects(tag: Reference<Declared>, uses: Map<string, PlaceUse>): void {
  for (const reading of tag.readings) {
    reading.trail.forEach((part, index) => {
      const use = part.fields.length > 0 && uses.get(placeId(placeOf(part) ?? []));
      if (!use) return;
      // After a dot, nothing is looked for further out.
      const here = index === 0 ? objectsAround(tag, reading) : [];
      use.outer = use.outer?.filter(({ depth }) => here.some((one) => one.depth === depth)) ?? here;
    });
  }
}

/** By the id of each place. */
export function placeUses(tags: readonly Reference<Declared>[]): Map<string, PlaceUse> {
  const uses = new Map<string, PlaceUse>();
  for (const tag of tags) {
    noteRoutes(tag, uses);
    noteOuterObjects(tag, uses);
  }
  return uses;
}
