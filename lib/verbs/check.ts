import { MillraceWarning } from "../errors/millrace-error.js";
import { placeOf } from "../records/origin.js";
import { perShape } from "../records/shape.js";
import { verb } from "../stream/verb.js";

export const check = verb({
  name: "check",
  summary:
    "Reads all records and passes on none, to see that the input is well formed. Warns of fields with an empty name.",
  example: "check",
  options: {},
  splits: () => ({ whole: "reports records by their number" }),
  create(_, context) {
    const checkNames = perShape((shape) => {
      const position = shape.positionOf("");
      if (position < 0) return;
      const reason = `check: field ${position + 1} of record ${context.origin.nr} has an empty name`;
      context.warn(new MillraceWarning("BAD_RECORD", reason, placeOf(context.origin)));
    });
    return {
      hasSideEffects: true,
      row(row) {
        checkNames(row.shape);
      },
    };
  },
});
