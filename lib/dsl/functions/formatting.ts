// Numbers in the formats of printf.
import { excerpt } from "../../errors/millrace-error.js";
import { unsignedDigits } from "../../values/bits.js";
import { infer } from "../../values/inference.js";
import { memoize } from "../../text/memoize.js";
import { compileNumberFormat } from "../../text/number-format.js";
import { isInt, isNumeric } from "../../values/numbers.js";
import { refuse } from "../../values/operands.js";
import { checkDepth, ErrorValue, Numeral, type Numeric, type Value } from "../../values/value.js";
import type { FunctionDefinition, Implementation } from "./definition.js";

type ValueFormat = (number: Numeric) => Value;

/** A format for floats gives a float, also if it writes no point, as `%.0f` does. */
function compileFormat(template: string): ValueFormat | undefined {
  const format = compileNumberFormat(template);
  if (!format) return undefined;
  const givesFloats = /[efg]$/i.test(template);
  return (number) => {
    const text = format(number);
    const value = infer(text);
    return givesFloats && isInt(value) ? new Numeral(Number(text), true, text) : value;
  };
}

/** `otherwise` gives the result for a value that cannot be formatted. */
function formattingNumbers(otherwise: (value: Value, error?: ErrorValue) => Value): Implementation {
  const formatOf = memoize(compileFormat);

  function formatAll(value: Value, format: ValueFormat, depth: number): Value {
    if (isNumeric(value)) return format(value);
    if (typeof value === "boolean") return format(Number(value));
    checkDepth(depth);
    if (Array.isArray(value)) return value.map((inner) => formatAll(inner, format, depth + 1));
    if (!(value instanceof Map)) return value === undefined ? value : otherwise(value);
    return new Map(Array.from(value, ([key, inner]) => [key, formatAll(inner, format, depth + 1)]));
  }

  return (value, template) => {
    if (value === undefined) return value;
    if (typeof template !== "string") return otherwise(value, refuse("fmtnum", value, template));
    const format = formatOf(template);
    if (format) return formatAll(value, format, 0);
    return otherwise(value, new ErrorValue(`${excerpt(template)} is not a format such as "%.3f"`));
  };
}

export const formattingFunctions: FunctionDefinition[] = [
  {
    name: "fmtnum",
    class: "conversion",
    arity: 2,
    help: "Writes a number or boolean in a printf format: `%d`, `%x`, `%o`, `%b`, `%e`, `%f`, `%g` or `%s`, with flags, width and precision. `%_d` and `%_f` put commas between thousands. In a map or an array it formats every value.",
    examples: [
      ['fmtnum(3.14159, "%.2f")', "3.14"],
      ['fmtnum(1234567, "%_d items")', '"1,234,567 items"'],
    ],
    create: () => formattingNumbers((value, error) => error ?? refuse("fmtnum", value)),
  },
  {
    name: "fmtifnum",
    class: "conversion",
    arity: 2,
    help: "Like `fmtnum`, but what cannot be formatted stays as it is, so `$* = fmtifnum($*, ...)` is safe.",
    examples: [['fmtifnum([1, "n/a"], "%.1f")', '[1.0, "n/a"]']],
    create: () => formattingNumbers((value) => value),
  },
  {
    name: "hexfmt",
    class: "conversion",
    arity: 1,
    help: "Writes an int in hexadecimal, and a negative one as its 64 bits. Other values stay as they are.",
    examples: [["hexfmt(255)", '"0xff"']],
    call: (value) => (isNumeric(value) && isInt(value) ? `0x${unsignedDigits(value, 16)}` : value),
  },
];
