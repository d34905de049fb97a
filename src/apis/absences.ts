// Where null stands for an absent property, in a dialect that requires every property.

import type { NullMap } from "../../runtime/typescript/parsing/undo.js";
import { getOrCreate, groupBy, identities, unique } from "../support/collections.js";
import {
  alternativesOf,
  type Form,
  formsIn,
  formsUnder,
  type Property,
  takesNull,
} from "./form.js";

/** All the forms that a value at one path can have. */
interface Position {
  /** The keys whose null always means absent. */
  absent: string[];
  /** A property whose null means absent in one alternative, and null in another. */
  disputed: Property | undefined;
  properties: Map<string, Position>;
  items: Position | undefined;
}

function standsForAbsence({ required, form }: Property): boolean {
  return !required && !takesNull(form);
}

function positionsUnder(root: Form): Position[] {
  const idOf = identities();
  const known = new Map<string, Position>();
  const unfinished: [Position, Form[]][] = [];
  function locationOf(forms: readonly Form[]): Position {
    const holders = unique(forms.flatMap(alternativesOf)).filter((one) => formsIn(one).length > 0);
    return getOrCreate(known, holders.map(idOf).sort().join(), () => {
      const position = { absent: [], disputed: undefined, properties: new Map(), items: undefined };
      unfinished.push([position, holders]);
      return position;
    });
  }
  locationOf([root]);
  for (const [position, forms] of unfinished) {
    const properties = forms.flatMap(({ body }) => (body.kind === "object" ? body.properties : []));
    for (const [key, sharers] of groupBy(properties, (property) => property.key)) {
      const optional = sharers.find(standsForAbsence);
      if (optional && sharers.some(({ form }) => takesNull(form))) position.disputed = optional;
      else if (optional) position.absent.push(key);
      position.properties.set(key, locationOf(sharers.map(({ form }) => form)));
    }
    const lists = forms.filter(({ body }) => body.kind === "array");
    if (lists.length > 0) position.items = locationOf(lists.flatMap(formsIn));
  }
  return Array.from(known.values());
}

/** Whether each two objects of a union differ in the values of a property that both require. */
function isTagged(union: Form): boolean {
  const holders = alternativesOf(union).filter((one) => formsIn(one).length > 0);
  const tags = holders.map(({ body }) =>
    (body.kind === "object" ? body.properties : []).flatMap(({ key, required, form }) =>
      required && form.body.kind === "enum" ? [{ key, values: form.body.values }] : [],
    ),
  );
  return tags.every((own, index) =>
    tags
      .slice(0, index)
      .every((other) =>
        own.some(({ key, values }) =>
          other.some((tag) => tag.key === key && !tag.values.some((one) => values.includes(one))),
        ),
      ),
  );
}

/** A property whose null could be read in two ways. With a tag, the validator can tell which. */
export function ambiguousNull(root: Form): Form | undefined {
  const disputesUnder = (form: Form): Form[] =>
    positionsUnder(form).flatMap(({ disputed }) => (disputed ? [disputed.form] : []));
  if (disputesUnder(root).length === 0) return undefined;
  for (const form of formsUnder(root)) {
    if (form.body.kind !== "union" || isTagged(form)) continue;
    const inner = new Set(formsIn(form).flatMap(disputesUnder));
    const own = disputesUnder(form).find((disputed) => !inner.has(disputed));
    if (own) return own;
  }
  return undefined;
}

/** The root's entry comes first. It is empty where no null stands for anything. */
export function nullMapOf(root: Form): NullMap[] {
  const positions = positionsUnder(root);
  const kept = new Set(positions.filter(({ absent }) => absent.length > 0));
  const isKept = (one: Position | undefined): one is Position => one !== undefined && kept.has(one);
  for (let size = -1; size !== kept.size;) {
    size = kept.size;
    for (const one of positions.toReversed())
      if ([...one.properties.values(), one.items].some(isKept)) kept.add(one);
  }
  const ordered = positions.filter(isKept);
  return ordered.map(({ absent, properties, items }) => {
    const inner = Array.from(properties).filter(([, position]) => isKept(position));
    const links = inner.map(([key, position]) => [key, ordered.indexOf(position)] as const);
    return {
      ...(absent.length > 0 && { absent }),
      ...(links.length > 0 && { properties: Object.fromEntries(links) }),
      ...(isKept(items) && { items: ordered.indexOf(items) }),
    };
  });
}
