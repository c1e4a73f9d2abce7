import { flattenRow, unflattenRow } from "../../records/flatten-row.js";
import type { Row } from "../../records/row.js";
import { perShape } from "../../records/shape.js";
import type { Settings } from "../../stream/settings.js";
import { pathOf, unflattenLeaf } from "../../values/flatten.js";
import { formatFloats } from "../../values/format-floats.js";
import { jsonText } from "../../values/json-text.js";
import type { NumberFormat } from "../../values/number-format.js";
import { isCollection, type Value } from "../../values/value.js";
import type { Formatter, WriterChoice } from "./writer.js";

type Preparation = (row: Row) => Row;

/** A format's formatter, with what all formats do to a row beforehand. It may change its rows. */
export function createFormatter(writer: WriterChoice, settings: Settings): Required<Formatter> {
  const formatter = writer.definition.create(writer.options);
  const preparations = preparationsFor(writer, settings);
  return {
    row(row) {
      let prepared = row;
      for (const prepare of preparations) prepared = prepare(prepared);
      return formatter.row(prepared);
    },
    end: (input) => formatter.end?.(input) ?? "",
  };
}

function preparationsFor({ definition, options }: WriterChoice, settings: Settings): Preparation[] {
  const { floatFormat, flattenSeparator } = settings;
  const preparations: Preparation[] = [];
  if (floatFormat) preparations.push(formattingFloats(floatFormat));
  if (definition.format.nests) {
    if (options.unflatten) preparations.push(unflattening(flattenSeparator));
  } else {
    preparations.push(
      options.flatten ? (row) => flattenRow(row, flattenSeparator) : stringifyCollections,
    );
  }
  return preparations;
}

function formattingFloats(format: NumberFormat): Preparation {
  return (row) => replaceValues(row, (value) => formatFloats(value, format));
}

function stringifyCollections(row: Row): Row {
  return replaceValues(row, (value) =>
    isCollection(value) ? jsonText(value, { multiline: false }) : value,
  );
}

function unflattening(separator: string): Preparation {
  const hasPaths = perShape((shape) =>
    shape.names.some((name) => pathOf(name, separator).length > 1),
  );
  return (row) =>
    hasPaths(row.shape) ? unflattenRow(row, separator) : replaceValues(row, unflattenLeaf);
}

function replaceValues(row: Row, replace: (value: Value) => Value): Row {
  for (let position = 0; position < row.size; position++) {
    const value = row.valueAt(position);
    const replacement = replace(value);
    if (replacement !== value) row.setAt(position, replacement);
  }
  return row;
}
