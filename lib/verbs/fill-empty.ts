import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { infer } from "../values/inference.js";
import { filler } from "./shared/options.js";

export const fillEmpty = verb({
  name: "fill-empty",
  summary: "Replaces every empty value.",
  example: "fill-empty -v unknown",
  options: {
    fillWith: { type: filler, flag: "-v", default: "N/A", help: "The value to put in." },
    asText: {
      type: type.toggle,
      flag: "-S",
      help: "Keeps the value as text even if it looks like a number.",
    },
  },
  splits: () => "records",
  create({ fillWith, asText }, context) {
    const infers = typeof fillWith === "string" && !asText && context.settings.infer;
    const value = infers ? infer(fillWith) : fillWith;
    return {
      row(row) {
        for (let position = 0; position < row.size; position++) {
          if (row.valueAt(position) === "") row.setAt(position, value);
        }
        context.emit(row);
      },
    };
  },
});
