// The types that `render` takes. The exported ones stay concrete, for callers who build and change
// them. These take read-only arrays, iterators and dates too.

import { dateFormatOf } from "../../interface/accepted.js";
import type { NamedType } from "../../interface/prompt-interface.js";
import {
  isHistory,
  type Model,
  modelsIn,
  optionsOf,
  recursiveModels,
  type Shape,
} from "../../schema/shape.js";
import { present } from "../../support/collections.js";
import type { Context } from "../context.js";
import { commented, stack } from "../layout.js";
import { jsDoc, print } from "./syntax.js";
import { historyItemOf, inputMember, inputTypeOf, isAnyObject, unionText } from "./types.js";

function isDate(shape: Shape): boolean {
  const format = dateFormatOf(shape);
  return format !== undefined && format !== "time";
}

/** Whether `render` takes more for a shape than its exported type does, besides in its objects. */
function isWider(shape: Shape): boolean {
  return optionsOf(shape).some((one) =>
    ["array", "tuple", "map"].includes(one.kind)
      ? !isAnyObject(one)
      : isDate(one) || isHistory(one),
  );
}

/** The objects that take more themselves, or that hold one which does. */
function widerModels(models: readonly Model[]): Set<Model> {
  const wider = new Set<Model>();
  const takesMore = ({ fields }: Model): boolean =>
    fields.some(({ shape }) => isWider(shape) || modelsIn(shape).some((inner) => wider.has(inner)));
  for (let size = -1; size < wider.size;) {
    size = wider.size;
    for (const model of models) if (takesMore(model)) wider.add(model);
  }
  return wider;
}

export function printAccepted(
  { name, shape: root, models }: NamedType,
  context: Context,
  isInPackage: boolean,
): { type: string; declarations: string[] } {
  const { use } = context;
  const wider = widerModels(Array.from(models.keys()));
  const names = new Map(
    Array.from(models, ([model, own]) => [
      model,
      wider.has(model) ? context.names.claim(`${own}Like`) : own,
    ]),
  );

  function option(shape: Shape): string | string[] {
    if (isDate(shape)) return ["string", "Date"];
    if (isHistory(shape)) return `${use("Items")}<${historyItemOf(shape.name, context)}>`;
    if (shape.kind === "array") return `${use("Items")}<${typeOf(shape.item)}>`;
    if (shape.kind === "tuple") return `readonly [${shape.items.map(typeOf).join(", ")}]`;
    if (shape.kind !== "map") return inputTypeOf(shape, names, context);
    if (isAnyObject(shape)) return use("AnyObject");
    return `Record<string, ${typeOf(shape.value)}> | ReadonlyMap<string, ${typeOf(shape.value)}>`;
  }

  function typeOf(shape: Shape): string {
    return isWider(shape) ? unionText(shape, option) : inputTypeOf(shape, names, context);
  }

  // The index's declaration file can write out any other type, but must name one that holds itself.
  const exported = recursiveModels(isInPackage ? Array.from(models.keys()) : []);

  function declare(model: Model): string {
    const members = model.fields.map((field) =>
      commented(jsDoc(field.description), inputMember(field, typeOf)),
    );
    const keyword = exported.has(model) ? "export type" : "type";
    return print(stack(`${keyword} ${present(names.get(model))} = {`, members, "};", ";"));
  }

  const isSame = wider.size === 0 && !isWider(root);
  return {
    type: isSame ? name : typeOf(root),
    declarations: Array.from(models.keys())
      .filter((model) => wider.has(model))
      .map(declare),
  };
}
