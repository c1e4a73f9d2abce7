import { badOption, excerpt } from "../errors/millrace-error.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { rearranging } from "./shared/shapes.js";

export const label = verb({
  name: "label",
  summary:
    "Names the first fields of each record. A later field that has one of these names is dropped.",
  example: "label number,name",
  options: {
    names: {
      type: type.names,
      positional: true,
      required: true,
      help: "The new names of the first field, the second, and so on.",
    },
  },
  splits: () => "records",
  create({ names }, context) {
    const repeated = names.find((name, at) => names.indexOf(name) !== at);
    if (repeated !== undefined) {
      throw badOption(`label: the name ${excerpt(repeated)} is given twice`);
    }
    return rearranging(context, (shape) => {
      const labelled = shape.names
        .slice(0, names.length)
        .map((old, at) => [names[at], old] as const);
      const others = shape.names.slice(names.length).filter((name) => !names.includes(name));
      return shape.arrange([...labelled, ...others.map((name) => [name, name] as const)]);
    });
  },
});
