import { verb } from "../stream/verb.js";
import { frequencyOptions, rankByFrequency } from "./shared/frequency.js";

export const leastFrequent = verb({
  name: "least-frequent",
  summary: "Gives the rarest values of some fields with their counts, the rarest first.",
  example: "least-frequent -f color -n 2",
  holds: "the distinct values",
  options: frequencyOptions,
  create: (options) => rankByFrequency(options, (a, b) => a - b),
});
