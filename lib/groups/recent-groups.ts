// The fast path of grouping. Most keys are a few short texts that come again and again.
import type { Row } from "../records/row.js";
import { TextChunk } from "../records/text-chunk.js";

/** A text is known by three ints of its bytes, and one for its length. */
const LONGEST_TEXT = 12;
const INTS_PER_TEXT = 4;
const SLOT_BITS = 9;
const NO_SLOT = -1;

/** Finds a group by the bytes of its fields in the input, without cutting them out. */
export class RecentGroups<Group> {
  private readonly key: Int32Array;
  private readonly keys: Int32Array;
  private readonly groups = new Array<Group | undefined>(1 << SLOT_BITS).fill(undefined);
  private slot = NO_SLOT;

  constructor(fieldCount: number) {
    this.key = new Int32Array(INTS_PER_TEXT * fieldCount);
    this.keys = new Int32Array(this.key.length << SLOT_BITS);
  }

  find(row: Row, positions: readonly number[]): Group | undefined {
    const { key, keys } = this;
    const slot = (this.slot = this.readKey(row, positions));
    if (slot === NO_SLOT) return undefined;
    let difference = 0;
    for (let at = 0; at < key.length; at++) difference |= key[at] ^ keys[slot * key.length + at];
    return difference === 0 ? this.groups[slot] : undefined;
  }

  /** Takes the group of the row that `find` was last asked about. */
  remember(group: Group): void {
    const { key, keys, slot } = this;
    if (slot === NO_SLOT) return;
    for (let at = 0; at < key.length; at++) keys[slot * key.length + at] = key[at];
    this.groups[slot] = group;
  }

  /** Fills in `key`, and gives its slot. */
  private readKey(row: Row, positions: readonly number[]): number {
    const { key } = this;
    const { source } = row;
    if (!TextChunk.isPlain(source)) return NO_SLOT;
    const bytes = source.utf8();
    if (bytes === undefined) return NO_SLOT;
    let hash = 0;
    for (let index = 0, at = 0; index < positions.length; index++) {
      const field = row.sourceFieldAt(positions[index]);
      const start = field < 0 ? -1 : source.startOf(field);
      if (start < 0) return NO_SLOT;
      const length = source.endOf(field) - start;
      if (length > LONGEST_TEXT) return NO_SLOT;
      key[at++] = length;
      for (let offset = 0; offset < LONGEST_TEXT; offset += 4) {
        const int = bytes.getInt32(start + offset, true) & MASKS[LONGEST_TEXT + length - offset];
        key[at++] = int;
        hash = Math.imul(hash ^ int, 0x9e3779b1);
      }
    }
    return hash >>> (32 - SLOT_BITS);
  }
}

/** At `LONGEST_TEXT + n`, the bits of an int that its first n bytes take up. */
const MASKS = Int32Array.from({ length: 2 * LONGEST_TEXT + 1 }, (_, index) => {
  const bytes = Math.max(index - LONGEST_TEXT, 0);
  return bytes >= 4 ? -1 : (1 << (8 * bytes)) - 1;
});
