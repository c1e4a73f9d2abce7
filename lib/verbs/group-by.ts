import { Grouping } from "../groups/grouping.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { sortingBy } from "./shared/holding.js";

export const groupBy = verb({
  name: "group-by",
  summary: "Brings together the records with the same values in some fields, in first-seen order.",
  example: "group-by shape",
  holds: "all records",
  options: {
    fields: {
      type: type.fields,
      positional: true,
      required: true,
      help: "The fields whose values make a group. Records that lack one are left out.",
    },
  },
  create({ fields }, context) {
    const groups = new Grouping(fields, () => undefined);
    return sortingBy(context, (row) => groups.groupOf(row)?.index);
  },
});
