// A fast path for tallies of Parquet: it takes values straight from their columns, and makes a key
// only for the first record of a run that has it.
import type { KeyList } from "../../../groups/key-list.js";
import type { RowKeys } from "../../../groups/row-keys.js";
import type { ColumnRun, Entries } from "../../../records/column-run.js";
import type { FieldValues, TallyInput } from "../../../stats/tallies/field-values.js";
import { ABSENT, FLOAT, PLAIN, type ValueColumn } from "../../../stats/tallies/value-column.js";

/** With more combinations of entries than this, few records of a run would share a key. */
const MOST_CODES = 1 << 12;

/** Text among the values has to be reported with its row, so only columns of numbers are taken. */
const NUMBER_KINDS = ["int", "float", "decimal"];

export class ColumnTallies {
  /**
   * For each record of a run, a code for its combination of dictionary entries in the group-by
   * columns.
   */
  private codes = new Int32Array(0);
  /** For each such number, the index of its key in the batch, or -1. */
  private readonly keyOfCode = new Int32Array(MOST_CODES);

  constructor(
    private readonly keys: RowKeys,
    private readonly batch: KeyList,
    private readonly values: FieldValues,
  ) {}

  /**
   * Adds the keys and values of a run, which must be flushed before the next one comes. If it cannot,
   * it adds nothing and gives false.
   */
  add(run: ColumnRun, inputs: readonly TallyInput[]): boolean {
    const positions = this.keys.positionsIn(run.rowAt(0));
    const areNumbers = inputs.every(({ position }) =>
      NUMBER_KINDS.includes(run.typeAt(position).kind),
    );
    if (!positions || !areNumbers || !this.findCodes(run, positions)) return false;
    const keys = this.addKeys(run);
    this.values.stretches.push({ inputs, rowCount: run.size, firstKey: 0, keys });
    const { values } = this.values;
    const first = values.length;
    const end = first + inputs.length * run.size;
    values.doubles.reserve(end);
    values.forms.reserve(end).fill(ABSENT, first, end);
    for (const [which, { position }] of inputs.entries()) {
      copyColumn(run, position, values, first + which, inputs.length);
    }
    return true;
  }

  private findCodes(run: ColumnRun, positions: readonly number[]): boolean {
    const count = run.size;
    if (this.codes.length < count) this.codes = new Int32Array(count);
    const codes = this.codes.fill(0);
    let codeCount = 1;
    for (const position of positions) {
      const entries = run.entriesAt(position);
      if (!entries || (codeCount *= entries.size) > MOST_CODES) return false;
      if (!addToCodes(codes, entries)) return false;
    }
    this.keyOfCode.fill(-1, 0, codeCount);
    return true;
  }

  /** Gives the index of each record's key, in the place of its code. */
  private addKeys(run: ColumnRun): Int32Array {
    const { codes, keyOfCode, batch } = this;
    for (let index = 0, count = run.size; index < count; index++) {
      const code = codes[index];
      if (keyOfCode[code] < 0) {
        keyOfCode[code] = batch.size;
        this.keys.add(run.rowAt(index), batch);
      }
      codes[index] = keyOfCode[code];
    }
    return codes;
  }
}

/** It gives false for an entry that is not in its dictionary. */
function addToCodes(codes: Int32Array, { indexes, size }: Entries): boolean {
  for (let index = 0, { length } = indexes; index < length; index++) {
    const entry = indexes[index];
    if (entry < 0 || entry >= size) return false;
    codes[index] = Math.imul(codes[index], size) + entry;
  }
  return true;
}

/** Sets every `step`th value from `first` on. */
function copyColumn(
  run: ColumnRun,
  position: number,
  values: ValueColumn,
  first: number,
  step: number,
): void {
  const source = run.doublesAt(position);
  if (source) {
    copyFloats(source, values, first, step);
    return;
  }
  for (let index = 0, at = first, count = run.size; index < count; index++, at += step) {
    values.set(at, run.valueAt(position, index));
  }
}

function copyFloats(source: Float64Array, values: ValueColumn, first: number, step: number): void {
  const doubles = values.doubles.data;
  const forms = values.forms.data;
  for (let index = 0, at = first, { length } = source; index < length; index++, at += step) {
    const double = source[index];
    doubles[at] = double;
    forms[at] = Number.isSafeInteger(double) ? FLOAT : PLAIN;
  }
}
