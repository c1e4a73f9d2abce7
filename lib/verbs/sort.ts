import { Collation } from "../sorting/collation.js";
import { RowStore } from "../sorting/row-store.js";
import type { SortKeys } from "../sorting/sort-keys.js";
import { positionsOf } from "../groups/grouping.js";
import type { Row } from "../records/row.js";
import { perShape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import type { OptionType, Shortcut } from "../options/options.js";
import { verb, type VerbContext, type VerbLogic } from "../stream/verb.js";
import { isNumeric, magnitude } from "../values/numbers.js";
import type { Value } from "../values/value.js";
import { holdingIn } from "./shared/holding.js";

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

/** Adds a field to a key. */
type KeyPart = (key: SortKeys, row: Row, position: number, context: VerbContext) => void;

/** Booleans come first, then the empty value, then text, then all else. */
function keyOfNonNumber(value: Value): string {
  if (typeof value === "boolean") return `0${value}`;
  return typeof value === "string" ? `1${value}` : "2";
}

function addNumberOf(key: SortKeys, value: Value): void {
  if (isNumeric(value)) key.addNumber(magnitude(value));
  else key.addNonNumber(keyOfNonNumber(value));
}

/** The value of a field that should be a number. */
function checkedValueAt(row: Row, position: number, context: VerbContext): Value {
  const value = row.valueAt(position);
  if (typeof value === "string") context.notNumber(row.shape.nameAt(position), value);
  return value;
}

const COMPARISONS: Record<Comparison, KeyPart> = {
  text(key, row, position) {
    key.addField(row, position);
  },
  caseless(key, row, position) {
    key.addText(row.textAt(position).toLowerCase());
  },
  natural(key, row, position) {
    key.addNaturalText(row.textAt(position));
  },
  number(key, row, position, context) {
    addNumberOf(key, checkedValueAt(row, position, context));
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

const locale: OptionType<string> = {
  placeholder: "tag",
  parse: (word) => word,
  check(value) {
    const tag = type.text.check(value);
    if (!Collation.supports(tag)) {
      throw type.mustBe("a known language tag, such as fr or de-AT", value);
    }
    return tag;
  },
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
    locale: {
      type: locale,
      flag: "--locale",
      help: "Sorts text as this language does, such as `fr` or `de-AT`. Without it, text sorts by code point, so `Z` comes before `a` and `É`.",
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
  splits: ({ locale }) =>
    locale === undefined ? "merge" : { whole: "ranks all its texts by a locale" },
  create({ by, moveToFront, locale }, context) {
    return locale === undefined
      ? sorting(
          by,
          by.map(({ as }) => COMPARISONS[as]),
          moveToFront,
          context,
        )
      : collating(by, locale, moveToFront, context);
  },
});

function sorting(
  by: readonly Required<SortField>[],
  parts: readonly KeyPart[],
  moveToFront: boolean,
  context: VerbContext,
): VerbLogic {
  const fields = by.map(({ field }) => field);
  const positionsIn = positionsOf(fields);
  const fieldsFirst = perShape((shape) => shape.select([...fields, ...shape.names]));
  const store = new RowStore(context.settings);
  return {
    ...holdingIn(store, context),
    row(row) {
      const { key } = store;
      const positions = positionsIn(row.shape);
      key.addFlag(positions === undefined);
      for (let part = 0; positions && part < parts.length; part++) {
        const start = key.size;
        parts[part](key, row, positions[part], context);
        if (by[part].descending) key.reverseFrom(start);
      }
      if (positions && moveToFront) row.shape = fieldsFirst(row.shape);
      store.add(row);
    },
  };
}

/**
 * `Intl.Collator` compares texts, but gives no sort keys. So the rows wait until all texts have
 * been ranked, and are then sorted by those ranks.
 */
function collating(
  by: readonly Required<SortField>[],
  locale: string,
  moveToFront: boolean,
  context: VerbContext,
): VerbLogic {
  const collations = by.map(({ as }) =>
    as === "number"
      ? undefined
      : new Collation(locale, { caseless: as === "caseless", natural: as === "natural" }),
  );
  const parts = collations.map((collation): KeyPart => (key, row, position) => {
    if (collation) key.addNumber(collation.rankOf(row.textAt(position)));
    else addNumberOf(key, row.valueAt(position));
  });
  const waiting = new RowStore(context.settings);
  const sorted = sorting(by, parts, moveToFront, context);
  return {
    row(row) {
      by.forEach(({ field }, part) => {
        const position = row.shape.positionOf(field);
        if (position < 0) return;
        const collation = collations[part];
        if (collation) collation.add(row.textAt(position));
        else checkedValueAt(row, position, context);
      });
      waiting.add(row);
    },
    *end() {
      for (const row of waiting.drain()) sorted.row(row);
      yield* sorted.end?.() ?? [];
    },
    close() {
      waiting.close();
      return sorted.close?.();
    },
  };
}
