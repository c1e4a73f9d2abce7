export { filter } from "./filter.js";
export { put } from "./put.js";
export type { ProgramOptions, ProgramSource } from "./shared/program-options.js";
