import { perShape } from "../records/shape.js";
import * as type from "../stream/option-types.js";
import { verb, type VerbContext, type VerbLogic } from "../stream/verb.js";
import {
  countCombinations,
  countEach,
  countOutput,
  FieldTally,
  RecordTally,
  type Tally,
} from "./shared/tally.js";

export const uniq = verb({
  name: "uniq",
  summary:
    "Passes on each distinct record, or combination of values, the first time it is seen. To keep the other fields too, use head with a count of 1 and groups.",
  example: "uniq -g color -c",
  holds: "the distinct values",
  options: {
    fields: {
      type: type.fields,
      flag: ["-g", "-f"],
      help: "The fields to compare and to give, in this order. Records that lack one are left out.",
    },
    exceptFields: {
      type: type.fields,
      flag: "-x",
      help: "Compares and gives all fields of each record but these.",
    },
    all: { type: type.toggle, flag: "-a", help: "Compares and gives whole records." },
    counts: {
      type: type.toggle,
      flag: "-c",
      help: "Adds how often each was seen, and so waits for the end of the input.",
    },
    countGroups: { type: type.toggle, help: "Gives only the number of distinct ones." },
    output: countOutput,
  },
  oneOf: [["fields", "exceptFields", "all"]],
  atMostOneOf: [["counts", "countGroups"]],
  shortcuts: [
    {
      flag: "-n",
      help: "Gives only the number of distinct ones. Without -a it is named count whatever -o says.",
      isLate: true,
      apply: (_, { all }) =>
        all ? { countGroups: true } : { countGroups: true, counts: false, output: undefined },
    },
  ],
  create({ fields, exceptFields = [], all, counts, countGroups, output }, context) {
    const tally = fields ? new FieldTally(fields) : new RecordTally(exceptFields, counts);
    if (countGroups) return countCombinations(tally, output);
    if (!counts) return firstOfEach(tally, context);
    return all ? countInFront(tally, output) : countEach(tally, output);
  },
});

function firstOfEach(tally: Tally, context: VerbContext): VerbLogic {
  return {
    row(row) {
      if (!tally.add(row)) return;
      row.shape = tally.comparedIn(row.shape);
      context.emit(row);
    },
  };
}

function countInFront(tally: Tally, output: string): VerbLogic {
  const countFirst = perShape((shape) => shape.select([output, ...shape.names]));
  return {
    row(row) {
      tally.add(row);
    },
    *end() {
      for (const [row, count] of tally.counts()) {
        const isNew = !row.shape.has(output);
        row.set(output, count);
        if (isNew) row.shape = countFirst(row.shape);
        yield row;
      }
    },
  };
}
