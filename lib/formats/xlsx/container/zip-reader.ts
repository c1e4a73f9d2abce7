// The zip archive that holds the parts of a workbook. yauzl reads its directory.
import { pipeline, Readable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import type * as Yauzl from "yauzl";
import { messageOf, MillraceError } from "../../../errors/millrace-error.js";
import { loadZlib } from "../../../io/codecs/zlib.js";
import type { RandomAccess } from "../../../io/random-access.js";
import { require } from "../../../packages.js";
import { checkUnpackedSize, isWithin, unsupported, verify } from "../../core/binary/damage.js";

const STORED = 0;
const DEFLATED = 8;
const READ_SIZE = 1 << 16;

/** A workbook has a few parts for each sheet and picture. */
const MAX_ENTRIES = 100_000;

export class ZipReader {
  private constructor(
    private readonly file: RandomAccess,
    private readonly zip: Yauzl.ZipFile,
    private readonly entries: ReadonlyMap<string, Yauzl.Entry>,
    private readonly maxRecordBytes: number,
  ) {}

  static async open(file: RandomAccess, maxRecordBytes: number): Promise<ZipReader> {
    const zip = await openDirectory(file);
    verify(zip.entryCount <= MAX_ENTRIES, `its zip directory claims ${zip.entryCount} entries`);
    const entries = new Map<string, Yauzl.Entry>();
    for await (const entry of zip.eachEntry()) {
      entries.set(keyOf(entry.fileNameRaw.toString()), entry);
    }
    return new ZipReader(file, zip, entries, maxRecordBytes);
  }

  has(name: string): boolean {
    return this.entries.has(keyOf(name));
  }

  /** The text of a part, in pieces. Its size and its checksum are checked. */
  async *text(name: string): AsyncGenerator<string, undefined> {
    const entry = this.entries.get(keyOf(name));
    verify(entry !== undefined, "the part is missing");
    const { crc32 } = loadZlib();
    let decode: ((bytes: Buffer) => string) | undefined;
    let size = 0;
    let checksum = 0;
    for await (const bytes of await this.unpack(entry)) {
      size += bytes.length;
      verify(size <= entry.uncompressedSize, "it unpacks to more than it claims");
      checksum = crc32(bytes, checksum);
      yield (decode ??= decoderFor(bytes))(bytes);
    }
    const isIntact = size === entry.uncompressedSize && checksum === entry.crc32;
    verify(isIntact, "its checksum is wrong");
  }

  private async unpack(entry: Yauzl.Entry): Promise<AsyncIterable<Buffer>> {
    const { compressionMethod: method, compressedSize, uncompressedSize } = entry;
    if (entry.isEncrypted()) throw unsupported("a zip archive that has a password");
    if (method !== STORED && method !== DEFLATED) throw unsupported(`zip's compression ${method}`);
    const header = await this.zip.readLocalFileHeaderPromise(entry, { minimal: true });
    verify(
      isWithin(header.fileDataStart, compressedSize, this.file.size),
      "it lies outside the file",
    );
    checkUnpackedSize(uncompressedSize, compressedSize, this.maxRecordBytes);
    const packed = chunksOf(this.file, header.fileDataStart, compressedSize);
    if (method === STORED) return packed;
    const inflater = loadZlib().createInflateRaw({ chunkSize: READ_SIZE });
    // A failure of either stream comes out of the last.
    return pipeline(Readable.from(packed, { highWaterMark: 1 }), inflater, () => undefined);
  }
}

async function openDirectory(file: RandomAccess): Promise<Yauzl.ZipFile> {
  const { fromRandomAccessReaderPromise, RandomAccessReader } = require("yauzl") as typeof Yauzl;
  const reader = new (class extends RandomAccessReader {
    override _readStreamForRange(start: number, end: number): Readable {
      return Readable.from(chunksOf(file, start, end - start), { objectMode: false });
    }
  })();
  try {
    const options = { autoClose: false, decodeStrings: false, lazyEntries: true };
    return await fromRandomAccessReaderPromise(reader, file.size, options);
  } catch (cause) {
    if (cause instanceof MillraceError) throw cause;
    const isCutOff = messageOf(cause).startsWith("End of central directory record signature not");
    throw new Error(isCutOff ? "it is cut off before its zip directory" : messageOf(cause), {
      cause,
    });
  }
}

async function* chunksOf(file: RandomAccess, start: number, size: number): AsyncGenerator<Buffer> {
  verify(isWithin(start, size, file.size), "its zip directory points outside the file");
  for (let done = 0; done < size; done += READ_SIZE) {
    yield await file.read(start + done, Math.min(READ_SIZE, size - done));
  }
}

/** The names of parts ignore case, and some programs write them with backslashes. */
function keyOf(name: string): string {
  return name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();
}

/** A part is UTF-8, unless it starts with the byte-order mark of UTF-16. */
function decoderFor([first]: Buffer): (bytes: Buffer) => string {
  if (first === 0xff || first === 0xfe) {
    const utf16 = new TextDecoder(first === 0xff ? "utf-16le" : "utf-16be");
    return (bytes) => utf16.decode(bytes, { stream: true });
  }
  const utf8 = new StringDecoder("utf8");
  return (bytes) => utf8.write(bytes);
}
