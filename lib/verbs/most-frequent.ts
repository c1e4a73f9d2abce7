import { verb } from "../stream/verb.js";
import { frequencyOptions, rankByFrequency } from "./shared/frequency.js";

export const mostFrequent = verb({
  name: "most-frequent",
  summary: "Gives the commonest values of some fields with their counts, the commonest first.",
  example: "most-frequent -f color -n 2",
  holds: "the distinct values",
  options: frequencyOptions,
  create: (options) => rankByFrequency(options, (a, b) => b - a),
});
