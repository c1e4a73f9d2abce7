import { unflattenRow } from "../records/flatten-row.js";
import { perShape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { unflattenLeaf } from "../values/flatten.js";
import { chosenPositions } from "./shared/field-choice.js";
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
  splits: () => "records",
  create({ fields, separator }, context) {
    const joint = separator ?? context.settings.flattenSeparator;
    const isChosen = fields && ((name: string) => fields.includes(name));
    const hasPaths = perShape(({ names }) => names.some((name) => name.includes(joint)));
    const positionsIn = chosenPositions(fields);
    return {
      row(row) {
        if (hasPaths(row.shape)) {
          context.emit(unflattenRow(row, joint, isChosen));
          return;
        }
        for (const position of positionsIn(row.shape)) {
          const value = row.valueAt(position);
          const restored = unflattenLeaf(value);
          if (restored !== value) row.setAt(position, restored);
        }
        context.emit(row);
      },
    };
  },
});
