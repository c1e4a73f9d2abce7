import * as type from "../../stream/option-types.js";
import type { Checked, OptionTable } from "../../stream/options.js";

/** The options of every reader. */
export const commonReadOptions = {
  skipComments: {
    type: type.separator,
    flag: "--skip-comments-with",
    presets: { "--skip-comments": "#" },
    help: "Skips the lines that start with this text.",
  },
  passComments: {
    type: type.separator,
    flag: "--pass-comments-with",
    presets: { "--pass-comments": "#" },
    help: "Prints the lines that start with this text, instead of reading them.",
  },
  inferOctal: {
    type: type.toggle,
    flag: ["--infer-octal", "-O"],
    help: "Reads digits with a leading zero, such as `0377`, as an int instead of as text.",
  },
  inferIntAsFloat: {
    type: type.toggle,
    flag: ["--infer-int-as-float", "-A"],
    help: "Reads every int as a float.",
  },
  skipBadRecords: {
    type: type.toggle,
    flag: "--skip-bad-records",
    help: "Goes on with the next line after a bad record, and reports it as the event `badRecord`.",
  },
  maxRecordBytes: {
    type: type.byteSize,
    flag: "--max-record-bytes",
    default: "64M",
    help: "The size past which a record is refused, so that a lost quote cannot use up the memory.",
  },
} satisfies OptionTable;

export type CommonReadOptions = Checked<typeof commonReadOptions>;

/** The options of formats that have a record on each line. */
export const lineOptions = {
  recordSeparator: {
    type: type.separator,
    flag: ["--irs", "--rs"],
    help: "What ends a record. The default is any of LF, CRLF and CR.",
  },
  dedupeNames: {
    type: type.toggle,
    default: true,
    presets: { "--dedupe-field-names": true, "--no-dedupe-field-names": false },
    help: "Whether a repeated field name `x` becomes `x_2`, `x_3` and so on. If not, the last value wins.",
  },
} satisfies OptionTable;

/** The options of formats that have a header line. */
export const headerOptions = {
  header: {
    type: type.toggle,
    default: true,
    presets: {
      "--implicit-csv-header": false,
      "--implicit-tsv-header": false,
      "--implicit-pprint-header": false,
      "--headerless-csv-input": false,
      "--hi": false,
      "-N": false,
      "--no-implicit-csv-header": true,
      "--no-implicit-tsv-header": true,
    },
    help: "Whether the first line names the fields. If not, they are named 1, 2, 3 and so on.",
  },
  ragged: {
    type: type.toggle,
    flag: ["--allow-ragged-csv-input", "--allow-ragged-tsv-input", "--ragged"],
    help: "Accepts lines with fewer or more fields than the header; extra fields are named by their position.",
  },
} satisfies OptionTable;

export const fieldSeparator = {
  type: type.separator,
  flag: ["--ifs", "--fs"],
  help: "What stands between fields.",
};
