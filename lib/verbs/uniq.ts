import { byGroup } from "../aggregation/by-group.js";
import type { KeyRules } from "../groups/row-keys.js";
import * as type from "../options/option-types.js";
import { perShape } from "../records/shape.js";
import { verb, type VerbContext, type VerbLogic } from "../stream/verb.js";
import {
  CombinationCounter,
  comparing,
  countEach,
  countOutput,
} from "./shared/grouping/counting.js";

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
  splits: ({ withCounts, countGroups }) => (withCounts || countGroups ? "merge" : "reduce"),
  create({ fields, exceptFields, all, withCounts, countGroups, output }, context) {
    const rules = comparing(fields, exceptFields);
    if (countGroups) return new CombinationCounter(rules, output, context);
    if (!withCounts) return firstOfEach(rules, context);
    return countEach(rules, output, context, { inFront: all });
  },
});

function firstOfEach(rules: KeyRules, context: VerbContext): VerbLogic {
  const { fields } = rules;
  const comparedIn = perShape((shape) =>
    shape.select(typeof fields === "function" ? fields(shape) : fields),
  );
  return byGroup(context, {
    ...rules,
    create(emit) {
      let nextGroup = 0;
      return {
        memorySize: () => 0,
        row(row, group) {
          if (group !== nextGroup) return;
          nextGroup++;
          row.shape = comparedIn(row.shape);
          emit(row);
        },
      };
    },
  });
}
