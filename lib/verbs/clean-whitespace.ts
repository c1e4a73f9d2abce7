import { verb } from "../stream/verb.js";
import { inferenceFor } from "../values/inference.js";
import { cleanWhitespace as clean, editString } from "../text/text-edits.js";
import type { Value } from "../values/value.js";
import { keysOrValues, rewriteFields } from "./shared/rewrite.js";

export const cleanWhitespace = verb({
  name: "clean-whitespace",
  summary:
    "Trims field names and values, and turns each run of whitespace inside them into one space. A number that had spaces around it then counts as a number.",
  example: "clean-whitespace -v",
  options: {
    only: {
      type: keysOrValues,
      presets: { "-k": "keys", "--keys-only": "keys", "-v": "values", "--values-only": "values" },
      help: "Cleans only the names, or only the values.",
    },
  },
  splits: () => "records",
  create({ only }, context) {
    const infer = inferenceFor(context.settings);
    function cleanValue(text: string): Value {
      const cleaned = clean(text);
      return cleaned === text ? text : infer(cleaned, 0, cleaned.length);
    }
    return rewriteFields(
      { only, name: clean, value: (value) => editString(value, cleanValue) },
      context,
    );
  },
});
