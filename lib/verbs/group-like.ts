import { perShape } from "../records/shape.js";
import { verb } from "../stream/verb.js";
import { gathering } from "./shared/holding.js";
import { numberingNames } from "./shared/shapes.js";

export const groupLike = verb({
  name: "group-like",
  summary: "Brings together the records with the same field names, in first-seen order.",
  example: "group-like",
  holds: "all records",
  options: {},
  splits: () => "merge",
  create: (_, context) =>
    gathering(context, () => {
      const numberOf = numberingNames();
      const kindOf = perShape((shape) => numberOf(shape.names));
      return { numberOf: (row) => kindOf(row.shape) };
    }),
});
