import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { namesMatching } from "./shared/field-choice.js";
import { rearranging } from "./shared/shapes.js";

export const reorder = verb({
  name: "reorder",
  summary: "Moves fields to the start of each record, to its end, or next to another field.",
  example: "reorder -f shape,color",
  options: {
    fields: { type: type.fields, flag: "-f", help: "The fields to move, in their new order." },
    regex: {
      type: type.regexes,
      flag: "-r",
      help: "Regexes for the names of the fields to move. Those that match the first come first.",
    },
    atEnd: { type: type.toggle, flag: "-e", help: "Moves the fields to the end." },
    before: {
      type: type.field,
      flag: "-b",
      help: "Moves the fields before this one, if it is there.",
    },
    after: {
      type: type.field,
      flag: "-a",
      help: "Moves the fields after this one, if it is there.",
    },
  },
  oneOf: [["fields", "regex"]],
  atMostOneOf: [["atEnd", "before", "after"]],
  splits: () => "records",
  create({ fields = [], regex, atEnd, before, after }, context) {
    const pivot = before ?? after;
    const placeAmong = (others: string[]): number => {
      if (pivot === undefined) return atEnd ? others.length : 0;
      return others.indexOf(pivot) + (after === undefined ? 0 : 1);
    };
    // A field that is named twice takes the place nearer to the end that it is moved to.
    const named = atEnd ? [...new Set(fields.toReversed())].reverse() : fields;

    return rearranging(context, (shape) => {
      if (pivot !== undefined && !shape.has(pivot)) return shape;
      const moved = new Set(regex ? namesMatching(shape, regex) : named);
      if (pivot !== undefined) moved.delete(pivot);
      const others = shape.names.filter((name) => !moved.has(name));
      const place = placeAmong(others);
      return shape.select([...others.slice(0, place), ...moved, ...others.slice(place)]);
    });
  },
});
