import { badOption } from "../errors/millrace-error.js";
import { perShape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { compareNaturally, compareText, withSortedMaps } from "../values/ordering.js";
import { isCollection } from "../values/value.js";
import { matchesAny } from "./shared/field-choice.js";

export const sortWithinRecords = verb({
  name: "sort-within-records",
  summary: "Sorts the fields of each record by name.",
  example: "sort-within-records",
  options: {
    fields: {
      type: type.fields,
      flag: "-f",
      help: "Sorts only these fields, and puts them before the others.",
    },
    regex: {
      type: type.regexes,
      help: "Sorts only the fields whose names match, and puts them before the others.",
    },
    recursive: { type: type.toggle, help: "Also sorts the maps inside the record." },
    natural: {
      type: type.toggle,
      flag: "-n",
      help: "Orders the digits in names by their value, so that `a2` comes before `a10`.",
    },
  },
  atMostOneOf: [["fields", "regex"]],
  shortcuts: [
    {
      flag: "-r",
      placeholder: "[regex]",
      help: "Sorts only the fields whose names match. Without a regex, it takes that from -f, or else also sorts the maps inside the record.",
      isLate: true,
      apply(word, { fields }) {
        if (word !== "") return { regex: word };
        if (!fields) return { recursive: true };
        if (fields.length !== 1) {
          throw badOption("sort-within-records: with -r, -f takes one regex");
        }
        return { regex: fields[0], fields: undefined };
      },
    },
  ],
  splits: () => "records",
  create({ fields, regex, recursive, natural }, context) {
    const order = natural ? compareNaturally : compareText;
    const isChosen = (name: string): boolean =>
      regex ? matchesAny(regex, name) : (fields?.includes(name) ?? true);
    const sorted = perShape((shape) =>
      shape.select([...shape.names.filter(isChosen).sort(order), ...shape.names]),
    );
    return {
      row(row) {
        row.shape = sorted(row.shape);
        for (let position = 0; recursive && position < row.size; position++) {
          const value = row.valueAt(position);
          if (isCollection(value)) row.setAt(position, withSortedMaps(value, order));
        }
        context.emit(row);
      },
    };
  },
});
