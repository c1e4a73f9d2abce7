import { verb } from "../stream/verb.js";
import { frequencyOptions, FrequencyRanking } from "./shared/grouping/frequency.js";

export const leastFrequent = verb({
  name: "least-frequent",
  summary: "Gives the rarest values of some fields with their counts, the rarest first.",
  example: "least-frequent -f color -n 2",
  holds: "the distinct values",
  options: frequencyOptions,
  splits: () => "merge",
  create: (options, context) => new FrequencyRanking(options, (a, b) => a - b, context),
});
