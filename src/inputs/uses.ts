// The one table of how an entrypoint uses its inputs: a row for each tag, and one for each place.

import { type Field, optionsOf, type Shape } from "../schema/shape.js";
import { pick, unique } from "../support/collections.js";
import type { Unit } from "../template/program.js";
import { type Reference, resolveNames } from "../template/resolve.js";
import { isTest } from "../template/slots.js";
import { type Declared, declaredInputs } from "./declared.js";
import { type PlaceUse, placeUses } from "./place-uses.js";
import { type Place, placeId } from "./places.js";

/** A tag that names something, with the inputs that it may mean. */
export interface TagUse extends Reference<Declared> {
  parent: TagUse | undefined;
  /** The values that it may mean, less those that only an open object could hold. */
  values: Declared[];
  /** The input that it reads. Undefined for what the template works out itself. */
  input: Declared | undefined;
  /** Whether it asks if its value is there, and so can do without it. */
  isTested: boolean;
  /** Whether it says itself that its value may be absent, with `@optional` or `@default`. */
  isExcused: boolean;
}

function tagUse(reference: Reference<Declared>): TagUse {
  const { step, readings, meant } = reference;
  const declared = readings.filter(({ trail: [first] }) => first?.fields.length);
  const given = readings.flatMap(({ value }) => (value?.path?.length ? [value] : []));
  // The reference itself becomes the row, since the tags inside it have it as their parent.
  return Object.assign(reference as TagUse, {
    values: pick(declared.length > 0 ? declared : [meant], (reading) => reading?.value),
    // Among open objects, the outermost is the one that moving the tag leaves as it is.
    input: given.find(({ fields }) => fields.length > 0) ?? given.at(-1),
    isTested: isTest(step),
    isExcused: step.annotations.optional === true || step.annotations.default !== undefined,
  });
}

/** Each half is filled in when it is first asked for, since most prompts need neither to generate. */
export class InputUses {
  readonly unit: Unit;
  readonly shape: Shape;
  private knownTags: TagUse[] | undefined;
  private knownPlaces: Map<string, PlaceUse> | undefined;

  constructor(unit: Unit, shape: Shape) {
    this.unit = unit;
    this.shape = shape;
  }

  /** Sections come before their bodies. */
  get tags(): readonly TagUse[] {
    if (this.knownTags) return this.knownTags;
    const tags: TagUse[] = [];
    resolveNames(this.unit, declaredInputs(this.shape), (one) => tags.push(tagUse(one)));
    return (this.knownTags = tags);
  }

  /** By the id of each place. */
  get places(): ReadonlyMap<string, PlaceUse> {
    return (this.knownPlaces ??= placeUses(this.tags));
  }

  at(place: Place): PlaceUse | undefined {
    return this.places.get(placeId(place));
  }

  /** The objects that may give a field in place of its own, and what they declare under its name. */
  around(place: Place): { depths: number[]; namesakes: Field[] } {
    const objects = place.length < 2 ? [] : (this.at(place)?.outer ?? []);
    return {
      depths: unique(objects.map(({ depth }) => depth)),
      namesakes: objects
        .flatMap(({ shape }) => optionsOf(shape))
        .flatMap((option) => (option.kind === "object" ? option.model.fields : []))
        .filter(({ key }) => key === place.at(-1)),
    };
  }
}
