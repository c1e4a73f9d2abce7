import { ColumnSet, doubleColumn } from "../groups/columns.js";
import { NONE } from "../groups/key-table.js";
import type { InputFile, Origin } from "../records/origin.js";
import type { PartOffset } from "../stream/splitting.js";
import type { GroupStates } from "./group-states.js";

/** The number of rows in each group. */
export class RowCounts extends ColumnSet implements GroupStates {
  private readonly column = this.own(doubleColumn());

  of(group: number): number {
    return this.column.reserve(group + 1)[group];
  }

  /** Gives the new count. */
  add(group: number): number {
    return ++this.column.reserve(group + 1)[group];
  }

  addAll(groups: Int32Array, length: number): void {
    for (let index = 0; index < length; index++) {
      if (groups[index] !== NONE) this.add(groups[index]);
    }
  }

  merge(other: this, from: number, into: number): void {
    this.column.reserve(into + 1)[into] += other.of(from);
  }
}

/** An index in the list of files, or -1. */
const FILE = 0;
const NR = 1;
const LINE = 2;
const STRIDE = 3;

/** The number of rows in each group, and where the first was read. */
export class FirstOrigins extends ColumnSet implements GroupStates {
  readonly counts = this.own(new RowCounts());
  private readonly column = this.own(doubleColumn());

  /** All instances of one verb share the list of files. */
  constructor(private readonly files: InputFile[]) {
    super();
  }

  of(group: number): Origin {
    const { data } = this.column;
    const at = STRIDE * group;
    return { file: this.files[data[at + FILE]], nr: data[at + NR], line: data[at + LINE] };
  }

  addAll(groups: Int32Array, origins: readonly Origin[]): void {
    for (let index = 0; index < origins.length; index++) {
      const group = groups[index];
      if (group === NONE || this.counts.add(group) > 1) continue;
      const at = STRIDE * group;
      const data = this.column.reserve(at + STRIDE);
      data[at + FILE] = this.indexOf(origins[index].file);
      data[at + NR] = origins[index].nr;
      data[at + LINE] = origins[index].line;
    }
  }

  merge(other: this, from: number, into: number): void {
    if (this.counts.of(into) === 0) {
      const data = this.column.reserve(STRIDE * (into + 1));
      for (let part = 0; part < STRIDE; part++) {
        data[STRIDE * into + part] = other.column.data[STRIDE * from + part];
      }
    }
    this.counts.merge(other.counts, from, into);
  }

  moveBy(offset: PartOffset): void {
    const { data, length } = this.column;
    const file = this.indexOf(offset.file);
    for (let at = 0; at < length; at += STRIDE) {
      data[at + FILE] = file;
      data[at + NR] += offset.nr;
      if (data[at + LINE] !== 0) data[at + LINE] += offset.line;
    }
  }

  private indexOf(file: InputFile | undefined): number {
    if (file === undefined) return -1;
    const index = this.files.lastIndexOf(file);
    return index < 0 ? this.files.push(file) - 1 : index;
  }
}
