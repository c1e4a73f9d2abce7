import { unflattenRow } from "../records/flatten-row.js";
import * as type from "../stream/option-types.js";
import { verb } from "../stream/verb.js";
import { pathSeparator } from "./shared/options.js";

export const unflatten = verb({
  name: "unflatten",
  summary: "Gathers fields such as `req.method` and `tags.1` into maps and arrays.",
  example: "rename color,look:color,shape,look:shape then unflatten -s :",
  options: {
    fields: {
      type: type.names,
      flag: "-f",
      help: "The maps and arrays to build, such as `req`. The default is all.",
    },
    separator: pathSeparator,
  },
  create({ fields, separator }, context) {
    const joint = separator ?? context.settings.flattenSeparator;
    const isChosen = fields && ((name: string) => fields.includes(name));
    return {
      row(row) {
        context.emit(unflattenRow(row, joint, isChosen));
      },
    };
  },
});
