// Where no tag picks a union's option, Pydantic tries each one on all that lies below it.

import { pydanticDiscriminator } from "../../interface/attributes.js";
import { modelsIn, modelsInOrder, type Shape, withoutNull } from "../../schema/shape.js";

/** The unions in an annotation that have several options with models, and no tag. */
function trialsIn(shape: Shape): Shape[] {
  switch (shape.kind) {
    case "array":
      return trialsIn(shape.item);
    case "map":
      return trialsIn(shape.value);
    case "tuple":
      return shape.items.flatMap(trialsIn);
    case "union": {
      const rivals = shape.options.filter((option) => modelsIn(option).length > 0);
      const isTrial = rivals.length > 1 && pydanticDiscriminator(withoutNull(shape)) === undefined;
      return [...(isTrial ? [shape] : []), ...rivals.flatMap(trialsIn)];
    }
    default:
      return [];
  }
}

function trialsInModelsOf(shape: Shape): Shape[] {
  return modelsInOrder(shape).flatMap(({ fields }) => fields.flatMap((one) => trialsIn(one.shape)));
}

/** Whether one such union lies inside another, or inside itself, so that their costs multiply. */
export function hasNestedTrials(shape: Shape): boolean {
  return [...trialsIn(shape), ...trialsInModelsOf(shape)].some(
    (trial) => trialsInModelsOf(trial).length > 0,
  );
}
