// What most-frequent and least-frequent share.
import * as type from "../../options/option-types.js";
import type { Checked, OptionTable } from "../../options/options.js";
import type { VerbLogic } from "../../stream/verb.js";
import { pdqsort } from "../../sorting/pdqsort.js";
import { countOutput, FieldCounter } from "./counting.js";

export const frequencyOptions = {
  fields: {
    type: type.fields,
    flag: "-f",
    required: true,
    help: "The fields whose combinations of values are counted.",
  },
  count: { type: type.count, flag: "-n", default: 10, help: "The most records to give." },
  withCounts: {
    type: type.toggle,
    presets: { "-b": false },
    default: true,
    help: "Whether the records have the counts, or only the values.",
  },
  output: countOutput,
} satisfies OptionTable;

/** Gives the combinations whose counts come first in an order. Ties fall as they do in Miller. */
export function rankByFrequency(
  { fields, count, withCounts, output }: Checked<typeof frequencyOptions>,
  order: (a: number, b: number) => number,
): VerbLogic {
  const counter = new FieldCounter(fields);
  return {
    row(row) {
      counter.add(row);
    },
    *end() {
      const ranked = pdqsort(counter.grouping.groups, (a, b) => order(a.state, b.state));
      for (const group of ranked.slice(0, count)) {
        const row = counter.grouping.rowOf(group);
        if (withCounts) row.set(output, group.state);
        yield row;
      }
    },
  };
}
