import { perShape, type Shape } from "../records/shape.js";
import * as type from "../stream/option-types.js";
import { verb } from "../stream/verb.js";
import { chosenPositions } from "./shared/shapes.js";

/** Which fields are dropped depends on the data, so only this many choices are remembered. */
const MOST_REMEMBERED = 1024;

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
    filler: {
      type: type.text,
      flag: "-s",
      default: "",
      help: "Drops the fields with this text instead of the empty ones.",
    },
  },
  create({ fields, filler }, context) {
    const positionsIn = chosenPositions(fields);
    const remembered = perShape(() => new Map<string, Shape>());
    const without = (shape: Shape, positions: number[]): Shape => {
      const known = remembered(shape);
      const key = positions.join();
      let sparse = known.get(key);
      if (!sparse) {
        const dropped = new Set(positions);
        sparse = shape.select(shape.names.filter((_, position) => !dropped.has(position)));
        if (known.size < MOST_REMEMBERED) known.set(key, sparse);
      }
      return sparse;
    };
    return {
      row(row) {
        const dropped = positionsIn(row.shape).filter((at) => row.textAt(at) === filler);
        if (dropped.length > 0) row.shape = without(row.shape, dropped);
        context.emit(row);
      },
    };
  },
});
