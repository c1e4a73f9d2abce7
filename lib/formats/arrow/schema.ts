// The fields of an Arrow schema: what their values mean, and how their buffers are laid out.
import type { DataType, Field, ScalarType, TimeUnit } from "../../records/data-type.js";
import { withUniqueNames } from "../columnar/fields.js";
import { intervalSize } from "../columnar/intervals.js";
import { unsupported, verify } from "../core/binary/damage.js";
import { checkFieldCount } from "../core/reading/limits.js";
import type { FlatTable } from "./flatbuffers.js";

export type Layout =
  | { readonly form: "null" | "bits" | "views" | "struct" | "runs" }
  /** `bits` is the width of each value. */
  | { readonly form: "integers"; readonly bits: number; readonly isSigned: boolean }
  | { readonly form: "floats" | "decimals" | "milliDates"; readonly bits: number }
  /** `size` is the bytes of each value, or the items of each list. */
  | { readonly form: "fixedBytes" | "fixedList"; readonly size: number }
  /** `bits` is the width of each offset. */
  | { readonly form: "bytes" | "list" | "listViews" | "map"; readonly bits: number }
  | { readonly form: "union"; readonly isDense: boolean; readonly typeIds: readonly number[] }
  | DictionaryLayout;

export interface DictionaryLayout {
  readonly form: "dictionary";
  readonly id: number;
  readonly bits: number;
  readonly isSigned: boolean;
}

export interface ArrowField extends Field {
  readonly layout: Layout;
  readonly children: readonly ArrowField[];
}

export interface ArrowSchema {
  readonly fields: readonly ArrowField[];
  /** The field that the values of each dictionary have, by its id. */
  readonly dictionaries: ReadonlyMap<number, ArrowField>;
  readonly isBigEndian: boolean;
}

type Description = readonly [DataType, Layout];

export const EXTENSION_KEY = "ARROW:extension:name";
export const INTERVAL_LAYOUTS = ["month", "dayMilli", "monthDayNano"] as const;

/** The members of the union `Type` in Arrow's Schema.fbs, by their number. */
const TYPE_NAMES = (
  "None Null Int FloatingPoint Binary Utf8 Bool Decimal Date Time Timestamp Interval List Struct " +
  "Union FixedSizeBinary FixedSizeList Map Duration LargeBinary LargeUtf8 LargeList RunEndEncoded " +
  "BinaryView Utf8View ListView LargeListView"
).split(" ");

const MAX_DEPTH = 100;

/** Fields may share their children and names, so a small schema could unfold without end. */
const MAX_NAME_CHARACTERS = 1 << 24;

export function parseSchema(schema: FlatTable): ArrowSchema {
  const dictionaries = new Map<number, ArrowField>();
  let count = 0;
  let characters = 0;

  const parseFields = (tables: readonly FlatTable[], depth: number): ArrowField[] => {
    verify(depth <= MAX_DEPTH, "its schema is nested too deeply");
    checkFieldCount((count += tables.length));
    return withUniqueNames(tables.map((table) => parseField(table, depth)));
  };

  const parseField = (table: FlatTable, depth: number): ArrowField => {
    const name = table.text(0);
    verify((characters += name.length) <= MAX_NAME_CHARACTERS, "its names are too long");
    const children = parseFields(table.tables(5), depth + 1);
    const metadata = table.tables(6);
    checkFieldCount((count += metadata.length));
    const [stored, layout] = describe(table, children);
    const field = { name, type: extended(stored, metadata), layout, children };
    const encoding = table.table(4);
    if (!encoding) return field;
    const id = encoding.integer(0, 8);
    dictionaries.set(id, field);
    const indexes = encoding.table(1);
    const { bits, isSigned } = indexes ? integerType(indexes) : { bits: 32, isSigned: true };
    return { ...field, layout: { form: "dictionary", id, bits, isSigned }, children: [] };
  };

  const fields = parseFields(schema.tables(1), 0);
  return { fields, dictionaries, isBigEndian: schema.integer(0, 2) === 1 };
}

/** Any other extension type reads as the type that stores it. */
function extended(type: DataType, metadata: readonly FlatTable[]): DataType {
  const isExtension = (pair: FlatTable): boolean =>
    pair.vector(0, 1).length === EXTENSION_KEY.length && pair.text(0) === EXTENSION_KEY;
  const name = metadata.find(isExtension)?.vector(1, 1).toString("latin1", 0, 32);
  if (name === "arrow.json" && type.kind === "string") return { kind: "json" };
  const isUuid = name === "arrow.uuid" && type.kind === "bytes" && type.length === 16;
  return isUuid ? { kind: "uuid" } : type;
}

function describe(field: FlatTable, children: readonly ArrowField[]): Description {
  const number = field.integer(2, 1);
  const name = number > 0 ? TYPE_NAMES.at(number) : undefined;
  const details = field.table(3);
  verify(details !== undefined, "a field has no type");
  const description =
    name && (describeScalar(name, details) ?? describeNested(name, details, children));
  if (!description) throw unsupported(`Arrow's type number ${number}`);
  return description;
}

function describeScalar(name: string, details: FlatTable): Description | undefined {
  const text: ScalarType = { kind: name.includes("Utf8") ? "string" : "bytes" };
  switch (name) {
    case "Null":
      return [{ kind: "null" }, { form: "null" }];
    case "Bool":
      return [{ kind: "boolean" }, { form: "bits" }];
    case "Int": {
      const integer = integerType(details);
      return [
        { kind: "int", ...integer },
        { form: "integers", ...integer },
      ];
    }
    case "FloatingPoint": {
      const bits = oneOf([16, 32, 64], details.integer(0, 2));
      return [
        { kind: "float", bits },
        { form: "floats", bits },
      ];
    }
    case "Decimal": {
      const [precision, scale] = [details.integer(0, 4), details.integer(1, 4)];
      const bits = details.integer(2, 4, 128);
      verify([32, 64, 128, 256].includes(bits), `there are no decimals of ${bits} bits`);
      return [
        { kind: "decimal", precision, scale },
        { form: "decimals", bits },
      ];
    }
    case "Binary":
    case "Utf8":
      return [text, { form: "bytes", bits: 32 }];
    case "LargeBinary":
    case "LargeUtf8":
      return [text, { form: "bytes", bits: 64 }];
    case "BinaryView":
    case "Utf8View":
      return [text, { form: "views" }];
    case "FixedSizeBinary": {
      const size = details.integer(0, 4);
      return [
        { kind: "bytes", length: size },
        { form: "fixedBytes", size },
      ];
    }
    default:
      return describeTime(name, details);
  }
}

function describeTime(name: string, details: FlatTable): Description | undefined {
  const signed = (bits: number): Layout => ({ form: "integers", bits, isSigned: true });
  const unitOr = (fallback: number): TimeUnit =>
    oneOf([0, 3, 6, 9] as const, details.integer(0, 2, fallback));
  switch (name) {
    case "Date": {
      const isDays = details.integer(0, 2, 1) === 0;
      return [{ kind: "date" }, isDays ? signed(32) : { form: "milliDates", bits: 64 }];
    }
    case "Time":
      return [{ kind: "time", unit: unitOr(1) }, signed(details.integer(1, 4, 32))];
    case "Timestamp": {
      const zone = details.vector(1, 1).toString("utf8", 0, 256);
      return [{ kind: "timestamp", unit: unitOr(0), ...(zone && { zone }) }, signed(64)];
    }
    case "Duration":
      return [{ kind: "duration", unit: unitOr(1) }, signed(64)];
    case "Interval": {
      const layout = oneOf(INTERVAL_LAYOUTS, details.integer(0, 2));
      return [
        { kind: "interval", layout },
        { form: "fixedBytes", size: intervalSize(layout) },
      ];
    }
    default:
      return undefined;
  }
}

function describeNested(
  name: string,
  details: FlatTable,
  children: readonly ArrowField[],
): Description | undefined {
  const bits = name.startsWith("Large") ? 64 : 32;
  const list = (): DataType => ({ kind: "list", item: oneOf(children, 0).type });
  switch (name) {
    case "List":
    case "LargeList":
      return [list(), { form: "list", bits }];
    case "ListView":
    case "LargeListView":
      return [list(), { form: "listViews", bits }];
    case "FixedSizeList":
      return [list(), { form: "fixedList", size: details.integer(0, 4) }];
    case "Map": {
      const [key, value] = [0, 1].map((index) => oneOf(oneOf(children, 0).children, index).type);
      return [
        { kind: "map", key, value },
        { form: "map", bits },
      ];
    }
    case "Struct": {
      const fields = children.map(({ name, type }) => ({ name, type }));
      return [{ kind: "struct", fields }, { form: "struct" }];
    }
    case "RunEndEncoded":
      return [oneOf(children, 1).type, { form: "runs" }];
    case "Union": {
      const ids = details.vector(1, 4);
      const typeIds = children.map((_, index) =>
        ids.length > 0 ? ids.readInt32LE(4 * index) : index,
      );
      // JSON is the one type that can hold values of several types.
      return [{ kind: "json" }, { form: "union", isDense: details.integer(0, 2) === 1, typeIds }];
    }
    default:
      return undefined;
  }
}

function integerType(details: FlatTable): { bits: number; isSigned: boolean } {
  const bits = details.integer(0, 4);
  verify([8, 16, 32, 64].includes(bits), `there are no integers of ${bits} bits`);
  return { bits, isSigned: details.integer(1, 1) !== 0 };
}

function oneOf<T>(choices: readonly T[], index: number): T {
  verify(index >= 0 && index < choices.length, "a type in its schema is malformed");
  return choices[index];
}
