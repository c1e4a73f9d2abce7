import { verb } from "../stream/verb.js";
import { frequencyOptions, FrequencyRanking } from "./shared/grouping/frequency.js";

export const mostFrequent = verb({
  name: "most-frequent",
  summary: "Gives the commonest values of some fields with their counts, the commonest first.",
  example: "most-frequent -f color -n 2",
  holds: "the distinct values",
  options: frequencyOptions,
  splits: () => "merge",
  create: (options, context) => new FrequencyRanking(options, (a, b) => b - a, context),
});
