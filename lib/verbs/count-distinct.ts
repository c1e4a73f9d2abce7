import { Row } from "../records/row.js";
import * as type from "../stream/option-types.js";
import { verb, type VerbLogic } from "../stream/verb.js";
import {
  countCombinations,
  countEach,
  countOutput,
  FieldTally,
  RecordTally,
} from "./shared/tally.js";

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
      help: "Counts the values of each field by themselves, as records of `field`, `value` and `count`.",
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
    const tally = fields ? new FieldTally(fields) : new RecordTally(exceptFields, !countGroups);
    return (countGroups ? countCombinations : countEach)(tally, output);
  },
});

function countSeparately(
  fields: readonly string[] | undefined,
  exceptFields: readonly string[],
): VerbLogic {
  const tallies = new Map(fields?.map((field) => [field, new FieldTally([field])]));
  return {
    row(row) {
      for (const field of fields ? [] : row.shape.names) {
        if (tallies.has(field) || exceptFields.includes(field)) continue;
        tallies.set(field, new FieldTally([field]));
      }
      for (const tally of tallies.values()) tally.add(row);
    },
    *end() {
      for (const [field, tally] of tallies) {
        for (const [row, count] of tally.counts()) {
          yield Row.from(Object.entries({ field, value: row.valueAt(0), count }));
        }
      }
    },
  };
}
