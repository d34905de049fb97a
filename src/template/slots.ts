// What a template's tags say about the types of its inputs. Which input a tag means depends on the
// types of the sections around it, and those may be stated anywhere. So the tags are read in
// rounds, each with what the one before it found, until a round finds nothing new.

import { LIMITS } from "../support/limits.js";
import { choicesOf, statedType } from "./directives.js";
import { isText, pathIn, picksItem, TAKES, type Transform, transformOf } from "./names.js";
import type { Unit } from "./program.js";
import {
  type Inputs,
  isIndex,
  type Reference,
  resolveNames,
  type Scope,
  type ScopeKind,
} from "./resolve.js";
import { Slot } from "./slot.js";
import type { NameStep } from "./traverse.js";
import type { InputType } from "./tree.js";

/** The one type that a transform takes, if there is just one. */
function neededBy(transform: Transform): InputType | undefined {
  const [type, other] = TAKES[transform] ?? [];
  return other ? undefined : type;
}

/** The type of container that a section is over, if its own tag says so. */
export function containerOf({
  name,
  annotations: { type },
}: NameStep): "array" | "object" | undefined {
  const transform = transformOf(name);
  if (transform && !picksItem(transform)) return neededBy(transform) && "array";
  return type === "array" || type === "object" ? type : undefined;
}

/** Whether a tag asks if its value is there. A template that does so can do without the value. */
export function isTest(step: NameStep): boolean {
  if (transformOf(step.name) === "present") return true;
  return step.op === "section" && (step.inverted || !containerOf(step));
}

function item(list: Slot): Slot {
  return (list.item ??= new Slot(list, list.before?.item));
}

function computed(type: InputType | undefined, holder?: Slot): Slot {
  return Object.assign(new Slot(holder), { computed: type });
}

function entries(object: Slot): Slot {
  const pair = computed("object");
  object.values ??= new Slot(object, object.before?.values);
  pair.fields.set("key", computed("string")).set("value", object.values);
  return Object.assign(computed("array"), { item: pair });
}

function isEntry({ computed: type, fields, holder }: Slot): boolean {
  return type === "object" && !holder && fields.get("key")?.computed === "string";
}

function itemKind({ before }: Slot): ScopeKind {
  if (before?.takenBy) return "plain";
  if (!before?.knownTypes.size) return before?.printed ? "plain" : "object";
  return before.knownTypes.has("object") ? "object" : "plain";
}

function open(slot: Slot, step: NameStep): Pick<Scope<Slot>, "kind" | "value"> {
  const { before } = slot;
  const types = new Set(slot.computed ? [slot.computed] : before?.knownTypes);
  const stated = containerOf(step) ?? statedType(step.annotations);
  if (stated && !slot.computed) types.add(stated);
  const isPicked = slot.holder?.item === slot && picksItem(transformOf(step.name));
  if (before?.takenBy === "media" || (isPicked && types.size === 0))
    return { kind: itemKind(slot), value: slot };
  const [type] = types.size === 1 && !before?.guards.has(step) ? types : [];
  if (type === "array") return { kind: itemKind(item(slot)), value: item(slot) };
  if (type === undefined) return { kind: "unknown", value: before?.isObject ? slot : item(slot) };
  return { kind: type === "object" ? type : type === "boolean" ? "flag" : "plain", value: slot };
}

/** In `{{#user}}{{user.name}}{{/user}}`, the section only asks whether there is a user. */
function repeatsGuard({ opener }: Scope<Slot>, key: string, step: NameStep): boolean {
  const guarded = opener && pathIn(opener.step.name);
  if (!opener || guarded?.first !== key || guarded.rest.length > 0) return false;
  const {
    name,
    annotations: { type },
  } = opener.step;
  if (name.kind === "call") return true;
  return (
    type === undefined ||
    (type === "object" && (step.op === "media" || pathIn(step.name)?.rest.length !== 0))
  );
}

function field(scope: Scope<Slot>, key: string, step: NameStep): Slot | undefined {
  if (isEntry(scope.value)) return scope.value.fields.get(key);
  // A function is given once, and not with each item.
  if (scope.kind !== "object" || (step.op === "lambda" && scope.outer)) return undefined;
  return repeatsGuard(scope, key, step) ? undefined : scope.value.field(key);
}

function member(holder: Slot, key: string): Slot {
  if (holder.before?.isObject) return holder.field(key);
  if (isIndex(key)) return item(holder);
  if (key !== "length") return holder.field(key);
  return (holder.count ??= computed("integer", holder));
}

export function slotInputs(root: Slot): Inputs<Slot> {
  return { root, field, member, open, item, entries, computed };
}

/** Whether a section of unknown type may hold the name itself. */
function isDoubtful({ scopes, meant }: Reference<Slot>, slot: Slot): boolean {
  return scopes.slice(0, meant ? scopes.indexOf(meant.scope) : 0).some(({ kind, opener }) => {
    const tested = opener?.meant?.value;
    return kind === "unknown" && !(tested && slot.isWithin(tested));
  });
}

/** `doubted` takes the types that hold only if no surer tag means the same slot. */
function note(reference: Reference<Slot>, doubted: [Slot, InputType][]): void {
  const { step, meant, parent } = reference;
  const slot = meant?.value;
  if (!slot) return;
  const { op, name, annotations } = step;
  const [type, choices] = [statedType(annotations), choicesOf(annotations)];
  const isContainer =
    type === "array" || type === "object" || meant.given.some(([one]) => neededBy(one));
  for (
    let around = isContainer && pathIn(name) ? parent : undefined;
    around;
    around = around.parent
  ) {
    const guarded = around.meant?.value;
    const isSame = guarded === slot || meant.given.some(([, value]) => value === guarded);
    if (isSame && !around.step.annotations.type && !containerOf(around.step))
      guarded?.guards.add(around.step);
  }
  for (const part of meant.trail) part.meant = true;
  for (const [transform, value] of meant.given) {
    const needed = neededBy(transform);
    if (needed) value.needs.add(needed);
    value.counted ||= transform === "count";
  }
  const isSure = !isDoubtful(reference, slot);
  // A `{{.}}` means whatever its section does, so it is no surer than that.
  slot.surelyMeant ||= isSure && pathIn(name) !== undefined;
  if (type && (isSure || isContainer || choices || op === "lambda")) slot.types.add(type);
  else if (type) doubted.push([slot, type]);
  if (choices) slot.choices.set(JSON.stringify(choices), choices);
  if (annotations.default !== undefined)
    slot.defaults.set(JSON.stringify(annotations.default), annotations.default);
  if (op === "media" || op === "messages") {
    slot.needs.add(op === "media" ? "object" : "array");
    if (slot.takenBy !== "media") slot.takenBy = op;
  }
  const printsIt = name.kind !== "call" || (isText(name) && name.transform !== "json");
  slot.printed ||= op === "value" && printsIt && !pathIn(name);
}

/** All that the next round reads of a slot. */
function summary(slot: Slot | undefined, depth: number): string {
  if (!slot || depth > LIMITS.schemaDepth) return "";
  const facts = [
    ...Array.from(slot.knownTypes).sort(),
    slot.takenBy,
    slot.printed && ".",
    slot.guards.size,
  ];
  const parts = [
    ...slot.meantFields.map(([key, part]) => `${JSON.stringify(key)}:${summary(part, depth + 1)}`),
    ...[slot.item, slot.values].map((part) => summary(part, depth + 1)),
  ];
  return facts.filter(Boolean).join() + (parts.some(Boolean) ? `{${parts.join()}}` : "");
}

/** The inputs as the last round saw them. Resolving with these again changes no tag's meaning. */
export function collectSlots(entrypoint: Unit): Slot {
  const rounds: { root: Slot; found: string }[] = [];
  for (;;) {
    const root = Object.assign(new Slot(undefined, rounds.at(-1)?.root), { computed: "object" });
    const doubted: [Slot, InputType][] = [];
    resolveNames(entrypoint, slotInputs(root), (reference) => {
      note(reference, doubted);
    });
    for (const [slot, type] of doubted) if (!slot.surelyMeant) slot.types.add(type);
    const found = summary(root, 0);
    const repeated = rounds.find((round) => round.found === found);
    if (repeated && repeated === rounds.at(-1)) return root;
    // Sections that type each other never settle, and then the reading that assumes least holds.
    if (repeated || rounds.length > LIMITS.sectionDepth) return repeated?.root ?? root;
    rounds.push({ root, found });
  }
}
