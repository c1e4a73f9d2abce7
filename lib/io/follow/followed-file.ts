import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { LF } from "../../values/characters.js";

const CHUNK_SIZE = 1 << 16;

/** A line is held back until it is whole, or until it is this long and a reader has to judge it. */
const LONGEST_HELD_LINE = 64 << 20;

/** How many bytes before a position are compared to see that the file has not been rewritten. */
const MARK_SIZE = 256;

const NO_BYTES = Buffer.alloc(0);

/** A file that is held open, so that it can be read to its end whatever becomes of its name. */
export class FollowedFile {
  readonly inode: string;
  /** When it last had something new, in milliseconds. */
  grewAt = Date.now();
  /** The bytes before `offset` as they were read, by which that place is recognized again. */
  offsetMark: Buffer = NO_BYTES;
  private readonly descriptor: number;
  private position = 0;
  /** The bytes before `position`. */
  private mark: Buffer = NO_BYTES;
  private held: Buffer[] = [];
  private heldSize = 0;
  private wasEmptied = false;

  constructor(path: string) {
    // Opening a named pipe would otherwise block the whole process until it has a writer.
    this.descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = fstatSync(this.descriptor, { bigint: true });
    if (!stats.isFile()) {
      this.close();
      throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a plain file");
    }
    this.inode = String(stats.ino);
  }

  get size(): number {
    return fstatSync(this.descriptor).size;
  }

  /** Where the first line starts that has not been given out. */
  get offset(): number {
    return this.position - this.heldSize;
  }

  seek(offset: number): void {
    this.position = offset;
    this.mark = this.readAt(Math.max(offset - MARK_SIZE, 0), Math.min(offset, MARK_SIZE));
    this.offsetMark = this.mark;
  }

  /** Goes to the end, or to the start of a last line that is still being written. */
  seekLastLineEnd(): void {
    for (let end = this.size; end > 0; end -= CHUNK_SIZE) {
      const start = Math.max(end - CHUNK_SIZE, 0);
      const lineEnd = this.readAt(start, end - start).lastIndexOf(LF);
      if (lineEnd < 0) continue;
      this.seek(start + lineEnd + 1);
      return;
    }
  }

  /** The next whole lines before `limit`. They may be no bytes; nothing at all means nothing new. */
  readLines(limit = Infinity): Buffer | undefined {
    const { mark } = this;
    const bytes = this.readAt(this.position - mark.length, mark.length + CHUNK_SIZE);
    // The size alone would miss a file that was emptied and has already grown back.
    const wasTruncated = !bytes.subarray(0, mark.length).equals(mark);
    if (wasTruncated) {
      this.seek(0);
      this.wasEmptied = true;
      return this.takeUnfinishedLine();
    }

    if (this.position >= limit) return undefined;
    if (this.position === 0 && this.wasEmptied && bytes[0] === 0) {
      this.seekPastHole();
      return NO_BYTES;
    }

    const fresh = bytes.subarray(mark.length);
    if (fresh.length === 0) return undefined;
    this.position += fresh.length;
    this.mark = markAtEndOf(bytes);
    this.grewAt = Date.now();
    const whole = this.heldSize > LONGEST_HELD_LINE ? fresh.length : fresh.lastIndexOf(LF) + 1;
    const lines = whole > 0 ? this.takeHeld(fresh.subarray(0, whole)) : NO_BYTES;
    if (whole > 0) this.offsetMark = markAtEndOf(bytes.subarray(0, mark.length + whole));
    if (whole < fresh.length) this.held.push(Buffer.from(fresh.subarray(whole)));
    this.heldSize += fresh.length - whole;
    return lines;
  }

  /** A last line that will get no line end of its own, so that it cannot run into another. */
  takeUnfinishedLine(): Buffer {
    this.offsetMark = this.mark;
    return this.heldSize > 0 ? this.takeHeld(Buffer.of(LF)) : NO_BYTES;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** A writer that does not append goes on at its old place, with NULs before it. */
  private seekPastHole(): void {
    for (let start = 0; ; start += CHUNK_SIZE) {
      const bytes = this.readAt(start, CHUNK_SIZE);
      const first = bytes.findIndex((byte) => byte !== 0);
      if (first < 0 && bytes.length === CHUNK_SIZE) continue;
      this.seek(start + (first < 0 ? bytes.length : first));
      return;
    }
  }

  private takeHeld(ending: Buffer): Buffer {
    const bytes = Buffer.concat([...this.held, ending]);
    this.held = [];
    this.heldSize = 0;
    return bytes;
  }

  private readAt(position: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, readSync(this.descriptor, buffer, 0, length, position));
  }
}

function markAtEndOf(bytes: Buffer): Buffer {
  return Buffer.from(bytes.subarray(-MARK_SIZE));
}
