// Options that many verbs have.
import * as type from "../../stream/option-types.js";
import type { OptionType } from "../../stream/options.js";

export const groupBy = {
  type: type.fields,
  flag: "-g",
  default: [],
  help: "The fields whose values make a group. Records that lack one are left out.",
};

/** One regex or several. The command line gives one for each flag, so it may hold commas. */
export const unsplitRegexes: typeof type.regexes = {
  ...type.regexes,
  placeholder: "regex",
  parse: (word) => [word],
};

export type Filler = string | number | boolean | null;

/** What stands in for a value that is missing. */
export const filler: OptionType<Filler> = {
  ...type.text,
  check(value) {
    if (value === null || ["string", "number", "boolean"].includes(typeof value)) {
      return value as Filler;
    }
    throw type.mustBe("a string, a number, a boolean or null", value);
  },
};

export const fillWith = {
  type: filler,
  flag: "--fill-with",
  default: "",
  help: "The value of the fields that are added.",
};

export const pathSeparator = {
  type: type.separator,
  flag: "-s",
  help: "What stands between the keys in a flat name. The default is that of --flatsep (flattenSeparator).",
};
