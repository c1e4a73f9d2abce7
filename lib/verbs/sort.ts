import { type KeyOrder, RowStore, type SortKey } from "../sorting/row-store.js";
import { positionsOf } from "../groups/grouping.js";
import type { Row } from "../records/row.js";
import { perShape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import type { OptionType, Shortcut } from "../options/options.js";
import { verb, type VerbContext } from "../stream/verb.js";
import { isNumeric, magnitude } from "../values/numbers.js";
import { compareNaturally, compareNumbers, compareText } from "../values/ordering.js";
import type { Value } from "../values/value.js";

/** A field to sort by. */
export interface SortField {
  /** Its name. */
  readonly field: string;
  /**
   * How values compare: as `text` (the default), as text that is `caseless`, as a `number`, or in
   * `natural` order, where `a2` comes before `a10`. What is not a number counts as above them all.
   */
  readonly as?: "text" | "caseless" | "number" | "natural";
  /** Puts the largest first. */
  readonly descending?: boolean;
}

type Comparison = NonNullable<SortField["as"]>;

const byText: KeyOrder = (a, b) => compareText(a as string, b as string);

/** What is not a number has a text for its key, and comes after all numbers. */
const byNumber: KeyOrder = (a, b) => {
  if (typeof a === "string") return typeof b === "string" ? compareText(a, b) : 1;
  return typeof b === "string" ? -1 : compareNumbers(a as number, b as number);
};

/** Booleans come first, then the empty value, then text, then all else. */
function keyOfNonNumber(value: Value): string {
  if (typeof value === "boolean") return `0${value}`;
  return typeof value === "string" ? `1${value}` : "2";
}

const COMPARISONS: Record<
  Comparison,
  { keyOf: (row: Row, position: number, context: VerbContext) => SortKey; order: KeyOrder }
> = {
  text: { keyOf: (row, position) => row.textAt(position), order: byText },
  caseless: { keyOf: (row, position) => row.textAt(position).toLowerCase(), order: byText },
  natural: {
    keyOf: (row, position) => row.textAt(position),
    order: (a, b) => compareNaturally(a as string, b as string),
  },
  number: {
    keyOf(row, position, context) {
      const value = row.valueAt(position);
      if (isNumeric(value)) return magnitude(value);
      if (typeof value === "string") context.notNumber(row.shape.nameAt(position), value);
      return keyOfNonNumber(value);
    },
    order: byNumber,
  },
};

const comparison = type.choice(Object.keys(COMPARISONS) as Comparison[]);

const sortField: OptionType<string | SortField, Required<SortField>> = {
  parse: (word) => word,
  check(value) {
    const given =
      typeof value === "string" ? { field: value } : (Object(value) as Partial<SortField>);
    const { field, as = "text", descending = false, ...others } = given;
    if (field === undefined || Object.keys(others).length > 0) {
      throw type.mustBe("a list of names, or of { field, as, descending }", value);
    }
    return {
      field: type.field.check(field),
      as: comparison.check(as),
      descending: type.toggle.check(descending),
    };
  },
  fieldNames: ({ field }) => [field],
};

function sortFlag(
  flag: string[],
  as: Comparison,
  descending: boolean,
): Shortcut<{ by?: readonly (string | SortField)[] }> {
  return {
    flag,
    placeholder: "a,b,c",
    help: `Sorts by these fields, in ${descending ? "descending" : "ascending"} ${as} order.`,
    apply: (word, { by = [] }) => ({
      by: [...by, ...type.fields.parse(word).map((field) => ({ field, as, descending }))],
    }),
  };
}

export const sort = verb({
  name: "sort",
  summary:
    "Sorts records by one or more fields. Equal records keep their order, and those that lack a field come last.",
  example: "sort -f shape -nr quantity",
  holds: "all records",
  options: {
    by: {
      type: type.listOf(sortField),
      required: true,
      help: "The fields to sort by, the most important first. A bare name sorts as text, ascending.",
    },
    moveToFront: {
      type: type.toggle,
      flag: "-b",
      help: "Puts the sort fields first in each record.",
    },
  },
  shortcuts: [
    sortFlag(["-f"], "text", false),
    sortFlag(["-r"], "text", true),
    sortFlag(["-c"], "caseless", false),
    sortFlag(["-cr", "-c -r"], "caseless", true),
    sortFlag(["-n", "-nf", "-n -f"], "number", false),
    sortFlag(["-nr", "-n -r"], "number", true),
    sortFlag(["-t"], "natural", false),
    sortFlag(["-tr", "-rt", "-t -r", "-r -t"], "natural", true),
  ],
  create({ by, moveToFront }, context) {
    const fields = by.map(({ field }) => field);
    const positionsIn = positionsOf(fields);
    const fieldsFirst = perShape((shape) => shape.select([...fields, ...shape.names]));
    const keyMakers = by.map(({ as }) => COMPARISONS[as].keyOf);
    const sorted = new RowStore(context.settings, by.map(orderOf));
    const lacking = new RowStore(context.settings);
    return {
      row(row) {
        const keys = positionsIn(row.shape)?.map((position, part) =>
          keyMakers[part](row, position, context),
        );
        if (keys && moveToFront) row.shape = fieldsFirst(row.shape);
        (keys ? sorted : lacking).add(row, keys);
      },
      *end() {
        yield* sorted.drain();
        yield* lacking.drain();
      },
      close() {
        sorted.close();
        lacking.close();
      },
    };
  },
});

function orderOf({ as, descending }: Required<SortField>): KeyOrder {
  const { order } = COMPARISONS[as];
  return descending ? (a, b) => order(b, a) : order;
}
