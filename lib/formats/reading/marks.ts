/** The characters that are looked at in one go, one for each bit of an int. */
const BLOCK = 32;

/** The room that a long record needed is given back. */
const MAX_SPARE = 1 << 18;

/**
 * Finds all the places of a few characters in a text. It looks up two bytes at a time and takes no
 * branch on what it sees, which is over twice as fast as comparing each character.
 */
export class Marks {
  /** For any two bytes, two bits that say which of them are marks. */
  private readonly pairs = new Uint8Array(1 << 16);
  private bytes = Buffer.alloc(0);
  private places = new Int32Array(0);

  constructor(codes: readonly number[]) {
    for (const code of codes) {
      const byte = code & 0xff;
      for (let other = 0; other < 256; other++) {
        this.pairs[(byte << 8) | other] |= 0b10;
        this.pairs[(other << 8) | byte] |= 0b01;
      }
    }
  }

  /**
   * The places in order, and then the length of the text. Characters that only share their low byte
   * with a mark are among them. The array is valid until the next call.
   */
  find(text: string): Int32Array {
    const room = text.length + BLOCK;
    if (this.bytes.length < room || this.bytes.length > room + MAX_SPARE) {
      this.bytes = Buffer.alloc(room + Math.min(room, MAX_SPARE / 2));
      this.places = new Int32Array(this.bytes.length);
    }
    const { bytes, places } = this;
    bytes.write(text, "latin1");
    let count = collect(new DataView(bytes.buffer), text.length, this.pairs, places);
    // The last block reaches past the text.
    while (count > 0 && places[count - 1] >= text.length) count--;
    places[count] = text.length;
    return places;
  }
}

function collect(bytes: DataView, length: number, pairs: Uint8Array, places: Int32Array): number {
  let count = 0;
  for (let start = 0; start < length; start += BLOCK) {
    let bits = 0;
    for (let offset = 0; offset < BLOCK; offset += 4) {
      const word = bytes.getInt32(start + offset);
      bits = (bits << 4) | (pairs[word >>> 16] << 2) | pairs[word & 0xffff];
    }
    while (bits !== 0) {
      const offset = Math.clz32(bits);
      places[count++] = start + offset;
      bits ^= 0x80000000 >>> offset;
    }
  }
  return count;
}
