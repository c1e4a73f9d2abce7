import type { Row } from "../records/row.js";
import { perShape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { notingNames } from "./shared/noting-names.js";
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
  splits: ({ fields }) => (fields ? "records" : "merge"),
  create({ fields, fillWith }, context) {
    if (fields) {
      const fill = filling(fields, fillWith, { only: false });
      return {
        row(row) {
          context.emit(fill(row));
        },
      };
    }
    return notingNames(context, addingAll, (names) =>
      filling([...names], fillWith, { only: true }),
    );
  },
});

function addingAll(names: Set<string>): (row: Row) => void {
  const addNames = perShape((shape) => {
    for (const name of shape.names) names.add(name);
  });
  return (row) => {
    addNames(row.shape);
  };
}
