// The registry of formats. Each of these is also an export of the package.
export { readCsv, writeCsv } from "./csv.js";
export { readDkvp, writeDkvp } from "./dkvp.js";
export { readJson, readJsonl, writeJson, writeJsonl } from "./json.js";
export { writePprint } from "./pprint.js";
export { readTsv, writeTsv } from "./tsv.js";
export { writeXtab } from "./xtab.js";
