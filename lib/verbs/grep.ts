import { perShape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import type { OptionType } from "../options/options.js";
import { verb } from "../stream/verb.js";
import { compileRegex, type Regex } from "../text/regex/regex.js";

/**
 * `compileRegex` strips quotes or slashes around a pattern. For grep they are text to look for, so
 * an extra pair of quotes is added for it to strip.
 */
function compileAsGiven(regex: string | RegExp, ignoreCase: boolean): Regex {
  return compileRegex(typeof regex === "string" ? `"${regex}"` : regex, ignoreCase);
}

/**
 * A regex that is checked but not yet compiled, since compiling needs the option that ignores case.
 */
const uncompiledRegex: OptionType<string | RegExp> = {
  placeholder: "regex",
  parse: (word) => word,
  check(value) {
    if (typeof value !== "string" && !(value instanceof RegExp)) {
      throw type.mustBe("a regex or a string", value);
    }
    compileAsGiven(value, false);
    return value;
  },
};

export const grep = verb({
  name: "grep",
  summary:
    "Passes on the records that match a regex when written as `a=1,b=2`, whatever format they came in.",
  example: "grep -i okafor",
  options: {
    regex: { type: uncompiledRegex, positional: true, required: true, help: "What to look for." },
    ignoreCase: { type: type.toggle, flag: "-i", help: "Takes upper and lower case as the same." },
    invert: { type: type.toggle, flag: "-v", help: "Passes on the records that do not match." },
    only: {
      type: type.choice(["values"]),
      presets: { "-a": "values" },
      help: "Leaves the names out, and matches the record as `1,2`.",
    },
  },
  splits: () => "records",
  create({ regex, ignoreCase, invert, only }, context) {
    const pattern = compileAsGiven(regex, ignoreCase);
    const labelsOf = perShape(({ names }) =>
      names.map((name, position) => (position > 0 ? "," : "") + (only ? "" : `${name}=`)),
    );
    return {
      row(row) {
        const labels = labelsOf(row.shape);
        let line = "";
        for (let position = 0; position < labels.length; position++) {
          line += labels[position] + row.textAt(position);
        }
        if (pattern.test(line) !== invert) context.emit(row);
      },
    };
  },
});
