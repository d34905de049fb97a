// What inference learns of each input before there is a schema: whether the template can do
// without it, and how sure that is.

import { getOrCreate, present } from "../support/collections.js";
import { levelsIn, pathIn, picksItem, transformOf } from "./names.js";
import { inSight, isIndex, type Reading, type Reference } from "./resolve.js";
import type { Slot } from "./slot.js";
import { isTest } from "./slots.js";
import type { NameStep } from "./traverse.js";

export class SlotUsage {
  readonly docs = new Set<string>();
  /** The objects whose sections enclose this one's. Their fields are in sight too. */
  readonly enclosing = new Set<Slot>();
  /** Names that are typed further out, but that a section may find here. */
  readonly possibleFields = new Map<string, Slot>();
  /** Some tag renders whenever its holder is there. */
  needed = false;
  /** And one of those is under no section of unknown type. */
  firmlyNeeded = false;
  /** Some tag under no section of unknown type reaches it. */
  firmlyReached = false;
  optional = false;
  /** Some tag names it that can mean nothing else. */
  named = false;
  /** And one of those has no `../`. */
  namedDirectly = false;
  /** Such a tag takes it as it is. */
  usedWhole = false;
  /** Such a tag takes a part of it. */
  usedInParts = false;
  /** Some tag names it after a `./`, so no outer input can stand in for it. */
  own = false;
}

/** The value whose presence a section tests. For `xs.length`, that is the list. */
function testedBy({ step, meant }: Reference<Slot>): Slot | undefined {
  const slot = step.op === "section" && !step.inverted ? meant?.value : undefined;
  return slot?.computed ? slot.holder : slot;
}

function guards(section: Reference<Slot>, slot: Slot | undefined): boolean {
  const subject = pathIn(section.step.name) && testedBy(section);
  return subject !== undefined && slot?.isWithin(subject) === true;
}

/** Whether a section may hold names of its own, or says nothing of when it renders. */
function isVague({ opened, meant }: Reference<Slot>): boolean {
  if (!opened || opened.kind === "object") return false;
  return opened.kind === "unknown" || opened.value !== meant?.result || !!opened.value.computed;
}

function isList({ opened, meant }: Reference<Slot>): boolean {
  return opened?.kind === "plain" && opened.value !== meant?.result;
}

/** The sections around a tag, split at the one whose value has its name. */
function sectionsAround(
  { parent }: Reference<Slot>,
  { scope }: Reading<Slot>,
): Record<"inner" | "outer", Reference<Slot>[]> {
  const all = [];
  for (let at = parent; at; at = at.parent) all.push(at);
  const split = scope.opener ? all.indexOf(scope.opener) : all.length;
  return { inner: all.slice(0, split), outer: all.slice(split) };
}

/** Whether a step of a trail is a field of the item at one index, which says nothing of the others. */
function isOfOneItem(
  { name }: NameStep,
  { scope: { opener, value } }: Reading<Slot>,
  index: number,
): boolean {
  const path = pathIn(name);
  if (index > 0)
    return isIndex((index === 1 && path?.isOwn ? path.first : path?.rest[index - 2]) ?? "");
  return opener?.meant?.result === value && isIndex(pathIn(opener.step.name)?.rest.at(-1) ?? "");
}

export class SlotUsages {
  private readonly bySlot = new Map<Slot, SlotUsage>();

  of(slot: Slot): SlotUsage {
    return getOrCreate(this.bySlot, slot, () => new SlotUsage());
  }

  readonly record = (reference: Reference<Slot>): void => {
    const { step, meant, opened, scopes } = reference;
    const slot = meant?.value;
    if (!slot) return;
    const { doc } = step.annotations;
    const optional =
      step.annotations.optional ?? (step.op === "messages" || slot.defaults.size > 0);
    const { inner, outer } = sectionsAround(reference, meant);
    const isOuter = levelsIn(step.name) > 0;
    const conditions = inner.filter(
      (section) =>
        section.step.op !== "lambda" &&
        section.opened?.kind !== "object" &&
        !(isOuter && isList(section)),
    );
    const hedges = (section: Reference<Slot>): boolean =>
      isVague(section) && !guards(section, slot);
    const isSure = !conditions.some(hedges);
    const isFirm = isSure && !outer.some(hedges);
    const isVouchedFor = isSure || conditions.some((section) => guards(section, slot));
    const isTested = isTest(step);
    const usage = this.of(slot);
    if (doc) usage.docs.add(doc);
    usage.optional ||= optional || (isTested && isSure);
    // Where there is no list, there is no first item either.
    if (
      slot.holder &&
      picksItem(transformOf(step.name)) &&
      isTested &&
      isSure &&
      slot.holder.item === slot
    )
      this.of(slot.holder).optional = true;
    usage.usedWhole ||= isSure;
    meant.trail.forEach((part, index) => {
      const used = this.of(part);
      const isNeeded =
        !isTested &&
        !optional &&
        !isOfOneItem(step, meant, index) &&
        conditions.every((section) => guards(section, part.holder));
      used.needed ||= isNeeded;
      used.firmlyNeeded ||= isNeeded && isFirm;
      used.firmlyReached ||= isFirm;
      used.own ||= pathIn(step.name)?.isOwn === true;
      used.named ||= isSure;
      used.namedDirectly ||= isSure && !isOuter;
      if (part.holder && !part.computed) this.of(part.holder).usedInParts ||= isVouchedFor;
    });
    if (opened?.kind === "object") {
      const inside = this.of(opened.value);
      inside.firmlyReached ||= isFirm;
      for (const { kind, value } of inSight(present(scopes[0])))
        if (kind === "object" && value !== opened.value) inside.enclosing.add(value);
    }
    this.recordOtherPlaces(reference, meant);
  };

  /** A name can be found in other scopes than the likeliest, so their types must let it be given. */
  private recordOtherPlaces(
    { step, scopes, readings }: Reference<Slot>,
    meant: Reading<Slot>,
  ): void {
    const path = pathIn(step.name);
    const [first] = meant.trail;
    if (!path || !first || step.op === "lambda") return;
    for (const { kind, value } of scopes.slice(0, scopes.indexOf(meant.scope))) {
      const mayHaveIt = kind === "unknown" || (kind === "object" && levelsIn(step.name) > 0);
      if (mayHaveIt && !value.isWithin(first)) this.allow(value, path.first, first);
    }
    for (const { trail } of readings) {
      path.rest.forEach((key, index) => {
        const [holder, part, likeliest] = [trail[index], trail[index + 1], meant.trail[index + 1]];
        if (holder && likeliest && part === holder.fields.get(key))
          this.allow(holder, key, likeliest);
      });
    }
  }

  private allow(holder: Slot, key: string, like: Slot): void {
    const { possibleFields } = this.of(holder);
    // Where several could lend it their type, none does.
    possibleFields.set(key, (possibleFields.get(key) ?? like) === like ? like : holder);
  }
}
