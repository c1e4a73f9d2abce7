// Lists rows in the kernel's memory, for assembly/printing/rows.ts to print.
import type { Cell } from "../../../records/cell.js";
import type { Row } from "../../../records/row.js";
import { jsonText } from "../../../text/json-text.js";
import { MAX_BYTES_PER_UNIT } from "../../../text/utf8.js";
import { scalarText } from "../../../values/scalar-text.js";
import { Numeral } from "../../../values/value.js";
import type { Kernel } from "./kernel.js";
import type { EncodedLayout } from "./layout.js";

const CELL_SIZE = 16;
const NUMBER_CELL = 0;
const TEXT_CELL = 1;
/** Its text is printed without quotes or escapes. */
const LITERAL_CELL = 2;

/** Longer text is left to Node's encoder, which is faster but costs more to call. */
const SHORT_TEXT = 48;

const ONE_LINE = { multiline: false };

export class RowTable {
  /** The addresses of the next cell, and of the text of that cell. */
  private cell = 0;
  private text = 0;
  private writesJson = false;

  constructor(private readonly kernel: Kernel) {}

  /** Lists the rows from `start` on that are like the first, up to `most`, and gives their number. */
  fill(
    items: readonly (Row | string)[],
    start: number,
    most: number,
    encoded: EncodedLayout,
  ): number {
    const { ints, constants } = this.kernel;
    const { shape, source } = items[start] as Row;
    const { cellCount, isAssigned } = encoded;
    const room = Math.min(constants.MAX_ROWS, Math.floor(constants.MAX_CELLS / cellCount));
    const end = Math.min(items.length, start + Math.min(most, room));
    const rows = constants.ROWS / 4 - start;
    this.cell = constants.CELLS;
    this.text = constants.CELL_TEXT;
    this.writesJson = encoded.layout.values.kind === "json";
    for (let index = start; index < end; index++) {
      const row = items[index];
      const isAlike = typeof row !== "string" && row.shape === shape && row.source === source;
      if (!isAlike) return index - start;
      if ((cellCount > 0 || row.hasCells) && !this.addCells(row, isAssigned)) return index - start;
      ints[rows + index] = row.firstField;
    }
    return end - start;
  }

  private addCells(row: Row, isAssigned: readonly boolean[]): boolean {
    for (let position = 0; position < isAssigned.length; position++) {
      const cell = row.assignedAt(position);
      if (isAssigned[position] ? !this.addCell(cell) : cell !== undefined) return false;
    }
    return true;
  }

  /** Says whether the cell holds a value that the kernel prints. */
  private addCell(cell: Cell): boolean {
    if (typeof cell === "string") return this.addText(TEXT_CELL, cell);
    if (typeof cell === "number" && isPrintable(cell)) {
      this.kernel.ints[this.cell >> 2] = NUMBER_CELL;
      this.kernel.doubles[(this.cell >> 3) + 1] = cell;
      this.cell += CELL_SIZE;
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

  private addText(kind: number, text: string): boolean {
    const { ints, bytes, constants } = this.kernel;
    const start = this.text;
    const room = constants.CELL_TEXT + constants.MAX_CELL_TEXT - start;
    if (MAX_BYTES_PER_UNIT * text.length > room) return false;
    let length = 0;
    for (const most = text.length > SHORT_TEXT ? 0 : text.length; length < most; length++) {
      const code = text.charCodeAt(length);
      if (code >= 0x80) break;
      bytes[start + length] = code;
    }
    if (length < text.length) {
      // A lone surrogate stands for a raw byte, which only the general path restores.
      if (!text.isWellFormed()) return false;
      length = bytes.write(text, start);
    }
    const at = this.cell >> 2;
    ints[at] = kind;
    ints[at + 2] = start;
    ints[at + 3] = this.text = start + length;
    this.cell += CELL_SIZE;
    return true;
  }
}

/** The range of assembly/printing/numbers.ts. */
function isPrintable(number: number): boolean {
  const size = Math.abs(number);
  return size < 1e15 && (size >= 1e-4 || number === 0);
}
