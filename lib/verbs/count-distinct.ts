import { Row } from "../records/row.js";
import * as type from "../options/option-types.js";
import { verb, type VerbLogic } from "../stream/verb.js";
import {
  countCombinations,
  countEach,
  countOutput,
  FieldCounter,
  RecordCounter,
} from "./shared/counting.js";

export const countDistinct = verb({
  name: "count-distinct",
  summary: "Counts how many records have each combination of values, in first-seen order.",
  example: "count-distinct -f color,shape",
  holds: "the distinct values",
  options: {
    fields: {
      type: type.fields,
      flag: ["-f", "-g"],
      help: "The fields to compare. Records that lack one are left out.",
    },
    exceptFields: {
      type: type.fields,
      flag: "-x",
      help: "Compares all fields of each record but these.",
    },
    separately: {
      type: type.toggle,
      flag: "-u",
      help: "Counts the values of each field by themselves, as records of `field`, `value` and `count`, whatever the output is named.",
    },
    countGroups: { type: type.toggle, help: "Gives only the number of distinct combinations." },
    output: countOutput,
  },
  oneOf: [["fields", "exceptFields"]],
  atMostOneOf: [["separately", "countGroups"]],
  shortcuts: [
    {
      flag: "-n",
      help: "Gives only the number of distinct combinations, named count whatever -o says.",
      isLate: true,
      apply: () => ({ countGroups: true, output: undefined }),
    },
  ],
  create({ fields, exceptFields = [], separately, countGroups, output }) {
    if (separately) return countSeparately(fields, exceptFields);
    const counter = fields
      ? new FieldCounter(fields)
      : new RecordCounter(exceptFields, !countGroups);
    return (countGroups ? countCombinations : countEach)(counter, output);
  },
});

function countSeparately(
  fields: readonly string[] | undefined,
  exceptFields: readonly string[],
): VerbLogic {
  const counters = new Map(fields?.map((field) => [field, new FieldCounter([field])]));
  return {
    row(row) {
      for (const field of fields ? [] : row.shape.names) {
        if (counters.has(field) || exceptFields.includes(field)) continue;
        counters.set(field, new FieldCounter([field]));
      }
      for (const counter of counters.values()) counter.add(row);
    },
    *end() {
      for (const [field, counter] of counters) {
        for (const [row, count] of counter.counts()) {
          yield Row.from(Object.entries({ field, value: row.valueAt(0), count }));
        }
      }
    },
  };
}
