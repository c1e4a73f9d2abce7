import { detachValue } from "../values/detach.js";
import { textOf } from "../text/text.js";
import { copyValue, isCollection, type Value, type ValueMap } from "../values/value.js";
import { type Cell, copyCell, Foreign, forkCell, holdsCollectionOrError, valueIn } from "./cell.js";
import type { InputFile, Origin } from "./origin.js";
import { Shape } from "./shape.js";
import type { Source } from "./source.js";
import { ValueSource } from "./value-source.js";

const NO_SOURCE: Source = { mayNest: false, valueAt: () => "", textAt: () => "" };

/**
 * Spare slots for the fields that a verb is likely to add, so that the array of cells need not
 * grow.
 */
const SPARE_CELLS = 3;

function emptyCells(count: number): Cell[] {
  const cells = new Array<Cell>(count);
  // This makes V8 use one kind of array for all cells, which keeps the code that reads them fast.
  cells[0] = undefined;
  return cells;
}

/**
 * A record inside millrace. Its fields stay in the source, as text, until something asks for them;
 * only values that were assigned are stored, in cells.
 *
 * A row has one owner at a time. A verb may change the rows it is given, until it emits them.
 */
export class Row implements Origin {
  file: InputFile | undefined = undefined;
  nr = 0;
  line = 0;
  private cells: Cell[] | undefined = undefined;
  /** Whether a cell has ever held a collection or an error value. If not, none need be searched. */
  mayHoldCollectionOrError = false;

  constructor(
    /** To cut, reorder or rename fields, assign a shape that was derived from this one. */
    public shape: Shape = Shape.empty,
    readonly source: Source = NO_SOURCE,
    /** The number in the source of the field in slot 0. */
    readonly firstField = 0,
  ) {}

  static from(entries: Iterable<readonly [string, Cell]>): Row {
    const row = new Row();
    for (const [name, value] of entries) row.set(name, value);
    return row;
  }

  /**
   * A row that takes over these cells, for a shape from `Shape.of`. Where a cell is missing, the
   * field counts as untouched, and has the value that `asRead` holds in its place.
   */
  static of(shape: Shape, cells: Cell[], asRead?: readonly Value[]): Row {
    const row = new Row(shape, asRead?.length ? new ValueSource(asRead) : NO_SOURCE);
    row.cells = cells;
    row.mayHoldCollectionOrError = cells.some(holdsCollectionOrError);
    return row;
  }

  get size(): number {
    return this.shape.size;
  }

  /** The value at a position. To change a collection in place, ask `editableAt`. */
  valueAt(position: number): Value {
    const slot = this.shape.slots[position];
    const cell = this.cells?.[slot];
    return cell === undefined ? this.source.valueAt(this.firstField + slot) : valueIn(cell);
  }

  /** The cell at a position. To store it in another row, pass it through `copyCell`. */
  cellAt(position: number): Cell {
    return this.cells?.[this.shape.slots[position]] ?? this.valueAt(position);
  }

  /** Whether a value has ever been assigned to a field. */
  get hasCells(): boolean {
    return this.cells !== undefined;
  }

  /** What was assigned to a slot of the shape, or nothing if that field is untouched. */
  cellInSlot(slot: number): Cell {
    return this.cells?.[slot];
  }

  /** Whether nothing was assigned to any of these slots. */
  areUntouched(slots: readonly number[]): boolean {
    const { cells } = this;
    if (cells === undefined) return true;
    for (let at = 0; at < slots.length; at++) if (cells[slots[at]] !== undefined) return false;
    return true;
  }

  /** The text at a position. It is cheaper than the value, since no type is inferred. */
  textAt(position: number): string {
    const slot = this.shape.slots[position];
    const cell = this.cells?.[slot];
    return cell === undefined ? this.source.textAt(this.firstField + slot) : textOf(valueIn(cell));
  }

  /** The value at a position, as a copy of the row's own if it is a collection. */
  editableAt(position: number): Value {
    const isShared = this.sourceFieldAt(position) >= 0 || this.cellAt(position) instanceof Foreign;
    if (isShared) this.setAt(position, copyValue(this.valueAt(position)));
    return this.valueAt(position);
  }

  /** Stores a value, which the row then owns. A field cannot be absent, so that is stored as empty. */
  setAt(position: number, value: Cell): void {
    this.cells ??= emptyCells(this.shape.slotCount + SPARE_CELLS);
    this.cells[this.shape.slots[position]] = value === undefined ? "" : value;
    if (holdsCollectionOrError(value)) this.mayHoldCollectionOrError = true;
  }

  /** The number in the source of the field at a position, or -1 if a value was assigned to it. */
  sourceFieldAt(position: number): number {
    const slot = this.shape.slots[position];
    return this.cells?.[slot] === undefined ? this.firstField + slot : -1;
  }

  /** How many fields from a position on, up to `most`, have had no value assigned. */
  countUntouched(position: number, most: number): number {
    if (this.cells === undefined) return most;
    let count = 0;
    while (count < most && this.sourceFieldAt(position + count) >= 0) count++;
    return count;
  }

  get(name: string): Value {
    const position = this.shape.positionOf(name);
    return position < 0 ? undefined : this.valueAt(position);
  }

  getText(name: string): string | undefined {
    const position = this.shape.positionOf(name);
    return position < 0 ? undefined : this.textAt(position);
  }

  /** Assigns to a field where it stands, or adds it at the end. */
  set(name: string, value: Cell): void {
    const before = this.shape;
    this.shape = before.with(name);
    this.setAt(this.shape === before ? before.positionOf(name) : before.size, value);
  }

  remove(name: string): void {
    this.shape = this.shape.without(name);
  }

  hasCollections(): boolean {
    return (
      (this.mayHoldCollectionOrError || this.source.mayNest) && this.values().some(isCollection)
    );
  }

  values(): Value[] {
    return this.shape.names.map((_, position) => this.valueAt(position));
  }

  allCells(): Cell[] {
    return this.shape.names.map((_, position) => this.cellAt(position));
  }

  entries(): [string, Value][] {
    return this.shape.names.map((name, position) => [name, this.valueAt(position)]);
  }

  /** The fields as a map that shares nothing with the row. */
  toMap(): ValueMap {
    const map: ValueMap = new Map();
    for (let position = 0; position < this.size; position++) {
      map.set(this.shape.nameAt(position), copyValue(this.valueAt(position)));
    }
    return map;
  }

  /** Takes over the file, line and `NR` of another row. */
  placeAt({ file, nr, line }: Origin): this {
    this.file = file;
    this.nr = nr;
    this.line = line;
    return this;
  }

  clone(copyOf = copyCell): Row {
    const copy = new Row(this.shape, this.source, this.firstField).placeAt(this);
    copy.cells = this.cells?.map(copyOf);
    copy.mayHoldCollectionOrError = this.mayHoldCollectionOrError;
    return copy;
  }

  /** A clone for a verb that makes several records of one. It shares no nested object with this. */
  fork(): Row {
    return this.clone(forkCell);
  }

  /**
   * A copy that pins no chunk of input, not even through a value that was cut from one. It is for
   * rows that are kept one by one; those that are kept together take less room in a `RowStore`.
   */
  detach(): Row {
    const asRead: Value[] = [];
    const cells = this.allCells().map((cell, position) => {
      const own = cell instanceof Foreign ? cell : detachValue(cell);
      if (this.sourceFieldAt(position) < 0) return own;
      asRead[position] = valueIn(own);
      return undefined;
    });
    return Row.of(Shape.of(this.shape.names), cells, asRead).placeAt(this);
  }
}
