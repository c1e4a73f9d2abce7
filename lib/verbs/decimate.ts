import { Grouping } from "../groups/grouping.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { groupBy } from "./shared/options.js";

export const decimate = verb({
  name: "decimate",
  summary: "Passes on one record out of every so many, of the input or of each group.",
  example: "decimate -n 4",
  options: {
    count: {
      type: type.positiveInteger,
      flag: "-n",
      default: 10,
      help: "The number of records out of which one is passed on.",
    },
    keep: {
      type: type.choice(["first", "last"]),
      presets: { "-b": "first", "-e": "last" },
      default: "last",
      help: "Which of them is passed on.",
    },
    groupBy,
  },
  create({ count, keep, groupBy }, context) {
    const counts = new Grouping(groupBy, () => 0);
    const kept = keep === "first" ? 0 : count - 1;
    return {
      row(row) {
        const group = counts.groupOf(row);
        if (group && group.state++ % count === kept) context.emit(row);
      },
    };
  },
});
