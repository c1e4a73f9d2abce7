import { KeyList } from "../groups/key-list.js";
import { RowKeys } from "../groups/row-keys.js";
import * as type from "../options/option-types.js";
import { Row } from "../records/row.js";
import { verb } from "../stream/verb.js";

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
  splits: () => ({ whole: "sets each record against the ones before it" }),
  create({ count, groupBy = [] }, context) {
    const hasNewKey = keyChanges(groupBy);
    let seen = 0;
    return {
      row(row) {
        const startsRun = count ? seen % count === 0 : hasNewKey(row);
        if (seen++ > 0 && startsRun) context.emit(new Row());
        context.emit(row);
      },
    };
  },
});

/** Tells whether a row differs in some fields from the row before. Rows that lack one are alike. */
function keyChanges(fields: readonly string[]): (row: Row) => boolean {
  const keys = new RowKeys({ fields });
  let current = new KeyList();
  let spare = new KeyList();
  return (row) => {
    const previous = current;
    current = spare;
    spare = previous;
    current.reset();
    if (!keys.add(row, current)) current.endKey();
    return previous.size === 0 || !current.equals(0, previous, 0);
  };
}
