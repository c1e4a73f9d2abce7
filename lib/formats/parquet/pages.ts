// The pages of one leaf column in one row group.
import type { CompressionCodec, Encoding, PageHeader } from "hyparquet";
import type * as Column from "hyparquet/src/column.js";
import { loadZlib } from "../../io/codecs/zlib.js";
import { require } from "../../packages.js";
import { type Codec, unpack } from "../columnar/codecs.js";
import { remembering, type Values } from "../columnar/stored-values.js";
import { checkUnpackedSize, unsupported, verify } from "../core/binary/damage.js";
import { bitWidthOf, decodeHybrid, decodeOldPacking, isOneRun } from "./bit-packing.js";
import { ByteCursor } from "./byte-cursor.js";
import { decodeValues, type EncodedValues, lookUp } from "./encodings.js";
import type { ChunkPlace } from "./footer.js";
import type { Leaf } from "./schema.js";
import { skipStructure } from "./thrift-check.js";

export interface StoredPage {
  readonly header: PageHeader;
  readonly body: Buffer;
  /** The number of values, counting nulls and empty lists. */
  readonly count: number;
}

export interface Page {
  /** There are none where all are the highest that the leaf allows. */
  readonly repetitions: Uint8Array | undefined;
  readonly definitions: Uint8Array | undefined;
  /** The values that are not null, and their number. */
  readonly values: Values;
  readonly presentCount: number;
}

type Levels = Pick<Page, "repetitions" | "definitions">;

const CODECS: Partial<Record<CompressionCodec, Codec>> = {
  SNAPPY: "snappy",
  GZIP: "gzip",
  BROTLI: "brotli",
  ZSTD: "zstd",
  LZ4: "lz4Hadoop",
  LZ4_RAW: "lz4Block",
};

/** The most that a value takes once it is decoded, apart from its text. */
export const DECODED_VALUE_SIZE = 8;

/** Finds the pages when it is made, and decodes each when it is asked to. */
export class ColumnChunk {
  readonly pages: StoredPage[] = [];
  private dictionaryPage: StoredPage | undefined;
  private dictionary: Values | undefined;

  constructor(
    readonly leaf: Leaf,
    readonly place: ChunkPlace,
    bytes: Buffer,
    readonly maxRecordBytes: number,
  ) {
    const cursor = new ByteCursor(bytes);
    let total = 0;
    while (total < place.valueCount) {
      verify(cursor.remaining > 0, "its pages have fewer values than the footer claims");
      const page = readPage(cursor);
      if (page.header.type === "DICTIONARY_PAGE") this.dictionaryPage = page;
      else if (page.count > 0) {
        checkUnpackedSize(DECODED_VALUE_SIZE * page.count, page.body.length, maxRecordBytes);
        this.pages.push(page);
        total += page.count;
      }
    }
    verify(total === place.valueCount, "its pages have more values than the footer claims");
  }

  decode(page: StoredPage): Page {
    verifyChecksum(page);
    const { bytes, encoding, ...levels } = this.split(page);
    const count = countPresent(levels.definitions, this.leaf.definition, page.count);
    const values = count === 0 ? () => null : this.valuesOf({ bytes, count, encoding });
    return { ...levels, values, presentCount: count };
  }

  /** The first version of a page compresses its levels along with its values, and the second not. */
  private split({ header, body, count }: StoredPage): Levels & Omit<EncodedValues, "count"> {
    const { repetition, definition } = this.leaf;
    const { data_page_header: first, data_page_header_v2: second } = header;
    if (header.type === "DATA_PAGE_V2" && second) {
      const cursor = new ByteCursor(body);
      const repetitionBytes = cursor.take(second.repetition_levels_byte_length);
      const definitionBytes = cursor.take(second.definition_levels_byte_length);
      const size = header.uncompressed_page_size - cursor.at;
      return {
        repetitions: decodeLevels(repetitionBytes, repetition, count),
        definitions: decodeLevels(definitionBytes, definition, count),
        bytes: second.is_compressed === false ? cursor.rest() : this.unpack(cursor.rest(), size),
        encoding: second.encoding,
      };
    }
    verify(first !== undefined, "a page lacks its header");
    const cursor = new ByteCursor(this.unpack(body, header.uncompressed_page_size));
    return {
      repetitions: takeLevels(cursor, first.repetition_level_encoding, repetition, count),
      definitions: takeLevels(cursor, first.definition_level_encoding, definition, count),
      bytes: cursor.bytes === body ? cursor.rest() : movedToStart(cursor),
      encoding: first.encoding,
    };
  }

  private valuesOf(encoded: EncodedValues): Values {
    if (encoded.encoding !== "RLE_DICTIONARY" && encoded.encoding !== "PLAIN_DICTIONARY") {
      return decodeValues(this.leaf, encoded, this.maxRecordBytes);
    }
    const page = this.dictionaryPage;
    verify(page !== undefined, "its dictionary is missing");
    return lookUp(encoded, (this.dictionary ??= this.decodeDictionary(page)), page.count);
  }

  private decodeDictionary(page: StoredPage): Values {
    verifyChecksum(page);
    const { header, body, count } = page;
    const bytes = this.unpack(body, header.uncompressed_page_size);
    const values = decodeValues(
      this.leaf,
      { bytes, count, encoding: "PLAIN" },
      this.maxRecordBytes,
    );
    // A program may change the bytes that it is given, so each row gets its own.
    return this.leaf.type.kind === "bytes" ? values : remembering(values, count);
  }

  private unpack(bytes: Buffer, size: number): Buffer {
    const { codec: name } = this.place;
    if (name === "UNCOMPRESSED") return bytes;
    const codec = CODECS[name];
    if (!codec) {
      throw unsupported(`Parquet's codec ${name === "LZO" ? name : "of an unknown number"}`);
    }
    return unpack(codec, bytes, size, this.maxRecordBytes);
  }
}

/** Numbers must be aligned to be read in place. Moving them is cheaper than copying to new memory. */
function movedToStart({ bytes, at, remaining }: ByteCursor): Buffer {
  return bytes.copyWithin(0, at).subarray(0, remaining);
}

function readPage(cursor: ByteCursor): StoredPage {
  const { parquetHeader } = require("hyparquet/src/column.js") as typeof Column;
  const { bytes, at } = cursor;
  skipStructure(cursor);
  const view = new DataView(bytes.buffer, bytes.byteOffset + at, cursor.at - at);
  const header = parquetHeader({ view, offset: 0 });
  const details =
    header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header;
  const count = details?.num_values ?? 0;
  verify(Number.isInteger(count) && count >= 0, "a page has an impossible number of values");
  return { header, body: cursor.take(header.compressed_page_size), count };
}

function verifyChecksum({ header: { crc }, body }: StoredPage): void {
  if (crc === undefined) return;
  verify(loadZlib().crc32(body) === crc >>> 0, "a page does not match its checksum");
}

function decodeLevels(bytes: Buffer, max: number, count: number): Uint8Array | undefined {
  if (max === 0 || isOneRun(bytes, max, count)) return undefined;
  return decodeHybrid(bytes, bitWidthOf(max), new Uint8Array(count));
}

function takeLevels(
  cursor: ByteCursor,
  encoding: Encoding,
  max: number,
  count: number,
): Uint8Array | undefined {
  if (max === 0) return undefined;
  if (encoding !== "BIT_PACKED") return decodeLevels(cursor.takeSized(), max, count);
  return decodeOldPacking(cursor, bitWidthOf(max), new Uint8Array(count));
}

function countPresent(definitions: Uint8Array | undefined, max: number, count: number): number {
  if (definitions === undefined) return count;
  let present = 0;
  for (let index = 0; index < count; index++) {
    if (definitions[index] === max) present++;
    else verify(definitions[index] < max, "a level is higher than its schema allows");
  }
  return present;
}
