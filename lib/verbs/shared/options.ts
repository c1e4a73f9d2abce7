// Options that many verbs have.
import { badOption } from "../../errors/millrace-error.js";
import * as type from "../../options/option-types.js";
import type { OptionType } from "../../options/options.js";

export const groupBy = {
  type: type.fields,
  flag: "-g",
  default: [],
  help: "The fields whose values make a group. Records that lack one are left out.",
};

/** For a verb that adds fields to records, and drops none. */
export const optionalGroupBy = {
  ...groupBy,
  help: "The fields whose values make a group. Records that lack one pass as they are.",
};

/** A list with something in it, in which what is repeated counts once. */
export function setOf<Given, Checked>(
  item: OptionType<Given, Checked>,
): OptionType<readonly Given[], readonly Checked[]> {
  const list = type.listOf(item);
  return {
    ...list,
    check(value) {
      const elements = list.check(value);
      if (elements.length === 0) throw type.mustBe("a list of one or more", value);
      return [...new Set(elements)];
    },
  };
}

export const valueFields = setOf(type.field);

export function integerFrom(least: number, most: number): OptionType<number> {
  return type.numberThat(
    `an integer from ${least} to ${most}`,
    (number) => Number.isInteger(number) && number >= least && number <= most,
  );
}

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

export const namesAsRegexes = {
  flag: "-r",
  help: "Takes the names after -f as regexes.",
  isLate: true,
  apply(_: string, { fields }: { fields?: readonly string[] }) {
    if (!fields) throw badOption("must go with -f, as in -r -f '^date_'");
    return { regex: fields, fields: undefined };
  },
} as const;

export const oldTypeFlags = { flag: ["-F", "-S"], help: "Does nothing; Miller 5 needed it." };
