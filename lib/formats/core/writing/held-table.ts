import type { Shape } from "../../../records/shape.js";
import { displayWidth } from "./display-width.js";

/** A block takes whole rows until it has this many cells. */
const BLOCK_CELLS = 4096;

// Beside its length, the entry of a cell has these bits.
const IS_NUMBER = 1;
const HAS_OTHER_WIDTH = 2;
const FLAG_BITS = 2;

/** Cells in one string with an entry for each, at a fraction of the memory that rows would take. */
interface Block {
  readonly text: string;
  readonly entries: ArrayLike<number>;
}

/** Gives the text of a cell, with its padding and what follows it. */
export type DrawCell = (text: string, width: number, column: number, isNumber: boolean) => string;

/** The cells of a table that cannot be written before the width of each column is known. */
export class HeldTable {
  /** The width of the widest cell or name in each column. */
  readonly widths: number[];
  /** Whether all cells of a column are numbers. */
  readonly areNumbers: boolean[];
  private readonly blocks: Block[] = [];
  private texts: string[] = [];
  private entries: number[] = [];

  constructor(
    readonly shape: Shape,
    readonly names: readonly string[],
  ) {
    this.widths = names.map(displayWidth);
    this.areNumbers = names.map(() => true);
  }

  add(text: string, column: number, isNumber: boolean): void {
    if (column === 0 && this.texts.length >= BLOCK_CELLS) this.closeBlock();
    const width = displayWidth(text);
    if (width > this.widths[column]) this.widths[column] = width;
    if (!isNumber) this.areNumbers[column] = false;
    const flags = (isNumber ? IS_NUMBER : 0) | (width === text.length ? 0 : HAS_OTHER_WIDTH);
    this.texts.push(text);
    this.entries.push((text.length << FLAG_BITS) | flags);
  }

  /** The text of all cells, a block at a time. */
  *draw(drawCell: DrawCell): Generator<string> {
    for (const block of this.blocks) yield this.drawBlock(block, drawCell);
    yield this.drawBlock({ text: this.texts.join(""), entries: this.entries }, drawCell);
  }

  private closeBlock(): void {
    this.blocks.push({ text: this.texts.join(""), entries: new Uint32Array(this.entries) });
    this.texts = [];
    this.entries = [];
  }

  private drawBlock({ text, entries }: Block, drawCell: DrawCell): string {
    const columns = this.names.length;
    let drawn = "";
    for (let index = 0, at = 0; index < entries.length; index++) {
      const entry = entries[index];
      const cell = text.slice(at, (at += entry >>> FLAG_BITS));
      const width = entry & HAS_OTHER_WIDTH ? displayWidth(cell) : cell.length;
      drawn += drawCell(cell, width, index % columns, (entry & IS_NUMBER) !== 0);
    }
    return drawn;
  }
}
