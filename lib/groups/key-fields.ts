// Fields to the texts of a key, and back. Keys are compared by text, so JSON's `"1"` and `1` are one
// group. The tag of each text says how to get the value back that the first row of the group had.
import { type Cell, copyCell } from "../records/cell.js";
import { JsonChunk } from "../records/json-chunk.js";
import type { Row } from "../records/row.js";
import { TextChunk } from "../records/text-chunk.js";
import { infer, inferNumberSlice, inferSlice } from "../values/inference.js";
import { HAS_CELL, type KeyList, tagOf } from "./key-list.js";
import type { RowRun } from "./row-run.js";

const INFERRED = 0;
const STRING = 1;
const DOUBLE = 2;
/** A number, `true`, `false` or `null`, as JSON spells them. */
const JSON_LITERAL = 3;
const UNKNOWN = -1;

/** Adds the text of a field to a key that is only compared. */
export function addFieldText(keys: KeyList, row: Row, position: number, tag = STRING): void {
  const { source } = row;
  const field = row.sourceFieldAt(position);
  if (field >= 0 && source instanceof TextChunk) {
    const bytes = source.utf8();
    const start = source.textStartOf(field);
    if (bytes !== undefined && start >= 0) {
      keys.addBytes(bytes, start, source.textEndOf(field), tag);
      return;
    }
  }
  keys.addText(row.textAt(position), tag);
}

/** Adds a field to a key, so that `cellOf` can give it back. */
export function addField(keys: KeyList, row: Row, position: number): void {
  const tag = tagBySource(row, position);
  if (tag !== UNKNOWN) {
    addFieldText(keys, row, position, tag);
    return;
  }
  const cell = row.cellAt(position);
  const cellTag = tagByCell(cell);
  addFieldText(keys, row, position, cellTag);
  if (cellTag === HAS_CELL) keys.attach(cell);
}

/**
 * Adds a key for each row of a run, straight from the bytes of its chunk, as `addField` would. It
 * declines a run that is not from a chunk with the usual inference, or has had these fields assigned.
 */
export function addRunKeys(
  keys: KeyList,
  run: RowRun,
  positions: readonly number[],
  prefix: number,
): boolean {
  const { chunk, rows } = run;
  const { slots } = run.shape;
  const bytes = chunk?.utf8();
  const firstFields = run.firstFieldsIfUntouched(positions);
  if (!chunk || !bytes || !firstFields) return false;
  const literalTag = literalTagOf(chunk);
  if (literalTag === UNKNOWN) return false;
  for (let index = 0; index < rows.length; index++) {
    if (prefix >= 0) keys.addInt(prefix);
    for (let which = 0; which < positions.length; which++) {
      const field = firstFields[index] + slots[positions[which]];
      const start = chunk.textStartOf(field);
      if (start < 0) {
        addField(keys, rows[index], positions[which]);
      } else {
        keys.addBytes(bytes, start, chunk.textEndOf(field), tagAt(chunk, field, start, literalTag));
      }
    }
    keys.endKey();
  }
  return true;
}

/** Adds a text that `cellOf` gives back as a string. */
export function addString(keys: KeyList, text: string): void {
  keys.addText(text, STRING);
}

/** Whether the types of these fields follow from their text in all rows of a run. */
export function followsInference(run: RowRun, positions: readonly number[]): boolean {
  const { chunk } = run;
  return (
    chunk !== undefined &&
    literalTagOf(chunk) === INFERRED &&
    run.firstFieldsIfUntouched(positions) !== undefined
  );
}

/** Whether a field is a string though its text is that of a number, or the other way round. */
export function differsFromInference(row: Row, position: number): boolean {
  if (tagBySource(row, position) === INFERRED) return false;
  const value = row.valueAt(position);
  if (typeof value === "number" && Number.isFinite(value)) return false;
  return (typeof value === "string") !== (typeof infer(row.textAt(position)) === "string");
}

/** The field whose text lies between these words. */
export function cellOf(keys: KeyList, first: number, last: number): Cell {
  const tag = tagOf(keys.words.data[last]);
  if (tag === HAS_CELL) return copyCell(keys.cells.get(last));
  const text = keys.textAt(first, last);
  if (tag === STRING) return text;
  if (tag === INFERRED) return infer(text);
  if (tag === DOUBLE) return Number(text);
  if (text === "null") return null;
  if (text === "true" || text === "false") return text === "true";
  return inferNumberSlice(text, 0, text.length);
}

/** The tag of a field that is still in its chunk, where that can be told without making its value. */
function tagBySource(row: Row, position: number): number {
  const { source } = row;
  const field = row.sourceFieldAt(position);
  if (field < 0 || !(source instanceof TextChunk)) return UNKNOWN;
  const start = source.textStartOf(field);
  return start < 0 ? UNKNOWN : tagAt(source, field, start, literalTagOf(source));
}

/** The tag of the fields of a chunk, other than JSON's strings. */
function literalTagOf(chunk: TextChunk): number {
  const { inference } = chunk;
  if (chunk instanceof JsonChunk) return inference === inferNumberSlice ? JSON_LITERAL : UNKNOWN;
  return TextChunk.isPlain(chunk) && inference === inferSlice ? INFERRED : UNKNOWN;
}

function tagAt(chunk: TextChunk, field: number, textStart: number, literalTag: number): number {
  const isQuoted = literalTag === JSON_LITERAL && textStart !== chunk.startOf(field);
  return isQuoted ? STRING : literalTag;
}

function tagByCell(cell: Cell): number {
  if (typeof cell === "string") return STRING;
  if (typeof cell === "number" && Number.isFinite(cell)) return DOUBLE;
  return typeof cell === "boolean" || cell === null ? JSON_LITERAL : HAS_CELL;
}
