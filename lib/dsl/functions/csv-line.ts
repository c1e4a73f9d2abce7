import type * as CsvParse from "csv-parse/sync";
import { excerpt, messageOf } from "../../errors/millrace-error.js";
import { infer } from "../../values/inference.js";
import { refuse } from "../../values/operands.js";
import { require } from "../../packages.js";
import { textOf } from "../../text/text.js";
import { stringOf } from "../../text/text-edits.js";
import { ErrorValue, isCollection, type Value } from "../../values/value.js";
import { fieldText, withFloatFormat } from "./arguments.js";
import type { FunctionDefinition } from "./definition.js";

function parseLine(value: Value, by: Value = ","): Value {
  if (value === undefined) return value;
  const line = fieldText(value);
  const delimiter = stringOf(by);
  if (line === undefined || !delimiter) return refuse("csv_parse", value, by);
  if (line === "") return [];
  // A line without quotes is just split, since setting up csv-parse costs far more than the line
  // does.
  if (!/["\r\n]/.test(line)) return line.split(delimiter).map(infer);

  const { parse } = require("csv-parse/sync") as typeof CsvParse;
  try {
    const lines: Value[][] = parse(line, {
      delimiter,
      cast: (field, { quoting }) => (quoting ? field : infer(field)),
    });
    if (lines.length === 1) return lines[0];
    return new ErrorValue(`${excerpt(line)} is more than one line of CSV`);
  } catch (error) {
    return new ErrorValue(`${excerpt(line)} is not a line of CSV: ${messageOf(error)}`);
  }
}

function stringifyLine(values: Value, by: Value = ","): Value {
  if (values === undefined) return values;
  const separator = stringOf(by);
  if (!isCollection(values) || !separator) return refuse("csv_stringify", values, by);
  const fields = Array.from(values.values(), (value) => {
    const text = value === null ? "" : textOf(value);
    const needsQuotes = /["\r\n]/.test(text) || text.includes(separator);
    return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
  });
  // Unquoted, one empty field would read back as none.
  return fields.length === 1 && fields[0] === "" ? '""' : fields.join(separator);
}

export const csvLineFunctions: FunctionDefinition[] = [
  {
    name: "csv_parse",
    class: "conversion",
    arity: [1, 2],
    isExtension: true,
    help: "Reads one line of CSV as an array. Numbers are inferred outside quotes. The second argument is the separator, if not a comma.",
    examples: [['csv_parse("7,\\"Okafor, Ada\\",")', '[7, "Okafor, Ada", ""]']],
    call: parseLine,
  },
  {
    name: "csv_stringify",
    class: "conversion",
    arity: [1, 2],
    isExtension: true,
    help: "Writes the values of an array or a map as one line of CSV. The second argument is the separator, if not a comma.",
    examples: [['csv_stringify([7, "Okafor, Ada"])', '"7,\\"Okafor, Ada\\""']],
    create: (context) => withFloatFormat(context, stringifyLine),
  },
];
