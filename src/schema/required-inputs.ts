import type { RequiredInputs } from "../../templates/typescript/render.js";
import { allowsNull, type Model, type Shape, withoutNull } from "./shape.js";

/** Shared definitions could otherwise be written out exponentially often. */
const MAX_MODELS = 200;

/** What `render` checks before it starts. Undefined where nothing is required. */
export function requiredInputs(root: Shape): RequiredInputs | undefined {
  let budget = MAX_MODELS;
  function visit(given: Shape, outer: readonly Model[]): RequiredInputs | undefined {
    const shape = withoutNull(given);
    if (shape.kind === "array") return visit(shape.item, outer);
    if (shape.kind !== "object" || outer.includes(shape.model) || outer.length > 16 || --budget < 0)
      return undefined;
    const required: RequiredInputs = {};
    for (const field of shape.model.fields) {
      if (field.required)
        (required[allowsNull(field.shape) ? "nullable" : "names"] ??= []).push(field.key);
      const inner = visit(field.shape, [...outer, shape.model]);
      if (inner) (required.nested ??= []).push([field.key, inner]);
    }
    return Object.keys(required).length > 0 ? required : undefined;
  }
  return visit(root, []);
}
