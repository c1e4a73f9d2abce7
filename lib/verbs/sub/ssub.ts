import { verb } from "../../stream/verb.js";
import { replaceFirst } from "../../text/text-edits.js";
import { namesAsRegexes } from "../shared/options.js";
import { escapedText, fieldChoice, substitute } from "./substitution.js";

export const ssub = verb({
  name: "ssub",
  summary: "Replaces the first occurrence of plain text in the values of some fields.",
  example: "ssub -f rate . ,",
  options: {
    ...fieldChoice,
    search: { type: escapedText, positional: true, required: true, help: "The text to look for." },
    replacement: { type: escapedText, positional: true, required: true, help: "The new text." },
  },
  oneOf: [["fields", "regex", "all"]],
  shortcuts: [namesAsRegexes],
  splits: () => "records",
  create: ({ search, replacement, ...choice }, context) =>
    substitute(choice, (text) => replaceFirst(text, search, replacement), context),
});
