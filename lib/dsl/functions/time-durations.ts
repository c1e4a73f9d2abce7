// Between seconds and lengths of time as people write them.
import { float, int, isInt, isNumeric, toBigInt, toDouble } from "../../values/numbers.js";
import {
  dhmsText,
  type Duration,
  fractionalDuration,
  fractionalSum,
  hmsText,
  parseDhms,
  parseHms,
  type Terms,
  wholeDuration,
  wholeSum,
} from "../../time/durations.js";
import { unusable } from "../../values/value.js";
import type { FunctionDefinition, Implementation } from "./definition.js";

type Format = (duration: Duration) => string;
type Parse = (text: string) => Terms | undefined;

function fromInt(name: string, format: Format): Implementation {
  return (seconds) =>
    isNumeric(seconds) && isInt(seconds)
      ? format(wholeDuration(toBigInt(seconds)))
      : unusable(name, seconds);
}

function fromFloat(name: string, format: Format): Implementation {
  return (seconds) => {
    const double = isNumeric(seconds) ? toDouble(seconds) : NaN;
    return Number.isFinite(double) ? format(fractionalDuration(double)) : unusable(name, seconds);
  };
}

function toInt(name: string, parse: Parse): Implementation {
  return (text) => {
    const terms = typeof text === "string" ? parse(text) : undefined;
    const seconds = terms && wholeSum(terms);
    return seconds === undefined ? unusable(name, text) : int(seconds);
  };
}

function toFloat(name: string, parse: Parse): Implementation {
  return (text) => {
    const terms = typeof text === "string" ? parse(text) : undefined;
    return terms ? float(fractionalSum(terms)) : unusable(name, text);
  };
}

export const durationFunctions: FunctionDefinition[] = [
  {
    name: "sec2dhms",
    class: "time",
    arity: 1,
    help: "Writes an int of seconds as days, hours, minutes and seconds.",
    examples: [
      ["sec2dhms(93784)", '"1d02h03m04s"'],
      ["sec2dhms(75)", '"1m15s"'],
    ],
    call: fromInt("sec2dhms", dhmsText),
  },
  {
    name: "fsec2dhms",
    class: "time",
    arity: 1,
    help: "Like `sec2dhms`, for any number, with six decimals.",
    examples: [["fsec2dhms(75.5)", '"1m15.500000s"']],
    call: fromFloat("fsec2dhms", dhmsText),
  },
  {
    name: "sec2hms",
    class: "time",
    arity: 1,
    help: "Writes an int of seconds as hours, minutes and seconds between colons.",
    examples: [["sec2hms(93784)", '"26:03:04"']],
    call: fromInt("sec2hms", hmsText),
  },
  {
    name: "fsec2hms",
    class: "time",
    arity: 1,
    help: "Like `sec2hms`, for any number, with six decimals.",
    examples: [["fsec2hms(-75.5)", '"-00:01:15.500000"']],
    call: fromFloat("fsec2hms", hmsText),
  },
  {
    name: "dhms2sec",
    class: "time",
    arity: 1,
    help: "The seconds, as an int, in whole numbers of d, h, m and s.",
    examples: [['dhms2sec("1d2h3m4s")', "93784"]],
    call: toInt("dhms2sec", parseDhms),
  },
  {
    name: "dhms2fsec",
    class: "time",
    arity: 1,
    help: "Like `dhms2sec`, but takes fractions and gives a float.",
    examples: [['dhms2fsec("1m15.5s")', "75.5"]],
    call: toFloat("dhms2fsec", parseDhms),
  },
  {
    name: "hms2sec",
    class: "time",
    arity: 1,
    help: "The seconds, as an int, in hours, minutes and whole seconds between colons.",
    examples: [['hms2sec("26:03:04")', "93784"]],
    call: toInt("hms2sec", parseHms),
  },
  {
    name: "hms2fsec",
    class: "time",
    arity: 1,
    help: "Like `hms2sec`, but takes a fraction and gives a float.",
    examples: [['hms2fsec("-00:01:15.5")', "-75.5"]],
    call: toFloat("hms2fsec", parseHms),
  },
];
