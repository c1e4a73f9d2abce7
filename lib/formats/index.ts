// The registry of formats. Each of these is also an export of the package.
export { readArrow, writeArrow } from "./arrow/arrow.js";
export { readCsv, writeCsv } from "./csv/csv.js";
export {
  readAsv,
  readCsvlite,
  readTsvlite,
  readUsv,
  writeAsv,
  writeCsvlite,
  writeTsvlite,
  writeUsv,
} from "./csvlite.js";
export { readDcf, writeDcf } from "./dcf.js";
export { readDkvp, writeDkvp } from "./dkvp/dkvp.js";
export { readDkvpx, writeDkvpx } from "./dkvpx/dkvpx.js";
export { readJson, readJsonl, writeJson, writeJsonl } from "./json/json.js";
export { readLog } from "./log/log.js";
export { readMarkdown, writeMarkdown } from "./markdown/markdown.js";
export { readNidx, writeNidx } from "./nidx.js";
export { readParquet, writeParquet } from "./parquet/parquet.js";
export { readPprint, writePprint } from "./pprint/pprint.js";
export { readRecutils, writeRecutils } from "./recutils.js";
export { readTsv, writeTsv } from "./tsv/tsv.js";
export { readXlsx, writeXlsx } from "./xlsx/xlsx.js";
export { readXtab, writeXtab } from "./xtab.js";
export { readYaml, writeYaml } from "./yaml/yaml.js";
