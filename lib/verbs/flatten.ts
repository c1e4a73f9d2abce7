import { flattenRow } from "../records/flatten-row.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { pathSeparator } from "./shared/options.js";

export const flatten = verb({
  name: "flatten",
  summary: "Spreads maps and arrays out into fields such as `req.method` and `tags.1`.",
  example: "rename color,look.color then unflatten then flatten -s :",
  options: {
    fields: { type: type.fields, flag: "-f", help: "The fields to flatten. The default is all." },
    separator: pathSeparator,
  },
  splits: () => "records",
  create({ fields, separator }, context) {
    const joint = separator ?? context.settings.flattenSeparator;
    const isChosen = fields && ((name: string) => fields.includes(name));
    return {
      row(row) {
        context.emit(flattenRow(row, joint, isChosen));
      },
    };
  },
});
