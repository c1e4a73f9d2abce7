// The options that clean up what a reader has found, in any format.
import * as type from "../../../options/option-types.js";
import type { Checked, OptionTable, OptionType } from "../../../options/options.js";
import { columnTypes } from "./column-types.js";
import { DATE_ORDERS } from "./date-spelling.js";
import { expectations } from "./expectations.js";

/** On the command line, `\,` stands for a comma inside an item. */
const texts: OptionType<readonly string[]> = {
  ...type.listOf(type.text),
  parse: (word) => word.split(/(?<!\\),/).map((item) => item.replaceAll("\\,", ",")),
};

const footerSize: OptionType<number | "auto"> = {
  placeholder: "n",
  parse: (word) => (word === "auto" ? word : type.count.parse(word)),
  check: (value) => (value === "auto" ? value : type.count.check(value)),
};

export const cleanOptions = {
  skipRecords: {
    type: type.count,
    flag: "--skip-records",
    default: 0,
    help: "How many records to pass over at the start of each input, such as a row of units below the header.",
  },
  skipFooter: {
    type: footerSize,
    flag: "--skip-footer",
    help: "How many lines to pass over at the end of each table, such as a row of totals, not counting blank ones after them. In formats without a header it counts records. `auto` tells totals and notes by their looks.",
  },
  skipEmpty: {
    type: type.toggle,
    flag: "--skip-empty",
    help: "Drops the records whose fields are all empty, and the empty fields that have no name.",
  },
  skipRepeatedHeaders: {
    type: type.toggle,
    flag: "--skip-repeated-headers",
    help: "Drops the records that repeat the header, as in files that were put end to end.",
  },
  trim: {
    type: type.toggle,
    flag: "--trim",
    help: "Drops the spaces around names and values, and reads no-break spaces as plain ones.",
  },
  nfc: {
    type: type.toggle,
    flag: "--nfc",
    help: "Joins letters and their accents in names and values (Unicode's NFC), so that text which looks the same is the same.",
  },
  nullValues: {
    type: texts,
    flag: "--null-values",
    help: "The texts that stand for a missing value, such as `NA`. They are read as empty.",
  },
  nullFields: {
    type: texts,
    flag: "--null-fields",
    help: "The fields that `nullValues` applies to. The default is all.",
  },
  types: {
    type: columnTypes,
    flag: "--types",
    help: "Pins fields to `string`, `int`, `float`, `boolean`, `date` (to ISO text), `number` (such as `$1,200.50` or `(200)`) or `decimal-comma` (a number such as `1.200,50`). A value that does not fit, unless it is empty, makes a bad record.",
  },
  dateOrder: {
    type: type.choice(DATE_ORDERS),
    flag: "--date-order",
    help: "How the type `date` reads `02/03/2026`: `dmy` for day first, `mdy` for month first, or `ymd` for dates such as `26/03/02`.",
  },
  decimalComma: {
    type: type.toggle,
    flag: "--decimal-comma",
    presets: { "--decimal-point": false },
    help: "Reads `1,5` as 1.5, `1.200,50` as 1200.50 and `1.200` as 1200.",
  },
  expected: {
    type: expectations,
    internal: true,
    help: "What the option `auto` saw in its sample, which later records must keep to.",
  },
} satisfies OptionTable;

export type CleanOptions = Checked<typeof cleanOptions>;
