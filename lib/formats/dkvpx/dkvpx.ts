import type { Format } from "../core/format.js";
import { DkvpxScanner } from "./scanner.js";
import * as read from "../core/reading/read-options.js";
import { reader } from "../core/reading/reader.js";
import { pairSeparator } from "../core/scanning/separators.js";
import { pairsFormatter } from "../core/writing/pairs-formatter.js";
import { quotingFor } from "../core/writing/quoting.js";
import * as write from "../core/writing/write-options.js";
import { writer } from "../core/writing/writer.js";

const format: Format = { name: "dkvpx", extensions: [".dkvpx"] };

export const readDkvpx = reader({
  name: "readDkvpx",
  format,
  summary: 'Reads name-value pairs that may be quoted as in CSV, such as `a="x,y",b=2`.',
  options: {
    separator: { ...read.fieldSeparator, default: "," },
    pairSeparator: { ...pairSeparator, flag: ["--ips", "--ps"] },
    ...read.lineOptions,
  },
  create: (options, context) => new DkvpxScanner(options, context),
});

export const writeDkvpx = writer({
  name: "writeDkvpx",
  format,
  summary: "Writes name-value pairs, with quotes around each name or value that needs them.",
  options: {
    separator: { ...write.fieldSeparator, default: "," },
    pairSeparator: { ...pairSeparator, flag: ["--ops", "--ps"] },
    recordSeparator: write.recordSeparator,
  },
  create(options) {
    const { separator, pairSeparator, recordSeparator } = options;
    const quoting = quotingFor([separator, pairSeparator, recordSeparator]);
    return pairsFormatter(options, { dialects: [], separator, ...quoting });
  },
});
