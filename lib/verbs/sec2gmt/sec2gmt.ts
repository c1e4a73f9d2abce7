import { verb } from "../../stream/verb.js";
import { isoText } from "../../time/iso.js";
import { epochFields, formatEpochFields } from "./epoch-fields.js";
import { epochUnit, PER_SECOND } from "../shared/epoch-units.js";
import { integerFrom } from "../shared/options.js";

export const sec2gmt = verb({
  name: "sec2gmt",
  summary: "Turns times since the epoch into UTC timestamps such as `2001-02-03T04:05:06Z`.",
  example: "sec2gmt -2 quantity",
  options: {
    fields: epochFields,
    decimals: {
      type: integerFrom(0, 9),
      presets: { "-1": 1, "-2": 2, "-3": 3, "-4": 4, "-5": 5, "-6": 6, "-7": 7, "-8": 8, "-9": 9 },
      default: 0,
      help: "How many decimals the seconds get.",
    },
    timeUnit: {
      type: epochUnit,
      presets: { "--millis": "milliseconds", "--micros": "microseconds", "--nanos": "nanoseconds" },
      default: "seconds",
      help: "What the numbers count.",
    },
  },
  splits: () => "records",
  create: ({ fields, decimals, timeUnit }, context) =>
    formatEpochFields(
      fields,
      PER_SECOND[timeUnit],
      (instant) => isoText(instant, decimals),
      context,
    ),
});
