// The metadata at the end of a file, which says where the columns of each row group are.
import type { ColumnChunk, CompressionCodec, FileMetaData } from "hyparquet";
import type * as Metadata from "hyparquet/src/metadata.js";
import type { RandomAccess } from "../../io/random-access.js";
import { require } from "../../packages.js";
import { isWithin, tooLarge, unsupported, verify } from "../core/binary/damage.js";
import { wrongFormat } from "../core/binary/wrong-format.js";
import { ByteCursor } from "./byte-cursor.js";
import { skipStructure } from "./thrift-check.js";

/** Where the pages of one leaf column of one row group are. */
export interface ChunkPlace {
  readonly start: number;
  readonly length: number;
  readonly codec: CompressionCodec;
  /** The number of values, counting nulls and empty lists. */
  readonly valueCount: number;
}

const MAGIC = "PAR1";
const ENCRYPTED_MAGIC = "PARE";

/** The length of the footer and the magic. */
const TAIL_SIZE = 8;

/** Most footers fit in this, which spares a second request to a server. */
const FIRST_READ = 1 << 16;

const ENCRYPTED = "Parquet that is encrypted";

export async function readFooter(file: RandomAccess, maxBytes: number): Promise<FileMetaData> {
  const tailStart = Math.max(file.size - FIRST_READ, 0);
  const tail = await file.read(tailStart, file.size - tailStart);
  const magic = tail.toString("latin1", tail.length - MAGIC.length);
  if (magic === ENCRYPTED_MAGIC) throw unsupported(ENCRYPTED);
  if (magic !== MAGIC || file.size < MAGIC.length + TAIL_SIZE) {
    const head = await file.read(0, Math.min(file.size, FIRST_READ));
    verify(!head.toString("latin1").startsWith(MAGIC), "it is cut off before its footer ends");
    throw wrongFormat(head, "a Parquet file");
  }
  const size = tail.readUInt32LE(tail.length - TAIL_SIZE) + TAIL_SIZE;
  verify(size <= file.size - MAGIC.length, `its footer claims ${size} of ${file.size} bytes`);
  if (size > Math.max(maxBytes, FIRST_READ)) throw tooLarge(`the footer has ${size} bytes`);
  const footer =
    size <= tail.length ? tail.subarray(-size) : await file.read(file.size - size, size);
  skipStructure(new ByteCursor(footer.subarray(0, -TAIL_SIZE)));
  return parseFooter(footer);
}

function parseFooter(footer: Buffer): FileMetaData {
  const { parquetMetadata } = require("hyparquet/src/metadata.js") as typeof Metadata;
  try {
    return parquetMetadata(footer, { geoparquet: false });
  } catch (cause) {
    throw new Error("its footer lacks what a footer must have", { cause });
  }
}

export function placeOfChunk(chunk: ColumnChunk | undefined, fileSize: number): ChunkPlace {
  if (chunk?.crypto_metadata) throw unsupported(ENCRYPTED);
  if (chunk?.file_path) throw unsupported("Parquet whose columns are in other files");
  const metadata = chunk?.meta_data;
  verify(metadata !== undefined, "a row group lacks a column");
  // Some writers give 0 as the offset of a dictionary that is not there.
  const offsets = [metadata.dictionary_page_offset, metadata.data_page_offset].map(Number);
  const start = Math.min(...offsets.filter((offset) => offset > 0));
  const length = Number(metadata.total_compressed_size);
  verify(isWithin(start, length, fileSize), "a column lies outside the file");
  return { start, length, codec: metadata.codec, valueCount: Number(metadata.num_values) };
}
