// Writes record batches with flechette, which makes a whole stream of each. Their messages are cut
// out and joined into one.
import type * as Flechette from "@uwdata/flechette";
import { require } from "../../packages.js";
import { type DataType, mapScalars, type ScalarType } from "../../records/data-type.js";
import type { GroupEncoder, StoredColumn } from "../columnar/columnar-formatter.js";
import { intervalSize } from "../columnar/intervals.js";
import { asBuffer } from "../columnar/storage.js";
import { type Block, FILE_START, fileEnd } from "./file-footer.js";
import { metadataIn } from "./messages.js";
import { EXTENSION_KEY, INTERVAL_LAYOUTS } from "./schema.js";

type ScalarMapping = (type: ScalarType) => Flechette.DataType;

const PREFIX_SIZE = 8;
const END_OF_STREAM = Buffer.from([0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0]);
const DIGITS_IN_128_BITS = 38;

function loadFlechette(): typeof Flechette {
  return require("@uwdata/flechette") as typeof Flechette;
}

export class ArrowEncoder implements GroupEncoder {
  private schema: Buffer | undefined;
  private readonly blocks: Block[] = [];
  private size = 0;

  constructor(private readonly isFile: boolean) {}

  readonly adapt = (type: DataType): DataType =>
    mapScalars(type, (scalar) =>
      scalar.kind === "interval" && scalar.layout === "monthDayMilli"
        ? { kind: "interval", layout: "monthDayNano" }
        : scalar,
    );

  encode(columns: readonly StoredColumn[], rowCount: number): Buffer[] {
    const stream = streamOf(columns);
    const schemaEnd = PREFIX_SIZE + metadataIn(stream).length;
    const pieces: Buffer[] = [];
    if (!this.schema) {
      this.schema = Buffer.from(metadataIn(stream));
      pieces.push(...(this.isFile ? [FILE_START] : []), stream.subarray(0, schemaEnd));
      this.size = pieces.reduce((size, piece) => size + piece.length, 0);
    }
    if (rowCount === 0) return pieces;
    const batch = stream.subarray(schemaEnd, -END_OF_STREAM.length);
    const metadataSize = PREFIX_SIZE + metadataIn(batch).length;
    const block = { start: this.size, metadataSize, bodySize: batch.length - metadataSize };
    if (this.isFile) this.blocks.push(block);
    this.size += batch.length;
    return [...pieces, batch];
  }

  end(): Buffer[] {
    const { isFile, schema, blocks } = this;
    return isFile && schema ? [END_OF_STREAM, fileEnd(schema, blocks)] : [END_OF_STREAM];
  }
}

function streamOf(columns: readonly StoredColumn[]): Buffer {
  const { columnFromValues, Table, tableToIPC } = loadFlechette();
  const fields = columns.map(({ name, type }) => fieldOf(name, type, declaredType));
  const arrays = columns.map(({ name, type, values }) =>
    columnFromValues(values, fieldOf(name, type, storageType).type, { useBigInt: true }),
  );
  const stream = tableToIPC(new Table({ fields }, arrays), { format: "stream" });
  return asBuffer(stream ?? new Uint8Array());
}

function fieldOf(
  name: string,
  type: DataType,
  mapScalar: ScalarMapping,
  isNullable = true,
): Flechette.Field {
  const arrow = loadFlechette();
  const field = (own: Flechette.DataType, extension?: string): Flechette.Field =>
    arrow.field(
      name,
      own,
      isNullable,
      extension ? new Map([[EXTENSION_KEY, extension]]) : undefined,
    );
  switch (type.kind) {
    case "list":
      return field(arrow.list(fieldOf("item", type.item, mapScalar)));
    case "map": {
      const key = fieldOf("key", type.key, mapScalar, false);
      return field(arrow.map(key, fieldOf("value", type.value, mapScalar)));
    }
    case "struct":
      return field(
        arrow.struct(type.fields.map((inner) => fieldOf(inner.name, inner.type, mapScalar))),
      );
    case "json":
    case "uuid":
      return field(mapScalar(type), `arrow.${type.kind}`);
    default:
      return field(mapScalar(type));
  }
}

/** flechette would round times through doubles, so it builds their buffers as plain integers. */
function storageType(type: ScalarType): Flechette.DataType {
  const arrow = loadFlechette();
  if (type.kind === "date") return arrow.int32();
  if (type.kind === "timestamp") return arrow.int64();
  if (type.kind === "interval") return arrow.fixedSizeBinary(intervalSize(type.layout));
  return declaredType(type);
}

function declaredType(type: ScalarType): Flechette.DataType {
  const arrow = loadFlechette();
  switch (type.kind) {
    case "null":
      return arrow.nullType();
    case "boolean":
      return arrow.bool();
    case "int":
      return arrow.int(type.bits as 8 | 16 | 32 | 64, type.isSigned);
    case "float":
      if (type.bits === 16) return arrow.float16();
      return type.bits === 32 ? arrow.float32() : arrow.float64();
    case "decimal":
      return arrow.decimal(
        type.precision,
        type.scale,
        type.precision > DIGITS_IN_128_BITS ? 256 : 128,
      );
    case "string":
    case "json":
      return arrow.utf8();
    case "bytes":
      return type.length ? arrow.fixedSizeBinary(type.length) : arrow.binary();
    case "uuid":
      return arrow.fixedSizeBinary(16);
    case "date":
      return arrow.dateDay();
    case "time":
      return arrow.time(unitNumber(type.unit));
    case "timestamp":
      return arrow.timestamp(unitNumber(type.unit), type.zone ?? null);
    case "duration":
      return arrow.duration(unitNumber(type.unit));
    case "interval":
      return arrow.interval(
        INTERVAL_LAYOUTS.findIndex((known) => known === type.layout) as 0 | 1 | 2,
      );
  }
}

function unitNumber(decimals: number): 0 | 1 | 2 | 3 {
  return (decimals / 3) as 0 | 1 | 2 | 3;
}
