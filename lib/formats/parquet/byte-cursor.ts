import { isWithin, verify } from "../core/binary/damage.js";

const MAX_VARINT_BYTES = 10;

/** Reads bytes in order, and never past their end. */
export class ByteCursor {
  constructor(
    readonly bytes: Buffer,
    public at = 0,
  ) {}

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  /** Passes over some bytes, and gives where they start. */
  skip(length: number): number {
    const { at } = this;
    verify(isWithin(at, length, this.bytes.length), "it ends too early");
    this.at += length;
    return at;
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  rest(): Buffer {
    return this.take(this.remaining);
  }

  /** Bytes that have their length in the four before them. */
  takeSized(): Buffer {
    return this.take(this.bytes.readUInt32LE(this.skip(4)));
  }

  /** An unsigned number in groups of seven bits. It is rounded past 2^53. */
  varint(): number {
    let number = 0;
    for (let count = 0, weight = 1; count < MAX_VARINT_BYTES; count++, weight *= 0x80) {
      const byte = this.byte();
      number += (byte & 0x7f) * weight;
      if (byte < 0x80) return number;
    }
    throw new Error("a number is too long");
  }

  /** A signed 64-bit number whose sign is in its lowest bit. */
  zigzag(): bigint {
    const start = this.at;
    this.varint();
    let bits = 0n;
    for (let at = this.at - 1; at >= start; at--) {
      bits = (bits << 7n) | BigInt(this.bytes[at] & 0x7f);
    }
    return BigInt.asIntN(64, (bits >> 1n) ^ -(bits & 1n));
  }
}
