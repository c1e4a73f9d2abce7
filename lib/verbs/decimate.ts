import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { groupBy } from "./shared/options.js";
import { byOrdinal, UNGROUPED } from "./shared/grouping/ordinals.js";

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
  splits: () => ({ whole: "counts the records" }),
  create({ count, keep, groupBy }, context) {
    const kept = keep === "first" ? 0 : count - 1;
    return byOrdinal(
      groupBy,
      context,
      (ordinal) => ordinal !== UNGROUPED && (ordinal - 1) % count === kept,
    );
  },
});
