import { Stream } from "node:stream";
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { didYouMean } from "../errors/did-you-mean.js";
import { badOption, type MillraceError } from "../errors/millrace-error.js";
import { decodeEscapes } from "../text/escapes.js";
import { infer } from "../values/inference.js";
import { compileNumberFormat, type NumberFormat } from "../text/number-format.js";
import { isNumeric, toDouble } from "../values/numbers.js";
import { compileRegex, type Regex } from "../text/regex/regex.js";
import { findZone } from "../time/zone.js";
import type { OptionType } from "./options.js";

const LONGEST_SHOWN = 120;

export function mustBe(expected: string, value: unknown, hint?: string): MillraceError {
  return badOption(`must be ${expected}, not ${shown(value)}`, hint);
}

function shown(value: unknown): string {
  if (value instanceof Stream) return "a stream";
  const text = inspect(value, { depth: 1, breakLength: Infinity });
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}...` : text;
}

/** A boolean that is undefined unless given. */
export const yesOrNo: OptionType<boolean> = {
  parse: () => true,
  check(value) {
    if (typeof value !== "boolean") throw mustBe("true or false", value);
    return value;
  },
};

/** A flag without a value. It is false unless given. */
export const toggle: OptionType<boolean> & { readonly isSwitch: true } = {
  ...yesOrNo,
  isSwitch: true,
};

export const text: OptionType<string> = {
  placeholder: "text",
  parse: (word) => word,
  check(value) {
    if (typeof value !== "string") throw mustBe("a string", value);
    return value;
  },
};

/** The name of a field that is written, or that the input may well lack. */
export const name: OptionType<string> = { ...text, placeholder: "name" };

/** The name of a field that the input is expected to have. */
export const field: OptionType<string> = { ...name, fieldNames: (value) => [value] };

export const path: OptionType<string | URL, string> = {
  placeholder: "file",
  parse: (word) => word,
  check(value) {
    if (value instanceof URL && value.protocol === "file:") return fileURLToPath(value);
    if (typeof value !== "string") throw mustBe("a path or a file: URL", value);
    return value;
  },
};

/** An array in a program, and words with commas between them on the command line. */
export function listOf<Given, Checked>(
  item: OptionType<Given, Checked>,
): OptionType<readonly Given[], readonly Checked[]> {
  return {
    placeholder: "a,b,c",
    choices: item.choices,
    parse: (word) => (word === "" ? [] : word.split(",").map((part) => item.parse(part))),
    check(value) {
      if (!Array.isArray(value)) throw mustBe("an array", value);
      return value.map((element) => item.check(element));
    },
    fieldNames: (values) => values.flatMap((value) => item.fieldNames?.(value) ?? []),
  };
}

export const names = listOf(name);
export const fields = listOf(field);

/** A number for which `isValid` holds; `expected` says so in words. */
export function numberThat(
  expected: string,
  isValid: (value: number) => boolean,
): OptionType<number> {
  return {
    placeholder: "n",
    parse(word) {
      const value = /^-?\d+$/.test(word) ? Number(word) : infer(word);
      if (!isNumeric(value)) throw mustBe(expected, word);
      return toDouble(value);
    },
    check(value) {
      if (typeof value !== "number" || !isValid(value)) throw mustBe(expected, value);
      return value;
    },
  };
}

export const number = numberThat("a number", Number.isFinite);
export const integer = numberThat("an integer", Number.isInteger);
export const count = numberThat("an integer of 0 or more", (n) => Number.isInteger(n) && n >= 0);
export const positiveInteger = numberThat(
  "an integer of 1 or more",
  (n) => Number.isInteger(n) && n > 0,
);

/** A number of bytes, or text such as `256M`. */
export const byteSize: OptionType<number | string, number> = {
  placeholder: "size",
  parse: (word) => word,
  check(value) {
    const match = /^(\d+(?:\.\d+)?) ?(?:([KMGT])i?)?B?$/i.exec(String(value));
    const power = " KMGT".indexOf(match?.at(2)?.toUpperCase() ?? " ");
    const bytes = Math.floor(Number(match?.[1]) * 1024 ** power);
    if (!(bytes > 0)) throw mustBe('a number of bytes, or a size such as "256M"', value);
    return bytes;
  },
};

const MILLISECONDS_IN = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** A number of milliseconds, or text such as `10s`. */
export const duration: OptionType<number | string, number> = {
  placeholder: "duration",
  parse: (word) => (/^\d+(?:\.\d+)?$/.test(word) ? Number(word) : word),
  check(value) {
    const match = /^(\d+(?:\.\d+)?) ?(ms|s|m|h|d)$/.exec(
      typeof value === "number" ? `${value}ms` : String(value),
    );
    if (!match) throw mustBe('a time such as "500ms", "10s", "5m", "1h" or "1d"', value);
    return Math.round(Number(match[1]) * MILLISECONDS_IN[match[2] as keyof typeof MILLISECONDS_IN]);
  },
};

export function choice<const Word extends string>(words: readonly Word[]): OptionType<Word> {
  const check = (value: unknown): Word => {
    const word = words.find((known) => known === value);
    if (word === undefined) {
      throw mustBe(`one of ${words.join(", ")}`, value, didYouMean(String(value), words));
    }
    return word;
  };
  return { placeholder: words.join("|"), choices: words, parse: check, check };
}

export const regex: OptionType<string | RegExp, Regex> = {
  placeholder: "regex",
  parse: (word) => word,
  check(value) {
    if (typeof value !== "string" && !(value instanceof RegExp)) {
      throw mustBe("a regex or a string", value);
    }
    return compileRegex(value);
  },
};

const regexList = listOf(regex);

/** One regex or several. */
export const regexes: OptionType<string | RegExp | readonly (string | RegExp)[], readonly Regex[]> =
  {
    ...regexList,
    check: (value) => regexList.check([value].flat()),
  };

export const numberFormat: OptionType<string, NumberFormat> = {
  placeholder: "format",
  parse: (word) => word,
  check(value) {
    const format = compileNumberFormat(text.check(value));
    if (!format) throw mustBe('a format such as "%.3f"', value);
    return format;
  },
};

export const timeZone: OptionType<string> = {
  placeholder: "zone",
  parse: (word) => word,
  check(value) {
    const name = text.check(value);
    if (!findZone(name)) throw mustBe("a time zone such as Europe/Oslo", value);
    return name;
  },
};

/** The names that stand for separators on the command line. */
export const SEPARATOR_ALIASES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ascii_esc: "\x1b",
    ascii_etx: "\x03",
    ascii_fs: "\x1c",
    ascii_gs: "\x1d",
    ascii_null: "\x00",
    ascii_rs: "\x1e",
    ascii_soh: "\x01",
    ascii_stx: "\x02",
    ascii_us: "\x1f",
    asv_fs: "\x1f",
    asv_rs: "\x1e",
    colon: ":",
    comma: ",",
    cr: "\r",
    crcr: "\r\r",
    crlf: "\r\n",
    crlfcrlf: "\r\n\r\n",
    equals: "=",
    lf: "\n",
    lflf: "\n\n",
    newline: "\n",
    pipe: "|",
    semicolon: ";",
    slash: "/",
    space: " ",
    tab: "\t",
    usv_fs: "\u241f",
    usv_rs: "\u241e",
  }),
);

/** Text that is not empty. The command line may spell it as an alias, or with escapes. */
export const separator: OptionType<string> = {
  placeholder: "separator",
  parse: (word) => SEPARATOR_ALIASES.get(word) ?? decodeEscapes(word),
  check(value) {
    if (typeof value !== "string" || value === "") {
      throw mustBe("a string that is not empty", value);
    }
    return value;
  },
};

/** A value that only a program can give, such as a function or a stream. */
export function programValue<Type>(
  expected: string,
  isValid: (value: unknown) => boolean,
): OptionType<Type> {
  const check = (value: unknown): Type => {
    if (!isValid(value)) throw mustBe(expected, value);
    return value as Type;
  };
  return { parse: check, check };
}

export function callback<Type>(): OptionType<Type> {
  return programValue("a function", (value) => typeof value === "function");
}
