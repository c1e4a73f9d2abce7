import { badOption } from "../errors/millrace-error.js";
import { copyCell } from "../records/cell.js";
import { perShape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import type { OptionType } from "../options/options.js";
import { verb, type VerbContext, type VerbLogic } from "../stream/verb.js";
import type { Regex } from "../text/regex/regex.js";
import { matchesAny } from "./shared/field-choice.js";
import { merging } from "./shared/grouping/merging.js";
import { unsplitRegexes } from "./shared/options.js";

/** The two fields of long records. */
interface KeyAndValue {
  /** The field that holds the name of a wide record's field. */
  readonly key: string;
  /** The field that holds its value. */
  readonly value: string;
}

const keyAndValue: OptionType<KeyAndValue> = {
  placeholder: "key,value",
  parse(word) {
    const names = type.names.parse(word);
    if (names.length !== 2) throw type.mustBe("two names with a comma between them", word);
    return { key: names[0], value: names[1] };
  },
  check(given) {
    const { key, value } = Object(given) as Partial<KeyAndValue>;
    if (typeof key !== "string" || typeof value !== "string") {
      throw type.mustBe("two names, as { key, value }", given);
    }
    return { key, value };
  },
};

export const reshape = verb({
  name: "reshape",
  summary:
    "Turns wide records into long ones, with a record for each of some fields, or long records into wide ones.",
  example: "reshape -i quantity,rate -o item,value",
  holds: "all records, to make them wide",
  options: {
    toLong: {
      type: keyAndValue,
      flag: "-o",
      help: "Makes a record for each chosen field, with its name and its value in these two new fields.",
    },
    fields: {
      type: type.fields,
      flag: "-i",
      repeats: true,
      help: "The fields to make records of.",
    },
    regex: {
      type: unsplitRegexes,
      flag: "-r",
      repeats: true,
      help: "Regexes for the names of the fields to make records of.",
    },
    toWide: {
      type: { ...keyAndValue, fieldNames: ({ key, value }: KeyAndValue) => [key, value] },
      flag: "-s",
      help: "Merges the records that differ only in these two fields, which give the names and values of new ones.",
    },
  },
  oneOf: [["toLong", "toWide"]],
  atMostOneOf: [
    ["toWide", "fields"],
    ["toWide", "regex"],
  ],
  splits: ({ toWide }) =>
    toWide ? { whole: "merges records from all over the input" } : "records",
  create({ toLong, toWide, fields, regex }, context) {
    if (toWide) return widening(toWide, context);
    if (!toLong || !(fields ?? regex)) {
      throw badOption("reshape: toLong (-o) needs fields (-i) or regex (-r)");
    }
    return lengthening(toLong, fields ?? [], regex ?? []);
  },
});

function lengthening(
  { key, value }: KeyAndValue,
  fields: readonly string[],
  regexes: readonly Regex[],
): VerbLogic {
  const planFor = perShape((shape) => {
    const matching = shape.names.filter((name) => matchesAny(regexes, name));
    const chosen = new Set([...fields.filter((name) => shape.has(name)), ...matching]);
    const others = shape.select(shape.names.filter((name) => !chosen.has(name)));
    const long = others.with(key).with(value);
    return {
      positions: Array.from(chosen, (name) => shape.positionOf(name)),
      long,
      keyAt: long.positionOf(key),
      valueAt: long.positionOf(value),
    };
  });
  return {
    *row(row) {
      const { positions, long, keyAt, valueAt } = planFor(row.shape);
      if (positions.length === 0) yield row;
      for (const position of positions) {
        const copy = row.fork();
        const moved = copyCell(row.cellAt(position));
        copy.shape = long;
        copy.setAt(keyAt, row.shape.nameAt(position));
        copy.setAt(valueAt, moved);
        yield copy;
      }
    },
  };
}

function widening({ key, value }: KeyAndValue, context: VerbContext): VerbLogic {
  return merging(
    context,
    (shape) => (shape.has(key) && shape.has(value) ? [key, value] : undefined),
    (rows) => {
      const wide = rows[0].clone();
      wide.remove(key);
      wide.remove(value);
      for (const row of rows) {
        wide.set(
          row.textAt(row.shape.positionOf(key)),
          copyCell(row.cellAt(row.shape.positionOf(value))),
        );
      }
      return wide;
    },
  );
}
