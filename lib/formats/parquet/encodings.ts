// The values of a page, in each of Parquet's encodings.
import type { Encoding } from "hyparquet";
import type * as Alp from "hyparquet/src/alp.js";
import { require } from "../../packages.js";
import { DAY } from "../../time/instant.js";
import {
  asBuffer,
  bitsOf,
  type ByteRuns,
  fixedRunsOf,
  floatsOf,
  integersOf,
  type Numbers,
  type Storage,
  wideIntegersOf,
} from "../columnar/storage.js";
import { type Values, valuesOf } from "../columnar/stored-values.js";
import { checkUnpackedSize, unsupported, verify } from "../core/binary/damage.js";
import { decodeDeltas, decodeHybrid } from "./bit-packing.js";
import { ByteCursor } from "./byte-cursor.js";
import type { Leaf } from "./schema.js";

/** The bytes of `count` values that are not null. */
export interface EncodedValues {
  readonly bytes: Buffer;
  readonly count: number;
  readonly encoding: Encoding | undefined;
}

const INT96_SIZE = 12;
const JULIAN_DAY_OF_EPOCH = 2_440_588;

export function decodeValues(leaf: Leaf, encoded: EncodedValues, maxRecordBytes: number): Values {
  const { type } = leaf;
  const storage = decodeStorage(leaf, encoded, maxRecordBytes);
  if (typeof storage === "function") return valuesOf(type, storage);
  if (type.kind === "decimal") return valuesOf(type, wideIntegersOf(storage, "big"));
  if (type.kind !== "float") return valuesOf(type, storage);
  return valuesOf(type, floatsOf(storage.bytes, encoded.count, type.bits));
}

/** The values that the numbers of a page stand for in the dictionary of its column. */
export function lookUp({ bytes, count }: EncodedValues, dictionary: Values, size: number): Values {
  const cursor = new ByteCursor(bytes);
  const width = cursor.byte();
  const indexes = new Int32Array(count);
  // With one entry, some writers store no numbers at all.
  if (width > 0) decodeHybrid(cursor.rest(), width, indexes);
  const valueAt: Values = (index) => {
    const entry = indexes[index];
    verify(entry >= 0 && entry < size, "a value is not in its dictionary");
    return dictionary(entry);
  };
  return Object.assign(valueAt, {
    entries: (start: number, length: number) => ({
      indexes: indexes.subarray(start, start + length),
      size,
    }),
  });
}

function decodeStorage(leaf: Leaf, encoded: EncodedValues, maxRecordBytes: number): Storage {
  const { bytes, count, encoding } = encoded;
  const { storage } = leaf;
  const cursor = new ByteCursor(bytes);
  switch (encoding) {
    case "PLAIN":
      return decodePlain(leaf, bytes, count);
    case "RLE": {
      verify(storage === "BOOLEAN", "only booleans are stored in runs");
      const bits = decodeHybrid(cursor.takeSized(), 1, new Uint8Array(count));
      return (index) => bits[index];
    }
    case "DELTA_BINARY_PACKED": {
      verify(storage === "INT32" || storage === "INT64", "only integers are stored as deltas");
      const integers = decodeDeltas(cursor, count, storage === "INT32" ? 1 : 2);
      return decodePlain(leaf, asBuffer(integers), count);
    }
    case "DELTA_LENGTH_BYTE_ARRAY":
      return decodeByLengths(cursor, count);
    case "DELTA_BYTE_ARRAY":
      return decodeByPrefixes(cursor, count, maxRecordBytes);
    case "BYTE_STREAM_SPLIT":
      return decodePlain(leaf, interleave(bytes, count), count);
    case "ALP": {
      const { alpDecode } = require("hyparquet/src/alp.js") as typeof Alp;
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const floats = alpDecode({ view, offset: 0 }, count, storage) as ArrayBufferView;
      return decodePlain(leaf, asBuffer(floats), count);
    }
    default:
      throw unsupported(`Parquet's encoding ${encoding ?? "of an unknown number"}`);
  }
}

function decodePlain({ storage, type, length }: Leaf, bytes: Buffer, count: number): Storage {
  switch (storage) {
    case "BOOLEAN":
      return bitsOf(bytes, count);
    case "INT32":
    case "INT64": {
      const isSigned = type.kind !== "int" || type.isSigned;
      return integersOf(bytes, count, storage === "INT32" ? 32 : 64, isSigned);
    }
    case "INT96":
      return julianTimestampsOf(fixedRunsOf(bytes, count, INT96_SIZE));
    case "FLOAT":
    case "DOUBLE":
      return floatsOf(bytes, count, storage === "FLOAT" ? 32 : 64);
    case "FIXED_LEN_BYTE_ARRAY":
      return fixedRunsOf(bytes, count, length);
    case "BYTE_ARRAY":
      return sizedRunsOf(bytes, count);
  }
}

/** Nanoseconds of the day, and then a Julian day, as nanoseconds since the epoch. */
function julianTimestampsOf({ bytes }: ByteRuns): Numbers {
  return (index) => {
    const days = bytes.readInt32LE(index * INT96_SIZE + 8) - JULIAN_DAY_OF_EPOCH;
    return BigInt(days * DAY) * 1_000_000_000n + bytes.readBigInt64LE(index * INT96_SIZE);
  };
}

/** Runs that each have their length in the four bytes before them. */
function sizedRunsOf(bytes: Buffer, count: number): ByteRuns {
  verify(count >= 0 && 4 * count <= bytes.length, "there are fewer values than it claims");
  const offsets = new Uint32Array(count + 1);
  for (let index = 0, at = 0; index < count; index++) {
    at += 4 + bytes.readUInt32LE(at);
    verify(at <= bytes.length, "a value runs past the end of its page");
    offsets[index + 1] = at;
  }
  return { bytes, startOf: (index) => offsets[index] + 4, endOf: (index) => offsets[index + 1] };
}

function decodeByLengths(cursor: ByteCursor, count: number): ByteRuns {
  const lengths = decodeDeltas(cursor, count, 1);
  const offsets = new Uint32Array(count + 1);
  for (let index = 0; index < count; index++) offsets[index] = cursor.skip(lengths[index]);
  offsets[count] = cursor.at;
  return runsBetween(cursor.bytes, offsets);
}

/** Each value is the start of the one before it, and then a suffix. */
function decodeByPrefixes(cursor: ByteCursor, count: number, maxRecordBytes: number): ByteRuns {
  const prefixes = decodeDeltas(cursor, count, 1);
  const suffixes = decodeByLengths(cursor, count);
  const size = prefixes.reduce((sum, length) => sum + length, cursor.at - suffixes.startOf(0));
  checkUnpackedSize(size, cursor.bytes.length, maxRecordBytes);
  const bytes = Buffer.alloc(size);
  const offsets = new Uint32Array(count + 1);
  for (let index = 0, previous = 0, at = 0; index < count; index++) {
    const prefix = prefixes[index];
    verify(prefix >= 0 && prefix <= at - previous, "a prefix is longer than the value before it");
    bytes.copyWithin(at, previous, previous + prefix);
    previous = at;
    at += prefix;
    at += suffixes.bytes.copy(bytes, at, suffixes.startOf(index), suffixes.endOf(index));
    offsets[index + 1] = at;
  }
  return runsBetween(bytes, offsets);
}

function runsBetween(bytes: Buffer, offsets: Uint32Array): ByteRuns {
  return { bytes, startOf: (index) => offsets[index], endOf: (index) => offsets[index + 1] };
}

/** From all the first bytes, then all the second bytes and so on, to one value after another. */
function interleave(streams: Buffer, count: number): Buffer {
  const width = streams.length / count;
  verify(Number.isInteger(width), "its streams of bytes differ in length");
  const bytes = Buffer.allocUnsafeSlow(streams.length);
  for (let stream = 0, from = 0; stream < width; stream++) {
    for (let to = stream; to < bytes.length; to += width) bytes[to] = streams[from++];
  }
  return bytes;
}
