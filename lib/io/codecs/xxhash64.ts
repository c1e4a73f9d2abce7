// XXH64 with the seed 0, which is zstd's checksum.
const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;
const STRIPE_SIZE = 32;

export class XxHash64 {
  private readonly lanes = BigUint64Array.of(PRIME_1 + PRIME_2, PRIME_2, 0n, -PRIME_1);
  private rest = Buffer.alloc(0);
  private length = 0;

  update(data: Uint8Array): void {
    this.length += data.length;
    const bytes = Buffer.concat([this.rest, data]);
    const whole = bytes.length - (bytes.length % STRIPE_SIZE);
    const words = new DataView(bytes.buffer, bytes.byteOffset, whole);
    const { lanes } = this;
    for (let at = 0; at < whole; at += 8) {
      const lane = (at >> 3) & 3;
      lanes[lane] = round(lanes[lane], words.getBigUint64(at, true));
    }
    this.rest = bytes.subarray(whole);
  }

  digest(): bigint {
    const { rest } = this;
    let hash = wrap(
      (this.length < STRIPE_SIZE ? PRIME_5 : this.mergeLanes()) + BigInt(this.length),
    );
    let at = 0;
    for (; at + 8 <= rest.length; at += 8) {
      hash = wrap(rotate(hash ^ round(0n, rest.readBigUInt64LE(at)), 27n) * PRIME_1 + PRIME_4);
    }
    for (; at + 4 <= rest.length; at += 4) {
      const word = wrap(BigInt(rest.readUInt32LE(at)) * PRIME_1);
      hash = wrap(rotate(hash ^ word, 23n) * PRIME_2 + PRIME_3);
    }
    for (; at < rest.length; at++) {
      hash = wrap(rotate(hash ^ wrap(BigInt(rest[at]) * PRIME_5), 11n) * PRIME_1);
    }
    hash = wrap((hash ^ (hash >> 33n)) * PRIME_2);
    hash = wrap((hash ^ (hash >> 29n)) * PRIME_3);
    return hash ^ (hash >> 32n);
  }

  private mergeLanes(): bigint {
    const [a, b, c, d] = this.lanes;
    let hash = wrap(rotate(a, 1n) + rotate(b, 7n) + rotate(c, 12n) + rotate(d, 18n));
    for (const lane of this.lanes) hash = wrap((hash ^ round(0n, lane)) * PRIME_1 + PRIME_4);
    return hash;
  }
}

/** The shifts are spelt out, since V8 keeps to machine words only with constant ones. */
function round(lane: bigint, word: bigint): bigint {
  const sum = BigInt.asUintN(64, lane + BigInt.asUintN(64, word * PRIME_2));
  return BigInt.asUintN(64, (BigInt.asUintN(64, sum << 31n) | (sum >> 33n)) * PRIME_1);
}

function rotate(word: bigint, by: bigint): bigint {
  return wrap(word << by) | (word >> (64n - by));
}

function wrap(value: bigint): bigint {
  return BigInt.asUintN(64, value);
}
