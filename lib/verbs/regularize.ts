import { verb } from "../stream/verb.js";
import { numberingNames, rearranging } from "./shared/shapes.js";

export const regularize = verb({
  name: "regularize",
  summary:
    "Puts the fields of each record in the order of the first record that had the same names.",
  example: "regularize",
  options: {},
  splits: () => ({ whole: "follows the order of earlier records" }),
  create(_, context) {
    const numberOf = numberingNames();
    const firstOrders: (readonly string[])[] = [];
    return rearranging(context, (shape) =>
      shape.select((firstOrders[numberOf(shape.names.toSorted())] ??= shape.names)),
    );
  },
});
