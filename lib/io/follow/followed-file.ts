import type * as Crypto from "node:crypto";
import { type BigIntStats, statSync } from "node:fs";
import { dirname } from "node:path";
import { require } from "../../packages.js";
import type { Position } from "../../stream/barriers/barrier.js";
import { LF } from "../../values/characters.js";
import type { SavedFile } from "./checkpoint-file.js";
import type { ChunkOrigin } from "./chunk-origin.js";
import { countLines } from "../../kernel/count-lines.js";
import { modifiedOf, type OpenFile, PackedFile, PlainFile } from "./open-file.js";

/** A line is held back until it is whole, or until it is this long and a reader has to judge it. */
const LONGEST_HELD_LINE = 64 << 20;

/** A file is known by hashes of this many bytes at its start, and before the offset reached in it. */
export const HEAD_SIZE = 1024;
const MARK_SIZE = 256;

const SEARCH_SIZE = 1 << 16;
const NO_BYTES = Buffer.alloc(0);

export type Comparison = "shorter" | "equal" | "longer" | "different";

/** What the next chunk should be like. */
export interface Demand {
  readonly size: number;
  /** Memory that is free to be read into. */
  readonly memory: Buffer | undefined;
}

export interface Lines extends Pick<ChunkOrigin, "start" | "end" | "positionAt"> {
  readonly bytes: Buffer;
}

/** One of the files that have had a followed name, and how far it has been read. */
export class FollowedFile {
  inode: string;
  /** It is not saved, since device numbers change when a machine restarts. */
  device: bigint | undefined;
  created: number | undefined;
  position: Position;
  head: SavedFile["head"];
  /** When it was last changed, as of the last look. */
  modified: number;
  /** Its size at the last look, up to which it is read. That of a compressed file is not known. */
  size: number;
  /** Whether it may have lines that have not been given out. */
  hasNews = true;
  /** Whether no more is expected, so that a last line without a line end counts as whole. */
  isComplete = false;
  /** It has been read, and is remembered only so that it is not taken for a new file. */
  isRetired: boolean;
  /** When it last had something new, by our own clock. */
  activeAt = performance.now();
  /** Holding it open lets it be read to its end, whatever becomes of its name. */
  handle: OpenFile | undefined;

  /** `path` is where it was last seen. */
  constructor(
    public path: string,
    { inode, offset, line, digest, head, modified, created, isRetired = false }: SavedFile,
  ) {
    this.inode = inode;
    this.position = { offset, line, digest };
    this.head = head;
    this.modified = modified;
    this.created = created;
    this.size = offset;
    this.isRetired = isRetired;
  }

  /** A file of which nothing has been read. `firstBytes` are up to `HEAD_SIZE` of its text. */
  static unread(path: string, stats: BigIntStats, firstBytes: Buffer): FollowedFile {
    const file = new FollowedFile(path, {
      inode: String(stats.ino),
      offset: 0,
      line: 1,
      digest: digestOf(NO_BYTES),
      head: headOf(firstBytes),
      modified: modifiedOf(stats),
    });
    file.moveTo(path, stats);
    return file;
  }

  get saved(): SavedFile {
    const { inode, position, head, modified, created, isRetired } = this;
    return { inode, ...position, head, modified, created, ...(isRetired && { isRetired }) };
  }

  /** A file that was empty when it was last seen has no contents to be known by. */
  get hasFingerprint(): boolean {
    return this.head.size > 0 || this.position.offset > 0;
  }

  /** For a compressed file, these are compressed bytes. */
  get bytesBehind(): number {
    const { handle } = this;
    if (this.isRetired) return 0;
    if (!(handle instanceof PackedFile)) return Math.max(this.size - this.position.offset, 0);
    return this.hasNews ? this.size - handle.packedOffset : 0;
  }

  hasInode(stats: BigIntStats): boolean {
    if (String(stats.ino) !== this.inode || (this.device ?? stats.dev) !== stats.dev) return false;
    if (this.created === undefined || this.created === Number(stats.birthtimeMs)) return true;
    // A file that has just been made cannot show whether there are birth times, but its folder can.
    const folder = (): BigIntStats | undefined =>
      statSync(dirname(this.path), { bigint: true, throwIfNoEntry: false });
    return !hasBirthTime(stats) && !hasBirthTime(folder());
  }

  hasTimeOf(stats: BigIntStats): boolean {
    return modifiedOf(stats) === this.modified;
  }

  /** Notes where it is to be found from now on. */
  moveTo(path: string, stats: BigIntStats): void {
    this.path = path;
    this.inode = String(stats.ino);
    this.device = stats.dev;
    this.created = Number(stats.birthtimeMs);
    this.update(stats);
    // It has not been watched there, so only its own time tells how long it has been quiet.
    this.activeAt = performance.now() - Math.max(Date.now() - this.modified, 0);
  }

  /** Notes its size and time, and says whether they have changed. */
  update(stats: BigIntStats): boolean {
    const [size, modified] = [Number(stats.size), modifiedOf(stats)];
    if (size === this.size && modified === this.modified) return false;
    this.size = size;
    this.modified = modified;
    this.activeAt = performance.now();
    return (this.hasNews = true);
  }

  startsLike(firstBytes: Buffer): boolean {
    const { size, digest } = this.head;
    return size === 0 || digestOf(firstBytes.subarray(0, size)) === digest;
  }

  /** Whether a file holds what was read of this one. The size would miss one that has grown back. */
  isIn(file: PlainFile): boolean {
    const { offset } = this.position;
    const mark = file.read(markStart(offset), offset - markStart(offset));
    return this.startsLike(file.read(0, this.head.size)) && this.endsLike(mark);
  }

  /** How a file that starts like this one, and may be compressed, compares with what was read. */
  async compareWith(file: Pick<OpenFile, "read">): Promise<Comparison> {
    const { offset } = this.position;
    const length = offset - markStart(offset);
    const bytes = await file.read(markStart(offset), length + 1);
    if (bytes.length < length) return "shorter";
    if (!this.endsLike(bytes.subarray(0, length))) return "different";
    return bytes.length > length ? "longer" : "equal";
  }

  /** Checks that its open file has not been rewritten, and takes a longer fingerprint if it can. */
  verify(file: PlainFile): boolean {
    const firstBytes = this.head.size < HEAD_SIZE ? file.read(0, HEAD_SIZE) : NO_BYTES;
    if (!this.isIn(file)) return false;
    this.noteStart(firstBytes);
    return true;
  }

  /** Takes a longer fingerprint, if these are more of its first bytes than were known. */
  noteStart(firstBytes: Buffer): void {
    if (firstBytes.length > this.head.size) this.head = headOf(firstBytes);
  }

  /** Goes to the end, or to the start of a last line that is still being written. */
  skipToLastLineEnd(file: PlainFile): void {
    for (let end = this.size; end > 0; end -= SEARCH_SIZE) {
      const start = Math.max(end - SEARCH_SIZE, 0);
      const lineEnd = file.read(start, end - start).lastIndexOf(LF);
      if (lineEnd < 0) continue;
      this.seek(file, start + lineEnd + 1);
      return;
    }
  }

  /** The next whole lines, of about the wanted size, or nothing if there are none for now. */
  async readLines(
    file: OpenFile,
    { size, memory }: Demand,
  ): Promise<Lines | "rewritten" | undefined> {
    const isPlain = file instanceof PlainFile;
    if (isPlain && !this.verify(file)) return "rewritten";
    if (isPlain && this.position.offset === 0) this.skipHole(file);

    const { offset } = this.position;
    const from = markStart(offset);
    const available = isPlain ? Math.max(this.size - offset, 0) : Infinity;
    for (let length = size; ; length *= 4) {
      const bytes = await file.read(from, offset - from + Math.min(length, available), memory);
      // The file may have been emptied since it was verified.
      if (!this.endsLike(bytes.subarray(0, offset - from))) return "rewritten";
      const fresh = bytes.subarray(offset - from);
      const isAll = fresh.length < length || fresh.length === available;
      const isEnd = isAll && (this.isComplete || !isPlain);
      const takesRest = isEnd || length > LONGEST_HELD_LINE;
      const whole = takesRest ? fresh.length : fresh.lastIndexOf(LF) + 1;
      if (isAll) this.hasNews = false;
      if (whole > 0) return this.take(bytes.subarray(0, offset - from + whole), isEnd);
      if (isAll) return undefined;
    }
  }

  close(): void {
    this.handle?.close();
    this.handle = undefined;
  }

  /** `bytes` start with those that the digest of the current position was made of. */
  private take(bytes: Buffer, isEnd: boolean): Lines {
    const start = this.position;
    const before = start.offset - markStart(start.offset);
    const lines = bytes.subarray(before);
    const endLine = start.line + countLines(lines);
    const positionAt = (index: number): Position => ({
      offset: start.offset + index,
      line: endLine - countLines(lines.subarray(index)),
      digest: digestOf(bytes.subarray(markStart(before + index), before + index)),
    });
    const end = (this.position = positionAt(lines.length));
    // A last line without a line end must not run into the first line of the next file.
    const ended = isEnd && lines.at(-1) !== LF ? Buffer.concat([lines, Buffer.of(LF)]) : lines;
    return { bytes: ended, start, end, positionAt };
  }

  private endsLike(mark: Buffer): boolean {
    return digestOf(mark) === this.position.digest;
  }

  private seek(file: PlainFile, offset: number): void {
    const mark = file.read(markStart(offset), offset - markStart(offset));
    this.position = { offset, line: 1, digest: digestOf(mark) };
  }

  /** After truncation, a writer that does not append goes on at its old place, with NULs before it. */
  private skipHole(file: PlainFile): void {
    if (!file.read(0, 2).equals(Buffer.alloc(2))) return;
    for (let start = 0; ; start += SEARCH_SIZE) {
      const bytes = file.read(start, SEARCH_SIZE);
      const first = bytes.findIndex((byte) => byte !== 0);
      if (first < 0 && bytes.length === SEARCH_SIZE) continue;
      this.seek(file, start + (first < 0 ? bytes.length : first));
      return;
    }
  }
}

/** Whether a file is a copy of the start of another, as logrotate makes before it truncates. */
export function isCopyOf(copy: PlainFile, original: PlainFile): boolean {
  const size = Number(copy.stat().size);
  const length = Math.min(size, HEAD_SIZE);
  return [0, size - length].every((at) => copy.read(at, length).equals(original.read(at, length)));
}

/** Where the system has no time of birth, Node gives the time of the last change in its place. */
function hasBirthTime(stats: BigIntStats | undefined): boolean {
  return stats !== undefined && stats.birthtimeNs !== stats.ctimeNs;
}

function markStart(offset: number): number {
  return Math.max(offset - MARK_SIZE, 0);
}

function headOf(bytes: Buffer): SavedFile["head"] {
  return { size: bytes.length, digest: digestOf(bytes) };
}

function digestOf(bytes: Buffer): string {
  const { createHash } = require("node:crypto") as typeof Crypto;
  return createHash("sha256").update(bytes).digest("hex");
}
