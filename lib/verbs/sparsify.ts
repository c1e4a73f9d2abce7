import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { textOf } from "../text/text.js";
import { chosenPositions } from "./shared/field-choice.js";
import { filler } from "./shared/options.js";
import { perShapeAndList } from "./shared/per-shape-and-list.js";

export const sparsify = verb({
  name: "sparsify",
  summary: "Drops the fields that are empty, record by record.",
  example: "sparsify -f color -s red",
  options: {
    fields: {
      type: type.fields,
      flag: "-f",
      help: "The fields that may be dropped. The default is all.",
    },
    filledWith: {
      type: filler,
      flag: "-s",
      default: "",
      help: "Drops the fields that are written as this value instead of the empty ones.",
    },
  },
  splits: () => "records",
  create({ fields, filledWith }, context) {
    const fillerText = textOf(filledWith);
    const positionsIn = chosenPositions(fields);
    const without = perShapeAndList((shape, positions: readonly number[]) => {
      const dropped = new Set(positions);
      return shape.select(shape.names.filter((_, position) => !dropped.has(position)));
    });
    return {
      row(row) {
        const dropped = positionsIn(row.shape).filter((at) => row.textAt(at) === fillerText);
        if (dropped.length > 0) row.shape = without(row.shape, dropped);
        context.emit(row);
      },
    };
  },
});
