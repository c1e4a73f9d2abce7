// Lists rows in the kernel's memory, for assembly/printing/rows.ts to print.
import type { Cell } from "../../../records/cell.js";
import type { Row } from "../../../records/row.js";
import { jsonText } from "../../../text/json-text.js";
import { MAX_BYTES_PER_UNIT, sequenceLength } from "../../../text/utf8.js";
import { scalarText } from "../../../values/scalar-text.js";
import { Numeral } from "../../../values/value.js";
import type { Kernel } from "../../../kernel/kernel.js";
import type { EncodedLayout } from "./layout.js";

/** A cell is its kind, a spare int, and then a double or else the start and the end of its text. */
const CELL_INTS = 4;
const NUMBER_CELL = 0;
const TEXT_CELL = 1;
/** Its text is printed without quotes or escapes. */
const LITERAL_CELL = 2;

const ONE_LINE = { multiline: false };

export class RowTable {
  private readonly ints: Int32Array;
  private readonly doubles: Float64Array;
  private readonly textStart: number;
  private readonly longestText: number;
  /** The index in `ints` of the next cell. */
  private cell = 0;
  /** The text of all cells. Encoding it in one go is much faster than doing so cell by cell. */
  private text = "";
  private writesJson = false;

  constructor(private readonly kernel: Kernel) {
    this.ints = kernel.ints;
    this.doubles = kernel.doubles;
    this.textStart = kernel.constants.CELL_TEXT;
    this.longestText = Math.floor(kernel.constants.MAX_CELL_TEXT / MAX_BYTES_PER_UNIT);
  }

  /** Lists the rows from `start` on that are like the first, up to `most`, and gives their number. */
  fill(
    items: readonly (Row | string)[],
    start: number,
    most: number,
    encoded: EncodedLayout,
  ): number {
    const { CELLS, MAX_CELLS, MAX_ROWS } = this.kernel.constants;
    const room = Math.min(most, MAX_ROWS, Math.floor(MAX_CELLS / encoded.assigned.length));
    this.cell = CELLS / 4;
    this.writesJson = encoded.layout.values.kind === "json";
    const count = this.addRows(items, start, Math.min(items.length, start + room), encoded);
    return this.storeText() ? count : 0;
  }

  private addRows(
    items: readonly (Row | string)[],
    start: number,
    end: number,
    { assigned, untouched }: EncodedLayout,
  ): number {
    const { ints } = this;
    const { shape, source } = items[start] as Row;
    const rows = this.kernel.constants.ROWS / 4 - start;
    for (let index = start; index < end; index++) {
      const row = items[index];
      const isAlike = typeof row !== "string" && row.shape === shape && row.source === source;
      if (!isAlike || !row.areUntouched(untouched)) return index - start;
      for (let at = 0; at < assigned.length; at++) {
        if (!this.addCell(row.cellInSlot(assigned[at]))) return index - start;
      }
      ints[rows + index] = row.firstField;
    }
    return end - start;
  }

  /** Says whether the cell holds a value that the kernel prints. */
  private addCell(cell: Cell): boolean {
    if (typeof cell === "string") return this.addText(TEXT_CELL, cell);
    if (typeof cell === "number" && isPrintable(cell)) {
      this.ints[this.cell] = NUMBER_CELL;
      this.doubles[(this.cell >> 1) + 1] = cell;
      this.cell += CELL_INTS;
      return true;
    }
    const isScalar =
      typeof cell === "number" ||
      typeof cell === "boolean" ||
      typeof cell === "bigint" ||
      cell instanceof Numeral;
    if (!isScalar) return false;
    return this.writesJson
      ? this.addText(LITERAL_CELL, jsonText(cell, ONE_LINE))
      : this.addText(TEXT_CELL, scalarText(cell));
  }

  /** The bounds of the text count its units. For ASCII, those are its bytes too. */
  private addText(kind: number, text: string): boolean {
    const { ints, cell } = this;
    const start = this.text.length;
    const end = start + text.length;
    if (end > this.longestText) return false;
    this.text += text;
    ints[cell] = kind;
    ints[cell + 2] = this.textStart + start;
    ints[cell + 3] = this.textStart + end;
    this.cell = cell + CELL_INTS;
    return true;
  }

  /** It fails for a lone surrogate. That stands for a raw byte, which only the general path restores. */
  private storeText(): boolean {
    const { text } = this;
    this.text = "";
    if (text === "") return true;
    const length = this.kernel.bytes.write(text, this.textStart);
    return length === text.length || (text.isWellFormed() && this.countBytes());
  }

  /** Makes the bounds of the cells count bytes. It fails if halves of a pair are in two cells. */
  private countBytes(): boolean {
    const { ints } = this;
    const { bytes, constants } = this.kernel;
    let unit = this.textStart;
    let byte = this.textStart;
    for (let cell = constants.CELLS / 4; cell < this.cell; cell += CELL_INTS) {
      if (ints[cell] === NUMBER_CELL) continue;
      const end = ints[cell + 3];
      ints[cell + 2] = byte;
      while (unit < end) {
        const length = sequenceLength(bytes[byte]);
        byte += length;
        unit += length === 4 ? 2 : 1;
      }
      if (unit > end) return false;
      ints[cell + 3] = byte;
    }
    return true;
  }
}

/** The range of assembly/printing/numbers.ts. */
function isPrintable(number: number): boolean {
  const size = Math.abs(number);
  return size < 1e15 && (size >= 1e-4 || number === 0);
}
