import type { Format } from "./format.js";
import { DkvpxScanner } from "./reading/dkvpx-scanner.js";
import * as read from "./reading/read-options.js";
import { reader } from "./reading/reader.js";
import { pairSeparator } from "./reading/separators.js";
import { pairsFormatter } from "./writing/pairs-formatter.js";
import { quotingFor } from "./writing/quoting.js";
import * as write from "./writing/write-options.js";
import { writer } from "./writing/writer.js";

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
