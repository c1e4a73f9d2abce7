import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { namesMatching } from "./shared/field-choice.js";
import { namesAsRegexes } from "./shared/options.js";
import { rearranging } from "./shared/shapes.js";

export const cut = verb({
  name: "cut",
  summary: "Keeps some fields and drops the others, or the other way round.",
  example: "cut -o -f shape,color",
  options: {
    fields: { type: type.fields, flag: "-f", help: "The fields to keep, or to drop." },
    regex: { type: type.regexes, help: "Regexes for the names of the fields to keep, or to drop." },
    ordered: {
      type: type.toggle,
      flag: "-o",
      help: "Puts the fields in the order given, instead of the record's.",
    },
    exclude: {
      type: type.toggle,
      flag: ["-x", "--complement"],
      help: "Drops the fields instead of keeping them.",
    },
  },
  oneOf: [["fields", "regex"]],
  shortcuts: [namesAsRegexes],
  splits: () => "records",
  create({ fields = [], regex, ordered, exclude }, context) {
    return rearranging(context, (shape) => {
      const chosen = new Set(regex ? namesMatching(shape, regex) : fields);
      if (ordered && !exclude) return shape.select(chosen);
      return shape.select(shape.names.filter((name) => chosen.has(name) !== exclude));
    });
  },
});
