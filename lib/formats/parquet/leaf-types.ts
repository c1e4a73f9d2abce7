// Between the types of Parquet's leaf columns and millrace's column types, both ways.
import type { LogicalType, SchemaElement, TimeUnit as UnitName } from "hyparquet";
import type { ParquetWriter } from "hyparquet-writer";
import type { ScalarType, TimeUnit } from "../../records/data-type.js";

/** The writing package may know fewer logical types than the reading one. */
export type WrittenElement = ParquetWriter["schema"][number];

type LeafElement = Omit<WrittenElement, "name">;

const UNITS: Record<UnitName, TimeUnit> = { MILLIS: 3, MICROS: 6, NANOS: 9 };

const INTERVAL_SIZE = 12;
const UUID_SIZE = 16;

/** An annotation that is unknown, or wrong for how the column is stored, is passed over. */
export function typeOfLeaf(element: SchemaElement): ScalarType {
  const logical = element.logical_type?.type ? element.logical_type : olderAnnotation(element);
  if (logical?.type === "NULL") return { kind: "null" };
  switch (element.type) {
    case "BOOLEAN":
      return { kind: "boolean" };
    case "FLOAT":
      return { kind: "float", bits: 32 };
    case "DOUBLE":
      return { kind: "float", bits: 64 };
    case "INT96":
      return { kind: "timestamp", unit: 9 };
    case "INT32":
      return typeOfInteger(logical, 32);
    case "INT64":
      return typeOfInteger(logical, 64);
    default:
      return typeOfBytes(logical, element.type === "BYTE_ARRAY" ? undefined : element.type_length);
  }
}

/** Older files have a converted type in place of a logical type. */
function olderAnnotation(element: SchemaElement): LogicalType | undefined {
  const { converted_type: name, precision = 0, scale = 0 } = element;
  switch (name) {
    case "UTF8":
      return { type: "STRING" };
    case "ENUM":
    case "JSON":
    case "BSON":
    case "DATE":
    case "INTERVAL":
      return { type: name };
    case "DECIMAL":
      return { type: name, precision, scale };
    case "TIME_MILLIS":
    case "TIME_MICROS":
    case "TIMESTAMP_MILLIS":
    case "TIMESTAMP_MICROS": {
      const type = name.startsWith("TIME_") ? "TIME" : "TIMESTAMP";
      return { type, isAdjustedToUTC: true, unit: name.endsWith("MILLIS") ? "MILLIS" : "MICROS" };
    }
  }
  const match = /^(U?)INT_(\d+)$/.exec(name ?? "");
  if (!match) return undefined;
  return { type: "INTEGER", bitWidth: Number(match[2]), isSigned: match[1] === "" };
}

function typeOfInteger(logical: LogicalType | undefined, bits: number): ScalarType {
  switch (logical?.type) {
    case "INTEGER": {
      const isNarrow = bits === 32 && (logical.bitWidth === 8 || logical.bitWidth === 16);
      return { kind: "int", bits: isNarrow ? logical.bitWidth : bits, isSigned: logical.isSigned };
    }
    case "DECIMAL":
      return { kind: "decimal", precision: logical.precision, scale: logical.scale };
    case "DATE":
      return { kind: "date" };
    case "TIME":
      return { kind: "time", unit: UNITS[logical.unit], isUtc: logical.isAdjustedToUTC };
    case "TIMESTAMP": {
      const unit = UNITS[logical.unit];
      return { kind: "timestamp", unit, ...(logical.isAdjustedToUTC && { zone: "UTC" }) };
    }
    default:
      return { kind: "int", bits, isSigned: true };
  }
}

function typeOfBytes(logical: LogicalType | undefined, length: number | undefined): ScalarType {
  if (logical?.type === "UUID" && length === UUID_SIZE) return { kind: "uuid" };
  if (logical?.type === "FLOAT16" && length === 2) return { kind: "float", bits: 16 };
  if (logical?.type === "INTERVAL" && length === INTERVAL_SIZE) {
    return { kind: "interval", layout: "monthDayMilli" };
  }
  switch (logical?.type) {
    case "STRING":
      return { kind: "string" };
    case "ENUM":
      return { kind: "string", isEnum: true };
    case "JSON":
      return { kind: "json" };
    case "DECIMAL":
      return { kind: "decimal", precision: logical.precision, scale: logical.scale };
    case "BSON":
    case "GEOMETRY":
    case "GEOGRAPHY":
      return { kind: "bytes", annotation: logical };
    default:
      return { kind: "bytes", length };
  }
}

/** How a type is written, with both the logical type and the converted type that older readers know. */
export function leafOfType(type: ScalarType): LeafElement {
  switch (type.kind) {
    case "null":
      return { type: "INT32", logical_type: { type: "NULL" } };
    case "boolean":
      return { type: "BOOLEAN" };
    case "int":
      return integerLeaf(type.bits, type.isSigned);
    case "duration":
      return { type: "INT64" };
    case "float":
      if (type.bits === 16) return { ...fixedLeaf(2), logical_type: { type: "FLOAT16" } };
      return { type: type.bits === 32 ? "FLOAT" : "DOUBLE" };
    case "decimal":
      return decimalLeaf(type.precision, type.scale);
    case "string":
      if (type.isEnum) {
        return { type: "BYTE_ARRAY", converted_type: "ENUM", logical_type: { type: "ENUM" } };
      }
      return { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };
    case "json":
      return { type: "BYTE_ARRAY", converted_type: "JSON", logical_type: { type: "JSON" } };
    case "bytes":
      if (type.length) return fixedLeaf(type.length);
      return { type: "BYTE_ARRAY", logical_type: type.annotation as LeafElement["logical_type"] };
    case "uuid":
      return { ...fixedLeaf(UUID_SIZE), logical_type: { type: "UUID" } };
    case "interval":
      return { ...fixedLeaf(INTERVAL_SIZE), converted_type: "INTERVAL" };
    case "date":
      return { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } };
    case "time":
      return timeLeaf("TIME", type.unit, type.isUtc ?? false);
    case "timestamp":
      return timeLeaf("TIMESTAMP", type.unit, type.zone !== undefined);
  }
}

function fixedLeaf(length: number): LeafElement {
  return { type: "FIXED_LEN_BYTE_ARRAY", type_length: length };
}

function integerLeaf(bitWidth: number, isSigned: boolean): LeafElement {
  const type = bitWidth === 64 ? "INT64" : "INT32";
  if (isSigned && bitWidth >= 32) return { type };
  // The converted type says it all. hyparquet-writer encodes the logical type wrongly, and other
  // programs then refuse the file.
  const name = `${isSigned ? "" : "U"}INT_${bitWidth}`;
  return { type, converted_type: name as SchemaElement["converted_type"] };
}

function decimalLeaf(precision: number, scale: number): LeafElement {
  const size = Math.ceil((precision * Math.log2(10) + 1) / 8);
  const storage: LeafElement =
    precision <= 18 ? { type: precision <= 9 ? "INT32" : "INT64" } : fixedLeaf(size);
  const logical = { type: "DECIMAL", precision, scale } as const;
  return { ...storage, converted_type: "DECIMAL", precision, scale, logical_type: logical };
}

function timeLeaf(type: "TIME" | "TIMESTAMP", digits: TimeUnit, isUtc: boolean): LeafElement {
  const unit = digits === 9 ? "NANOS" : digits === 6 ? "MICROS" : "MILLIS";
  return {
    type: type === "TIME" && unit === "MILLIS" ? "INT32" : "INT64",
    // The converted types all mean UTC, and have no nanoseconds.
    converted_type: isUtc && unit !== "NANOS" ? `${type}_${unit}` : undefined,
    logical_type: { type, isAdjustedToUTC: isUtc, unit },
  };
}
