import { perShape } from "../records/shape.js";
import * as type from "../stream/option-types.js";
import { verb } from "../stream/verb.js";

export const unspace = verb({
  name: "unspace",
  summary: "Replaces the spaces in names and values, so that columns of text can be read back.",
  example: "unspace",
  options: {
    fillWith: { type: type.text, flag: "-f", default: "_", help: "What replaces each space." },
    only: {
      type: type.choice(["keys", "values"]),
      presets: { "-k": "keys", "-v": "values" },
      help: "Changes only the names, or only the values.",
    },
  },
  create({ fillWith, only }, context) {
    const unspaced = (text: string): string => text.split(" ").join(fillWith);
    const renamed = perShape((shape) =>
      shape.names.some((name) => name.includes(" "))
        ? shape.arrange(shape.names.map((name) => [unspaced(name), name]))
        : shape,
    );
    return {
      row(row) {
        if (only !== "values") row.shape = renamed(row.shape);
        for (let position = 0; only !== "keys" && position < row.size; position++) {
          const value = row.valueAt(position);
          if (typeof value === "string" && value.includes(" ")) {
            row.setAt(position, unspaced(value));
          }
        }
        context.emit(row);
      },
    };
  },
});
