import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { jsonText } from "../text/json-text.js";
import { chosenPositions } from "./shared/field-choice.js";
import { asWritten } from "./shared/field-text.js";

export const jsonStringify = verb({
  name: "json-stringify",
  summary: "Replaces values by their JSON text.",
  example: "json-stringify -f customer",
  options: {
    fields: { type: type.fields, flag: "-f", help: "The fields to replace. The default is all." },
    multiline: {
      type: type.toggle,
      presets: { "--jvstack": true, "--no-jvstack": false },
      help: "Whether maps are written with a line for each entry.",
    },
  },
  splits: () => "records",
  create({ fields, multiline }, context) {
    const positionsIn = chosenPositions(fields);
    const style = { multiline };
    return {
      row(row) {
        for (const position of positionsIn(row.shape)) {
          row.setAt(position, jsonText(asWritten(row.valueAt(position), context.settings), style));
        }
        context.emit(row);
      },
    };
  },
});
