/** A character below this takes one byte; any other takes this and two more. */
const WIDE = 0xfe;
const END_OF_TEXT = 0xff;

const FNV_PRIME = 0x01000193;

/**
 * Numbers the distinct keys that it is given, from 0, in first-seen order. A key is a list of texts.
 * Where nearly every row has a key of its own, joining them into strings for a `Map` would be much
 * of the work, so here they lie end to end as bytes, which the garbage collector need not visit.
 */
export class KeyNumbers {
  size = 0;
  private bytes = new Uint8Array(64);
  private end = 0;
  /** Where each key starts in the bytes. The last is the one being put together. */
  private readonly starts = [0];
  /** An open hash table with two numbers an entry: a key's hash, and its number plus one. */
  private table = new Int32Array(16);
  /** It makes input with many equal hashes hard to craft, and has no effect on the numbers. */
  private readonly seed = Math.floor(Math.random() * 2 ** 30);

  /** Adds a text to the key that is being put together. */
  append(text: string): void {
    this.reserve(3 * text.length + 1);
    const { bytes } = this;
    let { end } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= WIDE) {
        bytes[end++] = WIDE;
        bytes[end++] = code >> 8;
      }
      bytes[end++] = code & 0xff;
    }
    bytes[end++] = END_OF_TEXT;
    this.end = end;
  }

  /** Gives the number of the key, and starts on the next. */
  finish(): number {
    const { table } = this;
    const start = this.starts[this.size];
    const hash = this.hashFrom(start);
    let at = firstEntry(table, hash);
    for (; table[at + 1] !== 0; at = nextEntry(table, at)) {
      const known = table[at + 1] - 1;
      if (table[at] === hash && this.matches(known, start)) {
        this.end = start;
        return known;
      }
    }
    this.starts.push(this.end);
    table[at] = hash;
    table[at + 1] = ++this.size;
    if (4 * this.size > table.length) this.table = doubled(table);
    return this.size - 1;
  }

  private hashFrom(start: number): number {
    const { bytes, end } = this;
    let hash = this.seed;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], FNV_PRIME);
    // The low bits choose the entry, and by themselves they mix poorly.
    return hash ^ (hash >>> 15);
  }

  private matches(known: number, start: number): boolean {
    const { bytes, starts, end } = this;
    if (starts[known + 1] - starts[known] !== end - start) return false;
    for (let at = start, other = starts[known]; at < end; at++, other++) {
      if (bytes[at] !== bytes[other]) return false;
    }
    return true;
  }

  private reserve(length: number): void {
    if (this.end + length <= this.bytes.length) return;
    const larger = new Uint8Array(2 * this.end + length);
    larger.set(this.bytes.subarray(0, this.end));
    this.bytes = larger;
  }
}

function firstEntry(table: Int32Array, hash: number): number {
  return (hash << 1) & (table.length - 1);
}

function nextEntry(table: Int32Array, at: number): number {
  return (at + 2) & (table.length - 1);
}

function doubled(table: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * table.length);
  for (let from = 0; from < table.length; from += 2) {
    if (table[from + 1] === 0) continue;
    let to = firstEntry(larger, table[from]);
    while (larger[to + 1] !== 0) to = nextEntry(larger, to);
    larger[to] = table[from];
    larger[to + 1] = table[from + 1];
  }
  return larger;
}
