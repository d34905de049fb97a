// Finds the tags whose word the inferred schema does not keep.

import { type Diagnostic, error, warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { choicesOf, statedType } from "../template/directives.js";
import type { Inference } from "../template/infer.js";
import { nameText, pathIn } from "../template/names.js";
import { isIndex, type Reference, resolveNames } from "../template/resolve.js";
import type { Slot } from "../template/slot.js";
import { slotInputs } from "../template/slots.js";
import type { NameStep } from "../template/traverse.js";
import { fitsType, INPUT_TYPES } from "../template/tree.js";
import type { ReportTag } from "./tag-places.js";

const TWO_INPUTS =
  "keep one; if they are two inputs, give the section around one `{{@type array}}` or `{{@type object}}`";

function aboutPlace(
  { step, meant }: Reference<Slot>,
  slot: Slot,
  { written, usages }: Inference,
): Diagnostic | undefined {
  const type = statedType(step.annotations);
  const stated = code(step.annotations.type ? `@type ${step.annotations.type}` : "@enum");
  const counted = slot.holder?.count === slot ? Array.from(slot.holder.knownTypes) : [];
  if (counted.length > 0 && !counted.some((one) => one === "array" || one === "object"))
    return warning(
      "empty-tag",
      `only a list has a \`length\`, and this input is of type ${counted.map(code).join(" or ")}`,
      "pass the length as an input of its own",
    );
  if (slot.computed && !(slot.holder && written.has(slot))) {
    if (!type || fitsType(slot.computed, type)) return undefined;
    return warning(
      "annotation",
      `${stated} does not apply, since this is always of type ${code(slot.computed)}`,
      "put it after a tag that names the input itself, or remove it",
    );
  }
  if (written.has(slot)) return undefined;
  const holder = meant && pathIn(step.name)?.isOwn ? [meant.scope.value] : [];
  const trail = [...holder, ...(meant?.trail ?? [])];
  const at = trail.findLastIndex((part) => written.has(part));
  const blocker = trail[at];
  const isItem = trail[at + 1] === blocker?.item && blocker?.knownTypes.has("array");
  if (
    blocker?.knownTypes.size &&
    !blocker.takenBy &&
    !isItem &&
    (type || usages.of(slot).usedWhole)
  ) {
    return warning(
      "empty-tag",
      `this tag asks for a part of an input of type ${Array.from(blocker.knownTypes, code).join(" or ")}, which has no such part`,
      "correct the name, or the input's `@type`",
    );
  }
  return (
    type &&
    warning(
      "annotation",
      `${stated} does not apply, since the inputs have no place for this value`,
      "give each section around it a `@type`, or supply an input schema",
    )
  );
}

function aboutOtherTags({ name, annotations }: NameStep, slot: Slot): Diagnostic | undefined {
  const type = statedType(annotations);
  if (type && !slot.computed && !slot.types.has(type)) {
    return warning(
      "annotation",
      `${code(`@type ${type}`)} does not apply, since this may be a field of the section's value, and not the outer input of the same name`,
      "give the section a `@type` too, or move this one to a tag outside it",
    );
  }
  const other = INPUT_TYPES.find((one) => one !== type && slot.types.has(one));
  // A list may well hold one type at one index, and another at the next.
  if (type && other && !slot.computed && !pathIn(name)?.rest.some(isIndex)) {
    return warning(
      "annotation",
      `${code(`@type ${type}`)} disagrees with another tag's ${code(`@type ${other}`)}, so the input may be either`,
      TWO_INPUTS,
    );
  }
  const choices = new Set(choicesOf(annotations));
  if (
    choices.size > 0 &&
    Array.from(slot.choices.values()).some((all) => all.some((one) => !choices.has(one)))
  )
    return warning("annotation", "another tag's `@enum` allows this input more values", TWO_INPUTS);
  if (annotations.default === undefined || slot.defaults.size < 2) return undefined;
  return error("invalid-default", "another tag gives this input another `@default`", TWO_INPUTS);
}

/** Around an object, `{{#user}}{{user.name}}{{/user}}` works. Around a list it does not. */
function aboutListName({ step, meant }: Reference<Slot>): Diagnostic | undefined {
  const [name, list] = [pathIn(step.name), meant?.scope.opener?.step.name];
  const [key = "length"] = name?.rest ?? [];
  if (list?.kind !== "path" || nameText(list) !== name?.first || key === "length" || isIndex(key))
    return undefined;
  return warning(
    "empty-tag",
    `inside the list, this asks each item for a ${code(name.first)} of its own`,
    `for the item's field, write ${code(name.rest.join("."))} alone; if the items do have one, supply an input schema`,
  );
}

export function checkInference(inference: Inference, report: ReportTag): void {
  resolveNames(inference.entrypoint, slotInputs(inference.root), (reference) => {
    const slot = reference.meant?.value;
    const finding =
      slot &&
      (aboutPlace(reference, slot, inference) ??
        aboutOtherTags(reference.step, slot) ??
        aboutListName(reference));
    if (finding) report(reference.step, finding);
  });
}
