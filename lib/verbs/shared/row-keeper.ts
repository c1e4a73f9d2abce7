import type { Row } from "../../records/row.js";

/** The copies of this many rows take about the memory of one chunk of input. */
const ROWS_PER_CHUNK = 256;

/** Holds one row at a time. The keeper may swap it for a copy, so ask for it only when it is due. */
export interface Seat {
  row: Row;
  pinsChunk: boolean;
}

/** For verbs that keep some rows for long, each of which pins the chunk that it was read from. */
export class RowKeeper {
  private pinning: Seat[] = [];
  private pinnedChunks = 0;

  /** Puts a row in the seat of one that is no longer kept, or else in a new seat. */
  keep(row: Row, seat: Seat = { row, pinsChunk: false }): Seat {
    seat.row = row;
    if (!seat.pinsChunk) this.pinning.push(seat);
    seat.pinsChunk = true;
    return seat;
  }

  /** Called after each batch. Lets go of the chunks once copies of the rows take less memory. */
  releaseChunks(): void {
    if (++this.pinnedChunks * ROWS_PER_CHUNK < this.pinning.length) return;
    for (const seat of this.pinning) {
      seat.row = seat.row.detach();
      seat.pinsChunk = false;
    }
    this.pinning = [];
    this.pinnedChunks = 0;
  }
}
