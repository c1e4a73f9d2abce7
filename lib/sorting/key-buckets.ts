import type { Row } from "../records/row.js";
import type { Settings } from "../stream/settings.js";
import type { KeyListener } from "./merge.js";
import { RowStore } from "./row-store.js";
import { compareKeys } from "./run.js";
import { SERIAL_WORDS, serialOf } from "./sort-keys.js";

/** A row as it comes back from `KeyBuckets`. */
export interface BucketRow {
  readonly row: Row;
  readonly serial: number;
  /** Whether its key differs from that of the row before. */
  readonly isFirst: boolean;
}

/**
 * Brings together the rows that have the same texts in some fields, by sorting them. Unlike a hash
 * table, it needs no memory for each key. The caller numbers the rows, to restore their order later.
 */
export class KeyBuckets {
  private readonly store: RowStore;

  constructor(settings: Settings) {
    this.store = new RowStore(settings);
  }

  add(row: Row, positions: readonly number[], serial: number): void {
    const { key } = this.store;
    for (const position of positions) key.addField(row, position);
    key.addSerial(serial);
    this.store.add(row);
  }

  /** The rows of each key come in the order of their serial numbers. */
  *drain(): Generator<BucketRow> {
    const serials: number[] = [];
    const firsts: boolean[] = [];
    let last: Uint32Array = new Uint32Array(0);
    let [lastStart, lastEnd] = [0, -1];
    const onKey: KeyListener = (words, start, end) => {
      serials.push(serialOf(words, end));
      firsts.push(compareKeys(last, lastStart, lastEnd, words, start, end - SERIAL_WORDS) !== 0);
      last = words;
      lastStart = start;
      lastEnd = end - SERIAL_WORDS;
    };
    for (const rows of this.store.drainBatches(onKey)) {
      for (let at = 0; at < rows.length; at++) {
        yield { row: rows[at], serial: serials[at], isFirst: firsts[at] };
      }
      serials.length = firsts.length = 0;
    }
  }

  close(): void {
    this.store.close();
  }
}
