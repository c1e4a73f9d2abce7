// The column types of formats that declare them, such as Parquet and Arrow. They are plain data.

/** How many decimals of a second a unit of time stands for: seconds, milli-, micro- or nano-. */
export type TimeUnit = 0 | 3 | 6 | 9;

/** The parts that an interval is stored in. Parquet has the last, and Arrow the others. */
export type IntervalLayout = "month" | "dayMilli" | "monthDayNano" | "monthDayMilli";

export type ScalarType =
  | { readonly kind: "null" | "boolean" | "date" | "uuid" | "json" }
  | { readonly kind: "int"; readonly bits: number; readonly isSigned: boolean }
  | { readonly kind: "float"; readonly bits: number }
  | { readonly kind: "decimal"; readonly precision: number; readonly scale: number }
  | { readonly kind: "string"; readonly isEnum?: boolean }
  | BytesType
  | { readonly kind: "time"; readonly unit: TimeUnit; readonly isUtc?: boolean }
  /** Without a zone it is what a clock showed, and not an instant. */
  | { readonly kind: "timestamp"; readonly unit: TimeUnit; readonly zone?: string }
  | { readonly kind: "duration"; readonly unit: TimeUnit }
  | { readonly kind: "interval"; readonly layout: IntervalLayout };

export interface BytesType {
  readonly kind: "bytes";
  /** The length of each value, if it is fixed. */
  readonly length?: number;
  /** Parquet's logical type for what the bytes hold, such as a geometry. */
  readonly annotation?: { readonly type: string };
}

export type DataType =
  | ScalarType
  | { readonly kind: "list"; readonly item: DataType }
  | { readonly kind: "map"; readonly key: DataType; readonly value: DataType }
  | { readonly kind: "struct"; readonly fields: readonly Field[] };

export interface Field {
  readonly name: string;
  readonly type: DataType;
}

export function mayHoldCollections({ kind }: DataType): boolean {
  return ["list", "map", "struct", "json", "interval"].includes(kind);
}

/** The same nesting, with each scalar type in it replaced. */
export function mapScalars(type: DataType, replace: (type: ScalarType) => ScalarType): DataType {
  const inner = (child: DataType): DataType => mapScalars(child, replace);
  switch (type.kind) {
    case "list":
      return { kind: "list", item: inner(type.item) };
    case "map":
      return { kind: "map", key: inner(type.key), value: inner(type.value) };
    case "struct": {
      // No format can store a struct without fields, so JSON stands in for it.
      if (type.fields.length === 0) return replace({ kind: "json" });
      const fields = type.fields.map(({ name, type }) => ({ name, type: inner(type) }));
      return { kind: "struct", fields };
    }
    default:
      return replace(type);
  }
}

/** A type as messages name it. */
export function dataTypeName(type: DataType): string {
  switch (type.kind) {
    case "int":
      return `${type.isSigned ? "" : "u"}int${type.bits}`;
    case "float":
      return `float${type.bits}`;
    case "decimal":
      return `decimal(${type.precision},${type.scale})`;
    case "time":
    case "timestamp":
      return `${type.kind}(${type.unit})`;
    case "list":
      return `list of ${dataTypeName(type.item)}`;
    case "map":
      return `map of ${dataTypeName(type.value)}`;
    case "struct":
      return `struct(${type.fields.map(fieldName).join(", ")})`;
    default:
      return type.kind;
  }
}

function fieldName({ name, type }: Field): string {
  return `${name}: ${dataTypeName(type)}`;
}
