// Writes a zip archive as it goes. Writers give their bytes synchronously, which no zip package can.
import { MillraceError } from "../../../errors/millrace-error.js";
import { loadZlib } from "../../../io/codecs/zlib.js";

const LOCAL_HEADER = 0x04034b50;
const DESCRIPTOR = 0x08074b50;
const CENTRAL_HEADER = 0x02014b50;
const DIRECTORY_END = 0x06054b50;

const VERSION = 20;
const DEFLATED = 8;
/** The sizes and the checksum come after the data. */
const HAS_DESCRIPTOR = 0x08;
/** 1980-01-01, the earliest date of zip, so that the same records give the same bytes. */
const FIXED_DATE = 0x21;
const LEVEL = 4;

/** Past this, an archive needs the extension Zip64. */
const MAX_SIZE = 2 ** 32 - (1 << 24);

interface Entry {
  readonly name: Buffer;
  readonly start: number;
  readonly flags: number;
  checksum: number;
  packedSize: number;
  size: number;
}

/** A little-endian number, and the bytes that it takes. */
type Word = readonly [number, 2 | 4];

export class ZipWriter {
  private readonly entries: Entry[] = [];
  private pieces: Buffer[] = [];
  private size = 0;

  /** Adds a part whose text is known. */
  addPart(name: string, text: string): void {
    const entry = this.newEntry(name, 0);
    const packed = this.pack(entry, text, true);
    this.add(localHeader(entry), packed);
  }

  /** Starts a part whose text comes by `append`. */
  startPart(name: string): void {
    this.add(localHeader(this.newEntry(name, HAS_DESCRIPTOR)));
  }

  append(text: string, isLast: boolean): void {
    const entry = this.entries[this.entries.length - 1];
    this.add(this.pack(entry, text, isLast));
    if (isLast) this.add(bytesOf([[DESCRIPTOR, 4], ...sizesOf(entry)]));
  }

  /** Throws if that much more text would not fit the part that is being written. */
  checkRoom(bytes: number): void {
    if ((this.entries.at(-1)?.size ?? 0) + bytes <= MAX_SIZE) return;
    throw new MillraceError("LIMIT_EXCEEDED", "the sheet is larger than 4 GB before it is packed", {
      hint: "Write Parquet or CSV, or several workbooks with the verb split.",
    });
  }

  finish(): void {
    const start = this.size;
    this.add(...this.entries.map(centralHeader));
    const count: Word = [this.entries.length, 2];
    const disks: Word = [0, 4];
    const comment: Word = [0, 2];
    const size: Word = [this.size - start, 4];
    this.add(bytesOf([[DIRECTORY_END, 4], disks, count, count, size, [start, 4], comment]));
  }

  /** The bytes that have been made since the last call. */
  take(): Buffer[] {
    const { pieces } = this;
    this.pieces = [];
    return pieces;
  }

  private newEntry(name: string, flags: number): Entry {
    const start = this.size;
    const entry = { name: Buffer.from(name), start, flags, checksum: 0, packedSize: 0, size: 0 };
    this.entries.push(entry);
    return entry;
  }

  /** Pieces that end with a flush can be joined into one deflate stream. */
  private pack(entry: Entry, text: string, isLast: boolean): Buffer {
    const { constants, crc32, deflateRawSync } = loadZlib();
    const bytes = Buffer.from(text);
    const finishFlush = isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
    const packed = deflateRawSync(bytes, { level: LEVEL, finishFlush });
    entry.checksum = crc32(bytes, entry.checksum);
    entry.size += bytes.length;
    entry.packedSize += packed.length;
    return packed;
  }

  private add(...pieces: Buffer[]): void {
    for (const piece of pieces) this.size += piece.length;
    this.pieces.push(...pieces);
  }
}

function localHeader(entry: Entry): Buffer {
  return Buffer.concat([bytesOf([[LOCAL_HEADER, 4], ...descriptionOf(entry)]), entry.name]);
}

function centralHeader(entry: Entry): Buffer {
  const commentDiskAndAttributes = Buffer.alloc(10);
  return Buffer.concat([
    bytesOf([[CENTRAL_HEADER, 4], [VERSION, 2], ...descriptionOf(entry)]),
    commentDiskAndAttributes,
    bytesOf([[entry.start, 4]]),
    entry.name,
  ]);
}

/** What both headers of an entry say. */
function descriptionOf(entry: Entry): Word[] {
  const time: Word = [0, 2];
  const extraFields: Word = [0, 2];
  return [
    [VERSION, 2],
    [entry.flags, 2],
    [DEFLATED, 2],
    time,
    [FIXED_DATE, 2],
    ...sizesOf(entry),
    [entry.name.length, 2],
    extraFields,
  ];
}

function sizesOf({ checksum, packedSize, size }: Entry): Word[] {
  return [checksum, packedSize, size].map((number) => [number, 4]);
}

function bytesOf(words: readonly Word[]): Buffer {
  const bytes = Buffer.alloc(words.reduce((total, [, size]) => total + size, 0));
  words.reduce((at, [number, size]) => bytes.writeUIntLE(number, at, size), 0);
  return bytes;
}
