import { positionsOf } from "../groups/grouping.js";
import { Row } from "../records/row.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { keyAt } from "../groups/row-key.js";

export const gap = verb({
  name: "gap",
  summary:
    "Puts an empty record between runs of records, which most formats write as a blank line.",
  example: "sort -f shape then gap -g shape",
  options: {
    count: { type: type.positiveInteger, help: "The number of records between gaps." },
    groupBy: {
      type: type.fields,
      flag: "-g",
      help: "Puts a gap wherever the value of one of these fields changes.",
    },
  },
  oneOf: [["count", "groupBy"]],
  shortcuts: [
    {
      flag: "-n",
      placeholder: "n",
      help: "The number of records between gaps, unless -g is given.",
      isLate: true,
      apply: (word, { groupBy }) => (groupBy ? {} : { count: type.positiveInteger.parse(word) }),
    },
  ],
  create({ count, groupBy = [] }, context) {
    const positionsIn = positionsOf(groupBy);
    let seen = 0;
    let previousRun: string | number | undefined;
    return {
      row(row) {
        const positions = positionsIn(row.shape);
        const run = count ? Math.floor(seen / count) : positions && keyAt(row, positions);
        if (seen++ > 0 && run !== previousRun) context.emit(new Row());
        previousRun = run;
        context.emit(row);
      },
    };
  },
});
