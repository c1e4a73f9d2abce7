import { verb } from "../../stream/verb.js";
import { namesAsRegexes } from "../shared/options.js";
import { fieldChoice, matchReplacement, substitute } from "./substitution.js";

export const gsub = verb({
  name: "gsub",
  summary: "Replaces every match of a regex in the values of some fields.",
  example: "gsub -f placed '[-:]' ''",
  options: { ...fieldChoice, ...matchReplacement },
  oneOf: [["fields", "regex", "all"]],
  shortcuts: [namesAsRegexes],
  splits: () => "records",
  create: ({ search, replacement, ...choice }, context) =>
    substitute(choice, (text) => search.replaceAll(text, replacement), context),
});
