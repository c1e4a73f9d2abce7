import { perShape } from "../records/shape.js";
import { verb } from "../stream/verb.js";
import { twoPasses } from "./shared/holding.js";

export const removeEmptyColumns = verb({
  name: "remove-empty-columns",
  summary: "Drops the fields that are empty in every record.",
  example: "remove-empty-columns",
  holds: "all records",
  options: {},
  create(_, context) {
    const filled = new Set<string>();
    const doubtfulIn = perShape((shape) => new Set(shape.names));
    const withoutEmpty = perShape((shape) =>
      shape.select(shape.names.filter((name) => filled.has(name))),
    );
    return twoPasses(
      context,
      (row) => {
        const doubtful = doubtfulIn(row.shape);
        for (const name of doubtful) {
          if (row.get(name) === "") continue;
          filled.add(name);
          doubtful.delete(name);
        }
      },
      () => (row) => {
        row.shape = withoutEmpty(row.shape);
        return row;
      },
    );
  },
});
