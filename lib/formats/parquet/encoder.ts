// Writes row groups with hyparquet-writer.
import type * as Writer from "hyparquet-writer";
import { loadZlib } from "../../io/codecs/zlib.js";
import { require } from "../../packages.js";
import { type DataType, mapScalars, type ScalarType } from "../../records/data-type.js";
import { snappy } from "../columnar/codecs.js";
import type { GroupEncoder, StoredColumn } from "../columnar/columnar-formatter.js";
import type { Stored } from "../columnar/conversions.js";
import { leafOfType, type WrittenElement } from "./leaf-types.js";

export const CODECS = ["snappy", "gzip", "brotli", "none"] as const;
type Codec = (typeof CODECS)[number];

const CODEC_NAMES = {
  snappy: "SNAPPY",
  gzip: "GZIP",
  brotli: "BROTLI",
  none: "UNCOMPRESSED",
} as const;

/** Brotli's default takes a hundred times as long, for a few percent. */
const BROTLI_QUALITY = 5;

const COMPRESSORS = {
  SNAPPY: snappy,
  GZIP: (bytes: Uint8Array) => loadZlib().gzipSync(bytes),
  BROTLI(bytes: Uint8Array) {
    const { brotliCompressSync, constants } = loadZlib();
    const params = { [constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY };
    return brotliCompressSync(bytes, { params });
  },
};

export class ParquetEncoder implements GroupEncoder {
  private open: { file: Writer.ParquetWriter; bytes: Writer.ByteWriter } | undefined;
  private schema: WrittenElement[] = [];

  constructor(private readonly codec: Codec) {}

  readonly adapt = (type: DataType): DataType => mapScalars(type, nearestType);

  encode(columns: readonly StoredColumn[], rowCount: number): Buffer[] {
    const { file } = (this.open ??= this.start(columns));
    const columnData = columns.map(({ name, type, values }) => ({
      name,
      data: values,
      // Intervals and geometries have no order, and hyparquet-writer expects the latter as GeoJSON.
      statistics: !/"(?:interval|annotation)"/.test(JSON.stringify(type)),
      // A dictionary would take -0 for 0.
      encoding: hasNegativeZero(values) ? ("PLAIN" as const) : undefined,
      // The indexes would be held until the end of the file.
      offsetIndex: false,
    }));
    if (rowCount > 0) void file.write({ columnData, rowGroupSize: rowCount });
    return this.takeBytes();
  }

  end(): Buffer[] {
    if (!this.open) return [];
    this.open.file.schema = this.schema;
    void this.open.file.finish();
    return this.takeBytes();
  }

  private start(columns: readonly StoredColumn[]): NonNullable<ParquetEncoder["open"]> {
    const { ByteWriter, ParquetWriter } = require("hyparquet-writer") as typeof Writer;
    this.schema = [
      { name: "schema", num_children: columns.length },
      ...columns.flatMap(({ name, type }) => elementsOf(name, type)),
    ];
    const bytes = new ByteWriter();
    const file = new ParquetWriter({
      writer: bytes,
      schema: this.schema.map(asEncoded),
      codec: CODEC_NAMES[this.codec],
      compressors: COMPRESSORS,
      createdBy: "millrace",
    });
    return { file, bytes };
  }

  private takeBytes(): Buffer[] {
    if (!this.open) return [];
    const { bytes } = this.open;
    const taken = Buffer.from(bytes.getBytes());
    bytes.index = 0;
    return [taken];
  }
}

/** Parquet has no whole seconds, one kind of interval, and no scale outside a decimal's digits. */
function nearestType(type: ScalarType): ScalarType {
  switch (type.kind) {
    case "time":
    case "timestamp":
      return type.unit === 0 ? { ...type, unit: 3 } : type;
    case "interval":
      return { kind: "interval", layout: "monthDayMilli" };
    case "decimal": {
      const scale = Math.max(type.scale, 0);
      const precision = Math.max(type.precision + scale - type.scale, scale, 1);
      return { kind: "decimal", precision, scale };
    }
    default:
      return type;
  }
}

function elementsOf(
  name: string,
  type: DataType,
  repetition: "OPTIONAL" | "REQUIRED" = "OPTIONAL",
): WrittenElement[] {
  const own = { name, repetition_type: repetition };
  switch (type.kind) {
    case "list":
      return [
        { ...own, num_children: 1, converted_type: "LIST", logical_type: { type: "LIST" } },
        { name: "list", repetition_type: "REPEATED", num_children: 1 },
        ...elementsOf("element", type.item),
      ];
    case "map":
      return [
        { ...own, num_children: 1, converted_type: "MAP", logical_type: { type: "MAP" } },
        { name: "key_value", repetition_type: "REPEATED", num_children: 2 },
        ...elementsOf("key", type.key, "REQUIRED"),
        ...elementsOf("value", type.value),
      ];
    case "struct":
      return [
        { ...own, num_children: type.fields.length },
        ...type.fields.flatMap((field) => elementsOf(field.name, field.type)),
      ];
    default:
      return [{ ...own, ...leafOfType(type) }];
  }
}

/** Our JSON and geometries are encoded already, so only the footer is told what they are. */
function asEncoded(element: WrittenElement): WrittenElement {
  const annotation = element.logical_type?.type;
  if (annotation === "JSON") return { ...element, converted_type: "UTF8", logical_type: undefined };
  const isGeometry = annotation === "GEOMETRY" || annotation === "GEOGRAPHY";
  return isGeometry ? { ...element, logical_type: undefined } : element;
}

function hasNegativeZero(value: Stored): boolean {
  if (typeof value !== "object" || value === null) return Object.is(value, -0);
  if (Buffer.isBuffer(value)) return false;
  return (Array.isArray(value) ? value : Object.values(value)).some(hasNegativeZero);
}
