import { verb } from "../stream/verb.js";

export const skipTrivialRecords = verb({
  name: "skip-trivial-records",
  summary: "Drops the records that have no fields, or only empty ones.",
  example: "skip-trivial-records",
  options: {},
  splits: () => "records",
  create: (_, context) => ({
    row(row) {
      let position = 0;
      while (position < row.size && row.valueAt(position) === "") position++;
      if (position < row.size) context.emit(row);
    },
  }),
});
