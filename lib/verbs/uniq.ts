import * as type from "../options/option-types.js";
import { verb, type VerbContext, type VerbLogic } from "../stream/verb.js";
import {
  countCombinations,
  countEach,
  type Counter,
  countOutput,
  FieldCounter,
  RecordCounter,
} from "./shared/counting.js";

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
    withCounts: {
      type: type.toggle,
      flag: "-c",
      help: "Adds how often each was seen, and so waits for the end of the input.",
    },
    countGroups: { type: type.toggle, help: "Gives only the number of distinct ones." },
    output: countOutput,
  },
  oneOf: [["fields", "exceptFields", "all"]],
  atMostOneOf: [["withCounts", "countGroups"]],
  shortcuts: [
    {
      flag: "-n",
      help: "Gives only the number of distinct ones. Without -a it is named count whatever -o says.",
      isLate: true,
      apply: (_, { all }) =>
        all ? { countGroups: true } : { countGroups: true, withCounts: false, output: undefined },
    },
  ],
  create({ fields, exceptFields = [], all, withCounts, countGroups, output }, context) {
    const counter = fields ? new FieldCounter(fields) : new RecordCounter(exceptFields, withCounts);
    if (countGroups) return countCombinations(counter, output);
    if (!withCounts) return firstOfEach(counter, context);
    return countEach(counter, output, { inFront: all });
  },
});

function firstOfEach(counter: Counter, context: VerbContext): VerbLogic {
  return {
    row(row) {
      if (!counter.add(row)) return;
      row.shape = counter.comparedIn(row.shape);
      context.emit(row);
    },
  };
}
