import { Row } from "../records/row.js";
import { rangeOf } from "../stats/range.js";
import { sparklineOf } from "../stats/sparkline.js";
import { verb } from "../stream/verb.js";
import { float } from "../values/numbers.js";
import { collectingNumbers } from "./shared/number-lists.js";
import { valueFields } from "./shared/options.js";

export const sparkline = verb({
  name: "sparkline",
  summary:
    "Draws each field as one line of blocks, a block for each value in order, and gives its count and range.",
  example: "sparkline -f quantity,rate",
  holds: "the values",
  options: {
    fields: { type: valueFields, flag: "-f", required: true, help: "The fields to draw." },
  },
  splits: () => "merge",
  create: ({ fields }, context) =>
    collectingNumbers("sparkline", fields, context, (columns) =>
      columns.map((doubles, index) => {
        const { low, high } = rangeOf(doubles);
        return Row.from([
          ["field", fields[index]],
          ["n", doubles.length],
          ["lo", low <= high ? float(low) : ""],
          ["hi", low <= high ? float(high) : ""],
          ["sparkline", sparklineOf(doubles)],
        ]);
      }),
    ),
});
