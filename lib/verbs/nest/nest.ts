import { badOption } from "../../errors/millrace-error.js";
import * as type from "../../options/option-types.js";
import { verb, type VerbLogic } from "../../stream/verb.js";
import { explodeAcrossFields, explodeAcrossRecords } from "./explode.js";
import { implodeAcrossFields, implodeAcrossRecords } from "./implode.js";
import { matchesAny } from "../shared/field-choice.js";
import { unsplitRegexes } from "../shared/options.js";

export const nest = verb({
  name: "nest",
  summary:
    "Splits a field such as `a;b;c` into several records or fields, or joins them back into one.",
  example: "cut -f color,id then nest --ivar ';' -f id",
  holds: "all records, to implode across records",
  options: {
    field: { type: type.name, flag: "-f", help: "The field to split, or to join into." },
    regex: { type: unsplitRegexes, flag: "-r", help: "Works on each field whose name matches." },
    explode: {
      type: type.choice(["values", "pairs"]),
      presets: { "--explode": "values" },
      help: "Splits the field into plain `values`, or into `pairs` such as `a:1` that bring their own names.",
    },
    implode: {
      type: type.choice(["values"]),
      presets: { "--implode": "values" },
      help: "Joins values into the field, which undoes exploding them.",
    },
    across: {
      type: type.choice(["records", "fields"]),
      presets: { "--across-records": "records", "--across-fields": "fields" },
      default: "records",
      help: "Whether each piece has a record of its own, or a field such as `x_1`, `x_2`.",
    },
    separator: {
      type: type.separator,
      flag: "--nested-fs",
      default: ";",
      help: "What stands between the pieces.",
    },
    pairSeparator: {
      type: type.separator,
      flag: "--nested-ps",
      default: ":",
      help: "What stands between the name and the value of a pair.",
    },
  },
  oneOf: [
    ["field", "regex"],
    ["explode", "implode"],
  ],
  shortcuts: [
    { flag: "--values", help: "The pieces are plain values. This is the default." },
    {
      flag: "--pairs",
      help: "The pieces are pairs such as `a:1`, which bring their own names.",
      isLate: true,
      apply(_, { explode, implode }) {
        if (implode) throw badOption("nest: --pairs cannot be imploded, only --values");
        return { explode: explode && ("pairs" as const) };
      },
    },
    {
      flag: "--evar",
      placeholder: "separator",
      help: "Explodes values across records, at this separator, whatever --nested-fs says.",
      isLate: true,
      apply: (word) => ({ explode: "values" as const, separator: type.separator.parse(word) }),
    },
    {
      flag: "--ivar",
      placeholder: "separator",
      help: "Implodes values across records, with this separator, whatever --nested-fs says.",
      isLate: true,
      apply: (word) => ({ implode: "values" as const, separator: type.separator.parse(word) }),
    },
  ],
  splits: ({ explode, across }) =>
    explode || across === "fields"
      ? "records"
      : { whole: "merges records from all over the input" },
  create({ field, regex, explode, across, separator, pairSeparator }, context) {
    const isChosen = (name: string): boolean => (regex ? matchesAny(regex, name) : name === field);
    if (!explode && across === "fields") return implodeAcrossFields(isChosen, separator, context);

    const explosion = {
      isChosen,
      separator,
      pairSeparator: explode === "pairs" ? pairSeparator : undefined,
    };
    let logic: VerbLogic;
    if (!explode) logic = implodeAcrossRecords(isChosen, separator, context);
    else if (across === "fields") logic = explodeAcrossFields(explosion, context);
    else logic = explodeAcrossRecords(explosion, context);
    return { ...logic, fieldsRequired: field === undefined ? [] : [field] };
  },
});
