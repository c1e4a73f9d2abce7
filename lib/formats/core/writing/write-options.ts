import type { Origin } from "../../../records/origin.js";
import * as type from "../../../options/option-types.js";
import type { Checked, OptionTable } from "../../../options/options.js";
import { colors } from "./colors.js";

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
  columns: {
    type: {
      ...type.names,
      check(value: unknown) {
        const names = type.names.check(value);
        if (names.length === 0) throw type.mustBe("one or more names", value);
        return names;
      },
    },
    flag: "--columns",
    help: "The fields to write, in this order. One that a record lacks is left empty, and a header is written even if no record comes.",
  },
  escapeFormulas: {
    type: type.toggle,
    flag: "--escape-formulas",
    help: "Puts an apostrophe before names and text that start with `=`, `+`, `-` or `@`, so that no spreadsheet runs them. Numbers are left alone.",
  },
  nullText: {
    type: type.text,
    flag: "--null-text",
    help: "What a format that cannot nest writes for JSON's null, such as `\\N` or nothing. The default is `null`.",
  },
  bom: {
    type: type.toggle,
    flag: "--bom",
    help: "Starts text with a byte-order mark, by which Excel knows that a CSV file is UTF-8.",
  },
  failOnError: {
    type: type.toggle,
    flag: "-x",
    help: "Stops at a record that holds an error value, instead of writing `(error)`.",
  },
  colors: {
    type: colors,
    internal: true,
    help: "The ANSI sequences to write before each key and each value, for a terminal.",
  },
} satisfies OptionTable;

export type CommonWriteOptions = Checked<typeof commonWriteOptions>;

export const BYTE_ORDER_MARK = "\ufeff";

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

export const rightAlignNumbers = {
  type: type.toggle,
  flag: "--right-align-numeric",
  help: "Aligns numbers to the right, and with them the name of a column that holds nothing else.",
};

export const emptyList = {
  type: type.choice(["always", "ifInputWasList"]),
  default: "always",
  help: "When an output without records gets its brackets. The command line, like Miller, writes them only if the input was an array.",
  internal: true,
} as const;

export type EmptyList = ReturnType<typeof emptyList.type.check>;

export function wantsEmptyList(when: EmptyList, input: Origin): boolean {
  return when === "always" || input.file?.isList === true;
}
