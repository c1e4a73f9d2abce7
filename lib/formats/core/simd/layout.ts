// Tells the kernel how to print rows. assembly/printing/layout.ts reads what is written here.
import { JsonChunk } from "../../../records/json-chunk.js";
import type { Row } from "../../../records/row.js";
import { type Dialect, TextChunk } from "../../../records/text-chunk.js";
import { textToBytes } from "../../../text/utf8.js";
import { inferNumberSlice, inferSlice } from "../../../values/inference.js";

const QUOTES_SPECIAL = 1;
const WRITES_JSON = 2;
const IS_MULTILINE = 4;
const READS_JSON = 8;
const COPIES_FIELDS = 16;

/** The table of special characters comes first, then the columns, then the text of the labels. */
const COLUMNS = 16;
const COLUMN_SIZE = 16;
const TAKES_CELL = -1;

/** How a format writes rows of one shape: fixed text, with the values in between. */
export interface RowLayout {
  /** What stands before each value, and last what ends the row. */
  readonly labels: readonly string[];
  readonly values: LineValues | JsonValues;
}

export interface LineValues {
  readonly kind: "line";
  /** Text without these ASCII characters is written as it is. None of them occurs in a number. */
  readonly special: string;
  /** Whether text with any of them is put in double quotes. */
  readonly quotesSpecial: boolean;
  /** Fields that were read in these dialects are copied. */
  readonly dialects: readonly Dialect[];
  /** For each position, how many fields from there on can be copied in one piece if untouched. */
  readonly runs: readonly number[];
}

export interface JsonValues {
  readonly kind: "json";
  readonly multiline: boolean;
}

/** A layout in the kernel's form, for rows that have values assigned at the same positions. */
export class EncodedLayout {
  readonly bytes: Buffer;
  /** The slots whose values are taken from cells, in the order of their columns, and the others. */
  readonly assigned: readonly number[];
  readonly untouched: readonly number[];

  constructor(
    readonly layout: RowLayout,
    example: Row,
  ) {
    const { size } = example.shape;
    const { values } = layout;
    const slots = example.shape.slots.slice(0, size);
    const isAssigned = (slot: number): boolean => example.cellInSlot(slot) !== undefined;
    this.assigned = slots.filter(isAssigned);
    this.untouched = slots.filter((slot) => !isAssigned(slot));

    const labels = layout.labels.map(textToBytes);
    const head = Buffer.alloc(COLUMNS + COLUMN_SIZE * labels.length);
    for (const code of Buffer.from(values.kind === "line" ? values.special : "")) {
      head[code & 0xf] |= 1 << (code >> 4);
    }
    let labelStart = head.length;
    for (const [position, label] of labels.entries()) {
      const column = COLUMNS + COLUMN_SIZE * position;
      head.writeInt32LE(labelStart, column);
      labelStart += label.length;
      head.writeInt32LE(labelStart, column + 4);
    }
    let untouched = 0;
    for (let position = size - 1; position >= 0; position--) {
      const column = COLUMNS + COLUMN_SIZE * position;
      untouched = isAssigned(slots[position]) ? 0 : untouched + 1;
      const run = values.kind === "line" ? Math.min(values.runs[position], untouched) : 1;
      head.writeInt32LE(untouched === 0 ? TAKES_CELL : slots[position], column + 8);
      head.writeInt32LE(run, column + 12);
    }
    this.bytes = Buffer.concat([head, ...labels]);
  }

  fits(row: Row): boolean {
    const { assigned, untouched } = this;
    return (
      row.areUntouched(untouched) && assigned.every((slot) => row.cellInSlot(slot) !== undefined)
    );
  }
}

/** How the kernel is to treat the fields of a chunk, or nothing if it would get their types wrong. */
export function flagsFor({ values }: RowLayout, chunk: TextChunk): number | undefined {
  const readsJson = chunk instanceof JsonChunk;
  if (!readsJson && !TextChunk.isPlain(chunk)) return undefined;
  const reading = readsJson ? READS_JSON : 0;
  if (values.kind === "json") {
    if (chunk.inference !== (readsJson ? inferNumberSlice : inferSlice)) return undefined;
    return reading | WRITES_JSON | (values.multiline ? IS_MULTILINE : 0);
  }
  const canCopy = chunk.dialect !== undefined && values.dialects.includes(chunk.dialect);
  return reading | (canCopy ? COPIES_FIELDS : 0) | (values.quotesSpecial ? QUOTES_SPECIAL : 0);
}
