// The WebAssembly kernel, in AssemblyScript. lib/kernel/kernel.ts loads and types it.
export { countLineFeeds } from "./lines";
export { findMember } from "./members";
export {
  BOUNDS,
  CELL_TEXT,
  CELLS,
  KEY,
  LAYOUT,
  MAX_CELL_TEXT,
  MAX_CELLS,
  MAX_FIELDS,
  MAX_INPUT,
  MAX_KEY,
  MAX_LAYOUT,
  MAX_ROWS,
  MAX_TEXT,
  MEMBER_END,
  NAMES,
  NEW_NAMES,
  OUTPUT,
  RECORDS,
  ROWS,
} from "./memory";
export { printRows, outputLength } from "./printing/rows";
export { scanDelimited } from "./scanning/delimited";
export { scanJson } from "./scanning/json";
export { scanPairs } from "./scanning/pairs";
export {
  fieldCount,
  hasCollections,
  hasGaps,
  lineEnds,
  newNamesCount,
  recordCount,
  taken,
  textLength,
} from "./scanning/results";
