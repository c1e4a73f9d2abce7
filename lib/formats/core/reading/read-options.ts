import { COMPRESSIONS } from "../../../io/codecs/compression.js";
import { encodingName } from "../../../io/decoder.js";
import * as type from "../../../options/option-types.js";
import type { Checked, OptionTable, OptionType } from "../../../options/options.js";
import { cleanOptions } from "../cleaning/clean-options.js";
import { framingOptions } from "../framing/framing-options.js";
import { rejectsFile } from "./rejects-file.js";

const shellCommand = { ...type.text, placeholder: "command" };

const commentPrefix: OptionType<string | boolean, string | undefined> = {
  ...type.separator,
  check(value) {
    if (typeof value !== "boolean") return type.separator.check(value);
    return value ? "#" : undefined;
  },
  fieldNames: undefined,
};

/** The options of every reader. */
export const commonReadOptions = {
  auto: {
    type: type.toggle,
    flag: "--auto",
    help: "Works out from a sample of each input how to read it: its format, encoding, separator, title and footer, missing values, and the spelling of numbers and dates. Options that are given win.",
  },
  isGuessed: {
    type: type.toggle,
    internal: true,
    help: "The option `auto` has chosen these options, so no hint should suggest it.",
  },
  compression: {
    type: type.choice(COMPRESSIONS),
    presets: { "--gzin": "gzip", "--zin": "zlib", "--bz2in": "bzip2", "--zstdin": "zstd" },
    help: "How the input is compressed. By default its first bytes tell, or the extension of its name.",
  },
  prepipe: {
    type: shellCommand,
    flag: "--prepipe",
    presets: {
      "--prepipe-gunzip": "gunzip",
      "--prepipe-zcat": "zcat",
      "--prepipe-bz2": "bunzip2",
      "--prepipe-zstdcat": "zstdcat",
    },
    help: "A shell command, such as `xz -dc`, that gets each input and whose output is read instead. It needs `allowShell`.",
  },
  prepipex: {
    type: shellCommand,
    flag: "--prepipex",
    help: "Like `prepipe`, for a command such as `unzip -p` that takes the name of the file as its last argument.",
  },
  encoding: {
    type: encodingName,
    flag: "--encoding",
    help: "The encoding of input without a byte-order mark, such as `windows-1252`. The default is UTF-8.",
  },
  skipLines: {
    type: type.count,
    flag: "--skip-lines",
    default: 0,
    help: "How many lines to pass over at the start of each input, such as a title above the header.",
  },
  skipComments: {
    type: commentPrefix,
    flag: "--skip-comments-with",
    presets: { "--skip-comments": "#" },
    help: "Skips the lines that start with this text; `true` stands for `#`.",
  },
  passComments: {
    type: commentPrefix,
    flag: "--pass-comments-with",
    presets: { "--pass-comments": "#" },
    help: "Prints the lines that start with this text, instead of reading them; `true` stands for `#`.",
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
  ...framingOptions,
  ...cleanOptions,
  skipBadRecords: {
    type: type.toggle,
    flag: "--skip-bad-records",
    help: "Goes on with the next line after a bad record, and reports it as the event `badRecord`.",
  },
  rejects: {
    type: rejectsFile,
    flag: "--rejects",
    help: "Skips bad records, and writes each to this file as a JSON line of `file`, `line`, `reason` and `text`.",
  },
  maxRecordBytes: {
    type: type.byteSize,
    flag: "--max-record-bytes",
    default: "64M",
    help: "The size past which a record is refused, so that a lost quote cannot use up the memory.",
  },
} satisfies OptionTable;

export type CommonReadOptions = Checked<typeof commonReadOptions>;

export type CommentOptions = Pick<CommonReadOptions, "skipComments" | "passComments">;

export function commentPrefixOf(options: CommentOptions): string | undefined {
  return options.passComments ?? options.skipComments;
}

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
  type: {
    ...type.separator,
    /** `auto` stands for the format's default. */
    parse: (word: string) => (word === "auto" ? undefined : type.separator.parse(word)),
  },
  flag: ["--ifs", "--fs"],
  help: "What stands between fields.",
};
