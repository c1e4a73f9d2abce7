import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { capitalize, editString, lowerCase, upperCase } from "../text/text-edits.js";
import { keysOrValues, rewriteFields } from "./shared/rewrite.js";

const CASES = {
  upper: upperCase,
  lower: lowerCase,
  sentence: (text: string) => capitalize(lowerCase(text)),
  title: (text: string) => lowerCase(text).split(" ").map(capitalize).join(" "),
};

export const changeCase = verb({
  name: "case",
  summary: "Changes the letter case of field names and values.",
  example: "case -t -v -f color,shape",
  options: {
    to: {
      type: type.choice(["upper", "lower", "sentence", "title"]),
      presets: { "-u": "upper", "-l": "lower", "-s": "sentence", "-t": "title" },
      required: true,
      help: "The case to change to. A sentence has one capital at its start, and a title one for each word.",
    },
    fields: { type: type.fields, flag: "-f", help: "The fields to change. The default is all." },
    only: {
      type: keysOrValues,
      presets: { "-k": "keys", "-v": "values" },
      help: "Changes only the names, or only the values.",
    },
  },
  splits: () => "records",
  create: ({ to, fields, only }, context) =>
    rewriteFields(
      {
        chooses: (name) => fields?.includes(name) ?? true,
        only,
        name: CASES[to],
        value: (value) => editString(value, CASES[to]),
      },
      context,
    ),
});
