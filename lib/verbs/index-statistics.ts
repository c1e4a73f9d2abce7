export type { AccumulatorName } from "../stats/accumulators.js";
export { mergeFields } from "./merge-fields.js";
export { stats1 } from "./stats1.js";
