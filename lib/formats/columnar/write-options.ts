import { didYouMean } from "../../errors/did-you-mean.js";
import * as type from "../../options/option-types.js";
import type { OptionTable, OptionType } from "../../options/options.js";
import type { DataType } from "../../records/data-type.js";
import { isRecord } from "../../records/plain-values.js";
import { columnTypes as readTypes } from "../core/cleaning/column-types.js";
import { FLOAT, INT, JSON_TEXT, STRING } from "./infer-type.js";

const NAMED_TYPES = {
  string: STRING,
  int: INT,
  int32: { kind: "int", bits: 32, isSigned: true },
  float: FLOAT,
  boolean: { kind: "boolean" },
  date: { kind: "date" },
  time: { kind: "time", unit: 6 },
  datetime: { kind: "timestamp", unit: 6 },
  timestamp: { kind: "timestamp", unit: 6, zone: "UTC" },
  bytes: { kind: "bytes" },
  json: JSON_TEXT,
} satisfies Record<string, DataType>;

type TypeName = keyof typeof NAMED_TYPES | `decimal(${number},${number})`;

/** Other programs read no decimals with more digits. */
const MAX_DIGITS = 38;

function typeNamed(name: unknown): DataType {
  const names = Object.keys(NAMED_TYPES);
  if (typeof name === "string" && names.includes(name)) {
    return NAMED_TYPES[name as keyof typeof NAMED_TYPES];
  }
  const match = typeof name === "string" ? /^decimal\((\d+), ?(\d+)\)$/.exec(name) : null;
  const [precision, scale] = [Number(match?.[1]), Number(match?.[2])];
  if (precision >= 1 && precision <= MAX_DIGITS && scale <= precision) {
    return { kind: "decimal", precision, scale };
  }
  const expected = `${names.join(", ")} or a decimal of up to ${MAX_DIGITS} digits such as decimal(10,2)`;
  throw type.mustBe(expected, name, typeof name === "string" ? didYouMean(name, names) : undefined);
}

const columnTypes: OptionType<Readonly<Record<string, TypeName>>, ReadonlyMap<string, DataType>> = {
  placeholder: "a=int,b=string",
  parse(word) {
    // The comma in `decimal(10,2)` does not end a pair.
    const pairs = word.split(/,(?! ?\d+\))/).map((pair) => {
      const at = pair.lastIndexOf("=");
      if (at < 0) throw type.mustBe("pairs such as code=string,n=int", word);
      return [pair.slice(0, at), pair.slice(at + 1) as TypeName] as const;
    });
    return Object.fromEntries(pairs);
  },
  check(value) {
    if (!isRecord(value)) throw type.mustBe('an object such as { code: "string" }', value);
    return new Map(Object.entries(value).map(([name, kind]) => [name, typeNamed(kind)]));
  },
};

/** The types that a column may get, in order. A reader's `date` may have a time and a zone. */
export function typesForReadType(name: string | undefined): DataType[] {
  const { date, datetime, timestamp } = NAMED_TYPES;
  if (name === "date") return [date, datetime, timestamp];
  const isExact = name !== undefined && ["string", "int", "float", "boolean"].includes(name);
  return isExact ? [typeNamed(name)] : [];
}

export const columnarWriteOptions = {
  types: {
    type: columnTypes,
    flag: "--otypes",
    help: "The types of columns: `string`, `int`, `int32`, `float`, `decimal(10,2)`, `boolean`, `date`, `time`, `datetime`, `timestamp`, `bytes` or `json`. The others get theirs from the input, or from the first group of rows.",
  },
  readTypes: {
    type: readTypes,
    flag: "--types",
    internal: true,
    help: "The types that the command line gave to the reader, which its columns are to keep.",
  },
  rowGroupSize: {
    type: type.positiveInteger,
    flag: "--row-group-size",
    default: 65_536,
    help: "The most records that are held and written together. The first such group settles the columns and their types.",
  },
} satisfies OptionTable;
