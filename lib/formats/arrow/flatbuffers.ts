// Reads FlatBuffers, in which Arrow keeps its metadata. Every offset and length is checked, which
// the Arrow packages do not do: they make room for as many items as a damaged vector claims.
import { isWithin, verify } from "../core/binary/damage.js";

/** A table's fields are found by their slot, which is their place in its definition. */
export class FlatTable {
  private readonly slotsAt: number;

  private constructor(
    private readonly bytes: Buffer,
    readonly position: number,
  ) {
    this.slotsAt = position - bytes.readInt32LE(position);
  }

  static root(bytes: Buffer): FlatTable {
    return new FlatTable(bytes, bytes.readUInt32LE(0));
  }

  /** A signed integer of 1, 2, 4 or 8 bytes. It is rounded past 2^53. */
  integer(slot: number, size: number, fallback = 0): number {
    const at = this.placeOf(slot);
    if (at === undefined) return fallback;
    return size === 8 ? Number(this.bytes.readBigInt64LE(at)) : this.bytes.readIntLE(at, size);
  }

  table(slot: number): FlatTable | undefined {
    const at = this.placeOf(slot);
    return at === undefined ? undefined : this.tableAt(at);
  }

  text(slot: number): string {
    return this.vector(slot, 1).toString();
  }

  tables(slot: number): FlatTable[] {
    const offsets = this.vector(slot, 4);
    const start = offsets.byteOffset - this.bytes.byteOffset;
    return Array.from({ length: offsets.length / 4 }, (_, index) =>
      this.tableAt(start + 4 * index),
    );
  }

  /** The bytes of a vector whose items have a fixed size. */
  vector(slot: number, itemSize: number): Buffer {
    const { bytes } = this;
    const at = this.placeOf(slot);
    if (at === undefined) return bytes.subarray(0, 0);
    const start = at + bytes.readUInt32LE(at) + 4;
    const size = bytes.readUInt32LE(start - 4) * itemSize;
    verify(isWithin(start, size, bytes.length), "its metadata claims more items than it has");
    return bytes.subarray(start, start + size);
  }

  private tableAt(at: number): FlatTable {
    return new FlatTable(this.bytes, at + this.bytes.readUInt32LE(at));
  }

  private placeOf(slot: number): number | undefined {
    const { bytes, slotsAt } = this;
    const entry = 4 + 2 * slot;
    const offset = entry < bytes.readUInt16LE(slotsAt) ? bytes.readUInt16LE(slotsAt + entry) : 0;
    return offset === 0 ? undefined : this.position + offset;
  }
}
