import { badOption } from "../errors/millrace-error.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { generalDecimal, shortestDecimal } from "../values/decimal.js";
import { isNumeric, toDouble } from "../values/numbers.js";
import { readOperand } from "./shared/field-numbers.js";
import { FieldStates } from "./shared/grouping/field-states.js";
import { twoPasses } from "./shared/holding.js";
import { integerFrom, valueFields } from "./shared/options.js";

const MAX_WIDTH = 10_000;

export const bar = verb({
  name: "bar",
  summary:
    "Replaces numbers with bars of text, which line up as a chart in aligned output. Other values stay as they are.",
  example: "bar -f quantity --lo 0 --hi 100 -w 20",
  holds: "all records, with auto",
  options: {
    fields: { type: valueFields, flag: "-f", required: true, help: "The fields to draw." },
    low: { type: type.number, flag: "--lo", default: 0, help: "The value of the shortest bar." },
    high: { type: type.number, flag: "--hi", default: 100, help: "The value of the longest bar." },
    auto: {
      type: type.toggle,
      flag: "--auto",
      help: "Takes low and high from the values of each field, and shows them at the ends of its bars.",
    },
    width: {
      type: integerFrom(1, MAX_WIDTH),
      flag: "-w",
      default: 40,
      help: "The length of the longest bar.",
    },
    fill: { type: type.text, flag: "-c", default: "*", help: "What a bar is drawn with." },
    blank: {
      type: type.text,
      flag: "-b",
      default: ".",
      help: "What follows a bar, up to the width.",
    },
    outOfRange: {
      type: type.text,
      flag: "-x",
      default: "#",
      help: "What marks a bar that reaches the low or the high end.",
    },
  },
  splits: ({ auto }) =>
    auto ? { whole: "needs the range before it can draw any record" } : "records",
  create({ fields, low, high, auto, width, fill, blank, outOfRange }, context) {
    if (!auto && low === high) throw badOption("bar: low (--lo) and high (--hi) must differ");
    const scales = new FieldStates(fields, [], (): Scale =>
      auto ? { low: Infinity, high: -Infinity } : { low, high, before: "", after: "" },
    );
    const bars = new Map<number, string>();
    const barOf = (length: number): string => {
      if (length === 0) return outOfRange + blank.repeat(width - 1);
      if (length === width) return fill.repeat(width - 1) + outOfRange;
      return fill.repeat(length) + blank.repeat(width - length);
    };

    const widen = scales.visiting((row, position, scale) => {
      const value = readOperand(row, position, context);
      if (!isNumeric(value) || !Number.isFinite(toDouble(value))) return;
      scale.low = Math.min(scale.low, toDouble(value));
      scale.high = Math.max(scale.high, toDouble(value));
    });
    const draw = scales.visiting((row, position, scale) => {
      const value = readOperand(row, position, context);
      if (!isNumeric(value)) return;
      const exact = (width * (toDouble(value) - scale.low)) / (scale.high - scale.low);
      const length = exact > 0 ? Math.min(Math.floor(exact), width) : 0;
      let drawn = bars.get(length);
      if (drawn === undefined) bars.set(length, (drawn = barOf(length)));
      scale.before ??= label(scale.low);
      scale.after ??= label(scale.high);
      row.setAt(position, scale.before + drawn + scale.after);
    });

    if (auto) return twoPasses(context, widen, () => draw);
    return {
      row(row) {
        context.emit(draw(row));
      },
    };
  },
});

interface Scale {
  low: number;
  high: number;
  before?: string;
  after?: string;
}

function label(limit: number): string {
  if (!Number.isFinite(limit)) return `[${shortestDecimal(limit)}]`;
  return `[${limit < 0 ? "-" : ""}${generalDecimal(Math.abs(limit))}]`;
}
