import type { Row } from "../../records/row.js";

/** The copies of this many rows take about the memory of one chunk of input. */
const ROWS_PER_CHUNK = 256;

/** Holds one row. The keeper may replace it with a copy, so read `row` only when it is needed. */
export interface RowSlot {
  row: Row;
  pinsChunk: boolean;
}

/**
 * For verbs that keep a few rows for long. A row keeps its whole chunk of input in memory, so this
 * replaces the rows with copies when that saves memory.
 */
export class RowKeeper {
  private pinning: RowSlot[] = [];
  private pinnedChunks = 0;

  /** Puts a row in the slot of one that is no longer kept, or else in a new slot. */
  keep(row: Row, slot: RowSlot = { row, pinsChunk: false }): RowSlot {
    slot.row = row;
    if (!slot.pinsChunk) this.pinning.push(slot);
    slot.pinsChunk = true;
    return slot;
  }

  /** Called after each batch. Lets go of the chunks once copies of the rows take less memory. */
  releaseChunks(): void {
    if (++this.pinnedChunks * ROWS_PER_CHUNK < this.pinning.length) return;
    for (const slot of this.pinning) {
      slot.row = slot.row.detach();
      slot.pinsChunk = false;
    }
    this.pinning = [];
    this.pinnedChunks = 0;
  }
}
