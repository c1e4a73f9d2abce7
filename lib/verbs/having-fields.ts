import { perShape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { matchesAny } from "./shared/field-choice.js";
import { unsplitRegexes } from "./shared/options.js";

export const havingFields = verb({
  name: "having-fields",
  summary: "Passes on the records whose field names meet a condition.",
  example: "having-fields --at-least color,shape",
  options: {
    atLeast: { type: type.names, flag: "--at-least", help: "The record has all of these fields." },
    exactly: {
      type: type.names,
      flag: "--which-are",
      help: "The record has these fields, in any order, and no others.",
    },
    atMost: { type: type.names, flag: "--at-most", help: "The record has no fields but these." },
    allMatching: { type: unsplitRegexes, flag: "--all-matching", help: "Every name matches this." },
    anyMatching: { type: unsplitRegexes, flag: "--any-matching", help: "Some name matches this." },
    noneMatching: { type: unsplitRegexes, flag: "--none-matching", help: "No name matches this." },
  },
  oneOf: [["atLeast", "exactly", "atMost", "allMatching", "anyMatching", "noneMatching"]],
  splits: () => "records",
  create({ atLeast, exactly, atMost, allMatching, anyMatching, noneMatching }, context) {
    const needed = atLeast ?? exactly ?? [];
    const allowed = atMost ?? exactly;
    const passes = perShape((shape) => {
      const { names } = shape;
      if (allMatching) return names.every((name) => matchesAny(allMatching, name));
      if (anyMatching) return names.some((name) => matchesAny(anyMatching, name));
      if (noneMatching) return !names.some((name) => matchesAny(noneMatching, name));
      if (allowed && !names.every((name) => allowed.includes(name))) return false;
      return needed.every((name) => shape.has(name));
    });
    return {
      fieldsRead: needed,
      row(row) {
        if (passes(row.shape)) context.emit(row);
      },
    };
  },
});
