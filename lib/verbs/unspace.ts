import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { editString, replaceEvery } from "../text/text-edits.js";
import { keysOrValues, rewriteFields } from "./shared/rewrite.js";

export const unspace = verb({
  name: "unspace",
  summary: "Replaces the spaces in names and values, so that columns of text can be read back.",
  example: "unspace",
  options: {
    replacement: { type: type.text, flag: "-f", default: "_", help: "What replaces each space." },
    only: {
      type: keysOrValues,
      presets: { "-k": "keys", "-v": "values" },
      help: "Changes only the names, or only the values.",
    },
  },
  splits: () => "records",
  create({ replacement, only }, context) {
    const unspaced = (text: string): string => replaceEvery(text, " ", replacement);
    return rewriteFields(
      { only, name: unspaced, value: (value) => editString(value, unspaced) },
      context,
    );
  },
});
