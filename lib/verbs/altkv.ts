import { copyCell } from "../records/cell.js";
import { Row } from "../records/row.js";
import { verb } from "../stream/verb.js";

export const altkv = verb({
  name: "altkv",
  summary:
    "Takes the values of a record as a name, a value, a name, a value and so on. An odd one out is named by its number.",
  example: "cut -o -f color,quantity then altkv",
  options: {},
  create: (_, context) => ({
    row(row) {
      const paired = new Row().placeAt(row);
      for (let position = 0; position < row.size; position += 2) {
        const isOddOneOut = position === row.size - 1;
        const name = isOddOneOut ? String(position / 2 + 1) : row.textAt(position);
        paired.set(name, copyCell(row.cellAt(isOddOneOut ? position : position + 1)));
      }
      context.emit(paired);
    },
  }),
});
