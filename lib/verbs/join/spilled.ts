import type { Row } from "../../records/row.js";
import { KeyBuckets } from "../../sorting/key-buckets.js";
import { ascendingNumbers, RowStore } from "../../sorting/row-store.js";
import type { Work } from "../../stream/step.js";
import type { VerbContext } from "../../stream/verb.js";
import { draining } from "../shared/holding.js";
import type { Matcher, Pairing } from "./pairing.js";

/**
 * For left rows that do not fit in memory. It sorts the rows of both inputs together by key, pairs
 * neighbours, and sorts the results back into the order that a table in memory would give.
 */
export class SpilledMatcher implements Matcher {
  private readonly buckets: KeyBuckets;
  /** By the serial number of the right row. */
  private readonly results: RowStore;
  /** By the serial number of the first left row with their key. */
  private readonly unpairedLeft: RowStore;
  /** The left rows are numbered first, so that they come first in each bucket. */
  private serial = 0;
  private leftCount = 0;

  constructor(
    private readonly pairing: Pairing,
    private readonly context: VerbContext,
  ) {
    this.buckets = new KeyBuckets(context.settings);
    this.results = new RowStore(context.settings, [ascendingNumbers]);
    this.unpairedLeft = new RowStore(context.settings, [ascendingNumbers]);
  }

  addLeft(row: Row, positions: readonly number[]): void {
    this.buckets.add(row, positions, this.serial++);
    this.leftCount++;
  }

  addRight(row: Row): void {
    const positions = this.pairing.right.keyPositions(row);
    if (positions) this.buckets.add(row, positions, this.serial++);
    else this.match(row, this.serial++, []);
  }

  *end(): Work<Row> {
    let partners: Row[] = [];
    let firstSerial = 0;
    let isPaired = false;
    for (const { row, serial, isFirst } of this.buckets.drain()) {
      if (isFirst) {
        if (!isPaired) this.leaveUnpaired(partners, firstSerial);
        partners = [];
        firstSerial = serial;
      }
      isPaired = serial >= this.leftCount;
      if (isPaired) this.match(row, serial, partners);
      else partners.push(row);
    }
    if (!isPaired) this.leaveUnpaired(partners, firstSerial);
    yield* draining(this.results, this.context);
    yield* draining(this.unpairedLeft, this.context);
  }

  close(): void {
    this.buckets.close();
    this.results.close();
    this.unpairedLeft.close();
  }

  private match(right: Row, serial: number, partners: readonly Row[]): void {
    const { pairing, results } = this;
    if (partners.length === 0 && pairing.rules.unpairedRight) {
      results.add(pairing.right.unpaired(right), [serial]);
    }
    if (!pairing.rules.paired) return;
    for (const left of partners) {
      results.add(pairing.pair(left.shape, left.allCells(), 0, right.fork()), [serial]);
    }
  }

  private leaveUnpaired(rows: readonly Row[], firstSerial: number): void {
    const { pairing } = this;
    if (!pairing.rules.unpairedLeft) return;
    for (const row of rows) this.unpairedLeft.add(pairing.left.unpaired(row.fork()), [firstSerial]);
  }
}
