// The verbs that count, draw at random or format times.
export { bootstrap } from "./bootstrap.js";
export { count } from "./count.js";
export { countDistinct } from "./count-distinct.js";
export { countSimilar } from "./count-similar.js";
export { leastFrequent } from "./least-frequent.js";
export { mostFrequent } from "./most-frequent.js";
export { sample } from "./sample.js";
export { sec2gmt } from "./sec2gmt.js";
export { sec2gmtdate } from "./sec2gmtdate.js";
export { shuffle } from "./shuffle.js";
export { uniq } from "./uniq.js";
