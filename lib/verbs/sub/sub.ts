import { verb } from "../../stream/verb.js";
import { namesAsRegexes } from "../shared/options.js";
import { fieldChoice, matchReplacement, substitute } from "./substitution.js";

export const sub = verb({
  name: "sub",
  summary: "Replaces the first match of a regex in the values of some fields.",
  example: "sub -f customer '(.+), (.+)' '\\2 \\1'",
  options: { ...fieldChoice, ...matchReplacement },
  oneOf: [["fields", "regex", "all"]],
  shortcuts: [namesAsRegexes],
  splits: () => "records",
  create: ({ search, replacement, ...choice }, context) =>
    substitute(choice, (text) => search.replace(text, replacement), context),
});
