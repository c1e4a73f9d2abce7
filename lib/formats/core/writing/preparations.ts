// What all formats do to a row before they write it.
import { excerpt, MillraceWarning } from "../../../errors/millrace-error.js";
import { type Cell, Foreign } from "../../../records/cell.js";
import { filling } from "../../../records/filling.js";
import { flattenRow, unflattenRow } from "../../../records/flatten-row.js";
import { placeOf } from "../../../records/origin.js";
import type { Row } from "../../../records/row.js";
import { perShape, type Shape } from "../../../records/shape.js";
import { pathOf } from "../../../values/flatten.js";
import { formatFloats } from "../../../text/format-floats.js";
import type { NumberFormat } from "../../../text/number-format.js";
import { textOf } from "../../../text/text.js";
import { isCollection, type Value } from "../../../values/value.js";
import type { WriteContext, WriterChoice } from "./writer-definition.js";

export interface Preparation {
  /** It may change the row that it is given. */
  (row: Row): Row;
  /** Whether it leaves rows of this shape as they are, provided that they hold no collections. */
  readonly leavesUnchanged?: (shape: Shape) => boolean;
}

export function preparationsFor(
  { definition: { format }, options }: WriterChoice,
  context: WriteContext,
): Preparation[] {
  const { floatFormat, flattenSeparator } = context.settings;
  const { nests, listSeparator, keepsFloatsAsRead = false } = format;
  const { flatten, unflatten, columns, escapeFormulas, nullText } = options;
  const flattening: Preparation = flatten
    ? Object.assign((row: Row) => flattenRow(row, flattenSeparator), {
        leavesUnchanged: () => true,
      })
    : stringifyCollections;
  return [
    floatFormat && formattingFloats(floatFormat, keepsFloatsAsRead),
    listSeparator !== undefined && joiningLists(listSeparator),
    !nests && flattening,
    columns && filling(columns, "", { only: true }),
    escapeFormulas && escapingFormulas(),
    !nests && nullText !== undefined && replacingNulls(nullText),
    nests && unflatten && unflattening(flattenSeparator, context),
  ].filter((preparation) => typeof preparation === "function");
}

function formattingFloats(format: NumberFormat, keepsFloatsAsRead: boolean): Preparation {
  return (row) =>
    replaceValues(row, (value, position) =>
      keepsFloatsAsRead && row.line > 0 && row.sourceFieldAt(position) >= 0
        ? value
        : formatFloats(value, format),
    );
}

function joiningLists(separator: string): Preparation {
  const join = (value: Value): Value =>
    Array.isArray(value) && !value.some(isCollection) ? value.map(textOf).join(separator) : value;
  return (row) => (row.hasCollections() ? replaceValues(row, join) : row);
}

function stringifyCollections(row: Row): Row {
  return replaceValues(row, (value) => (isCollection(value) ? textOf(value) : value));
}

/** TSV gets the text as it is, since databases tell the null `\N` from the escaped text `\\N`. */
function replacingNulls(text: string): Preparation {
  const cell = /[\t\n\r]/.test(text) ? text : new Foreign(text, text, text);
  return (row) => replaceValues(row, (value) => (value === null ? cell : value));
}

/** A spreadsheet passes over a leading tab or carriage return, and runs what follows. */
const FORMULA = /^[=+\-@\t\r]/;
const SIGNED_NUMBER = /^[-+](?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

function escapeFormula(text: string): string {
  return FORMULA.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text;
}

function escapingFormulas(): Preparation {
  const escapedShapeOf = perShape((shape) => {
    const pairs = shape.names.map((name): [string, string] => {
      let escaped = escapeFormula(name);
      while (escaped !== name && shape.has(escaped)) escaped = `'${escaped}`;
      return [escaped, name];
    });
    return shape.arrange(pairs);
  });
  const escape = (value: Value): Value =>
    typeof value === "string" ? escapeFormula(value) : value;
  return (row) => {
    row.shape = escapedShapeOf(row.shape);
    return replaceValues(row, escape);
  };
}

/** The formatter itself turns `{}` and `[]` back into collections, which saves a pass over each row. */
function unflattening(separator: string, context: WriteContext): Preparation {
  const planFor = perShape(({ names }) => {
    const joined = names.filter((name) => name.includes(separator));
    const isPath = (name: string): boolean => pathOf(name, separator).length > 1;
    return { hasPaths: joined.some(isPath), oddName: joined.find((name) => !isPath(name)) };
  });
  const unflatten = (row: Row): Row => {
    const { hasPaths, oddName } = planFor(row.shape);
    if (oddName !== undefined) {
      context.warnOnce("name stays flat", () => staysFlat(oddName, separator, row));
    }
    return hasPaths ? unflattenRow(row, separator) : row;
  };
  return Object.assign(unflatten, { leavesUnchanged: (shape: Shape) => !planFor(shape).hasPaths });
}

function staysFlat(field: string, separator: string, row: Row): MillraceWarning {
  const reason = `the field ${excerpt(field)} is not unflattened, since a key next to its ${excerpt(separator)} would be empty`;
  return new MillraceWarning("BAD_VALUE", reason, {
    ...placeOf(row),
    field,
    hint: "To keep all names as they are, use --no-auto-unflatten (unflatten: false).",
  });
}

function replaceValues(row: Row, replace: (value: Value, position: number) => Cell): Row {
  for (let position = 0; position < row.size; position++) {
    const value = row.valueAt(position);
    const replacement = replace(value, position);
    if (replacement !== value) row.setAt(position, replacement);
  }
  return row;
}
