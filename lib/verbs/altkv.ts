import { verb } from "../stream/verb.js";
import { detachText } from "../values/detach.js";
import { perShapeAndList } from "./shared/per-shape-and-list.js";

export const altkv = verb({
  name: "altkv",
  summary:
    "Takes the values of a record as a name, a value, a name, a value and so on. An odd one out is named by its number.",
  example: "cut -o -f color,quantity then altkv",
  options: {},
  splits: () => "records",
  create(_, context) {
    const paired = perShapeAndList((shape, names: readonly string[]) => {
      const valueFields = shape.names.filter((_, at) => at % 2 === 1 || at === shape.size - 1);
      return shape.arrange(names.map((name, pair) => [detachText(name), valueFields[pair]]));
    });
    return {
      row(row) {
        const names: string[] = [];
        for (let position = 0; position < row.size; position += 2) {
          const isOddOneOut = position === row.size - 1;
          names.push(isOddOneOut ? String(position / 2 + 1) : row.textAt(position));
        }
        row.shape = paired(row.shape, names);
        context.emit(row);
      },
    };
  },
});
