import * as type from "../options/option-types.js";
import type { OptionType } from "../options/options.js";
import { verb } from "../stream/verb.js";
import { infer } from "../values/inference.js";
import { compileTextFormat, type TextFormat } from "../text/number-format.js";
import { isInt, isNumeric } from "../values/numbers.js";
import type { Value } from "../values/value.js";
import { rewriteFields } from "./shared/rewrite.js";

const textFormat: OptionType<string, TextFormat> = {
  placeholder: "format",
  parse: (word) => word,
  check(value) {
    const format = compileTextFormat(type.text.check(value));
    if (!format) throw type.mustBe('a format such as "[%s]"', value);
    return format;
  },
};

export const formatValues = verb({
  name: "format-values",
  summary: "Writes every int, float and string in a printf format for its type.",
  example: "format-values -n -f %.2f",
  options: {
    ints: { type: type.numberFormat, flag: "-i", default: "%d", help: "The format for ints." },
    floats: { type: type.numberFormat, flag: "-f", default: "%f", help: "The format for floats." },
    strings: { type: textFormat, flag: "-s", default: "%s", help: "The format for strings." },
    intsAsFloats: { type: type.toggle, flag: "-n", help: "Gives ints the format for floats too." },
  },
  splits: () => "records",
  create({ ints, floats, strings, intsAsFloats }, context) {
    function format(value: Value): Value {
      if (typeof value === "string") return strings(value);
      if (!isNumeric(value)) return value;
      return infer(isInt(value) && !intsAsFloats ? ints(value) : floats(value));
    }
    return rewriteFields({ value: format }, context);
  },
});
