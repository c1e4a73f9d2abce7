import * as type from "../../stream/option-types.js";
import type { Checked, OptionTable } from "../../stream/options.js";

/** The options of every writer. */
export const commonWriteOptions = {
  flatten: {
    type: type.toggle,
    presets: { "--no-auto-flatten": false },
    default: true,
    help: "Whether a format that cannot nest gets maps and arrays as fields such as `a.b`. If not, it gets them as JSON text.",
  },
  unflatten: {
    type: type.toggle,
    presets: { "--no-auto-unflatten": false },
    help: "Whether a format that can nest gets fields such as `a.b` as maps and arrays. The command line turns it on when the input format cannot nest.",
  },
} satisfies OptionTable;

export type CommonWriteOptions = Checked<typeof commonWriteOptions>;

export const fieldSeparator = {
  type: type.separator,
  flag: ["--ofs", "--fs"],
  help: "What stands between fields.",
};

export const recordSeparator = {
  type: {
    ...type.separator,
    parse: (word: string) => (word === "auto" ? "\n" : type.separator.parse(word)),
  },
  flag: ["--ors", "--rs"],
  default: "\n",
  help: "What ends a line.",
};

export const header = {
  type: type.toggle,
  default: true,
  presets: {
    "--headerless-csv-output": false,
    "--headerless-tsv-output": false,
    "--headerless-pprint-output": false,
    "--ho": false,
    "-N": false,
  },
  help: "Whether a line of field names comes first.",
};
