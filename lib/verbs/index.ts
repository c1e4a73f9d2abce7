// The registry of verbs. Each of these is also an export of the package.
export { cat } from "./cat.js";
export { cut } from "./cut.js";
export { head } from "./head.js";
export { sort, type SortField } from "./sort.js";
export * from "./index-language.js";
export * from "./index-counting.js";
export * from "./index-statistics.js";
export * from "./index-text.js";
