import { type Cell, forkCell } from "../records/cell.js";
import { perShape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";

export const fillDown = verb({
  name: "fill-down",
  summary: "Gives a field that is empty or absent the last value that it had in an earlier record.",
  example: "fill-down -f color,shape",
  options: {
    fields: { type: type.fields, flag: "-f", help: "The fields to fill." },
    all: { type: type.toggle, flag: "--all", help: "Fills every field that a record has." },
    onlyIfAbsent: {
      type: type.toggle,
      flag: ["-a", "--only-if-absent"],
      help: "Leaves empty values alone, and fills only the fields that a record lacks.",
    },
  },
  oneOf: [["fields", "all"]],
  splits: () => ({ whole: "fills from earlier records" }),
  create({ fields, onlyIfAbsent }, context) {
    const columns = new Map<string, { last: Cell }>();
    const planFor = perShape((shape) =>
      (fields ?? shape.names).map((name) => {
        const column = columns.get(name) ?? { last: undefined };
        columns.set(name, column);
        return { name, position: shape.positionOf(name), column };
      }),
    );
    return {
      row(row) {
        for (const { name, position, column } of planFor(row.shape)) {
          const value = position < 0 ? undefined : row.cellAt(position);
          const isMissing = value === undefined || (value === "" && !onlyIfAbsent);
          if (!isMissing) column.last = forkCell(value);
          else if (column.last !== undefined) row.set(name, forkCell(column.last));
        }
        context.emit(row);
      },
    };
  },
});
