import type { Row } from "../records/row.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { isInt, isNumeric, toDouble } from "../values/numbers.js";

export const repeat = verb({
  name: "repeat",
  summary: "Passes each record on several times.",
  example: "head -n 3 then repeat -f id",
  options: {
    count: { type: type.integer, flag: "-n", help: "How many times." },
    field: {
      type: type.field,
      flag: "-f",
      help: "The field that says how many times. Records without an int there are left out.",
    },
  },
  oneOf: [["count", "field"]],
  splits: () => "records",
  create({ count = 0, field }, context) {
    const timesFor = (row: Row): number => {
      if (field === undefined) return count;
      const value = row.get(field);
      if (typeof value === "string") context.notNumber(field, value);
      return isNumeric(value) && isInt(value) ? toDouble(value) : 0;
    };
    return {
      *row(row) {
        for (let left = timesFor(row); left > 0; left--) yield left > 1 ? row.fork() : row;
      },
    };
  },
});
