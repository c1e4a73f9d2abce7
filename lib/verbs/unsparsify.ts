import { perShape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { twoPasses } from "./shared/holding.js";
import { fillWith } from "./shared/options.js";
import { filling } from "../records/filling.js";

export const unsparsify = verb({
  name: "unsparsify",
  summary: "Gives every record all the fields that any record has, or the ones that are named.",
  example: "unsparsify -f discount --fill-with 0",
  holds: "all records, unless fields are named",
  options: {
    fields: {
      type: type.names,
      flag: "-f",
      repeats: true,
      help: "Adds only these fields, at the end of the records that lack them. No records are held.",
    },
    fillWith,
  },
  create({ fields, fillWith }, context) {
    if (fields) {
      const fill = filling(fields, fillWith, { only: false });
      return {
        row(row) {
          context.emit(fill(row));
        },
      };
    }
    const names = new Set<string>();
    const noteNames = perShape((shape) => {
      for (const name of shape.names) names.add(name);
    });
    return twoPasses(
      context,
      (row) => {
        noteNames(row.shape);
      },
      () => filling([...names], fillWith, { only: true }),
    );
  },
});
