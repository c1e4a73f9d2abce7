import { type Cell, valueIn } from "../records/cell.js";
import { Row } from "../records/row.js";
import { perShape, Shape } from "../records/shape.js";
import {
  addField,
  addFieldText,
  addRunKeys,
  cellOf,
  differsFromInference,
  followsInference,
} from "./key-fields.js";
import type { KeyList } from "./key-list.js";
import { Numbering } from "./numbering.js";
import type { RowRun } from "./row-run.js";

/** Picks the fields of a key from those of a record. */
export type FieldChooser = (shape: Shape) => readonly string[];

export interface KeyRules {
  /** The fields of the key. If they are chosen from each record's own, their names count too. */
  readonly fields: readonly string[] | FieldChooser;
  /** Further fields without which a row has no key. */
  readonly alsoNeeds?: readonly string[];
  /** Whether `rowOf` will be asked for the fields. Keys that are only compared are cheaper. */
  readonly keepsValues?: boolean;
  /**
   * Whether keys are whole records, as for `uniq -a`. JSON's `"1"` and `1` are then different keys,
   * and a `Date` stays a `Date`.
   */
  readonly areRecords?: boolean;
}

interface Plan {
  readonly positions: readonly number[];
  /** The number of the list of names, with which the key starts, or -1 if all keys have the same. */
  readonly nameList: number;
}

/** Makes keys of rows, and rows of keys. */
export class RowKeys {
  /** The lists of names that keys have had, as JSON. */
  readonly nameLists = new Numbering();
  private readonly shapes: Shape[] = [];
  private readonly fixedShape: Shape | undefined;
  private readonly planFor: (shape: Shape) => Plan | undefined;
  private readonly keepsValues: boolean;
  private readonly areRecords: boolean;

  constructor({ fields, alsoNeeds = [], keepsValues = false, areRecords = false }: KeyRules) {
    this.keepsValues = keepsValues;
    this.areRecords = areRecords;
    const isFixed = typeof fields !== "function";
    this.fixedShape = isFixed ? Shape.of(fields) : undefined;
    this.planFor = perShape((shape) => {
      const names = isFixed ? [...new Set(fields)] : fields(shape);
      const positions = names.map((name) => shape.positionOf(name));
      if (positions.includes(-1) || !alsoNeeds.every((name) => shape.has(name))) return undefined;
      return { positions, nameList: isFixed ? -1 : this.nameLists.numberOf(JSON.stringify(names)) };
    });
  }

  /** Adds the key of a row to a list. A row that lacks one of the fields has none. */
  add(row: Row, keys: KeyList): boolean {
    const plan = this.planFor(row.shape);
    if (plan === undefined) return false;
    const { positions, nameList } = plan;
    if (nameList >= 0) keys.addInt(nameList);
    for (let index = 0; index < positions.length; index++) {
      if (this.keepsValues) addField(keys, row, positions[index]);
      else addFieldText(keys, row, positions[index]);
    }
    if (this.areRecords) addTypes(keys, row, positions);
    keys.endKey();
    return true;
  }

  /** Like `add` for each row of a run. All have a key, or none has. */
  addAll(run: RowRun, keys: KeyList): boolean {
    const plan = this.planFor(run.shape);
    if (plan === undefined) return false;
    const { positions, nameList } = plan;
    const needsTypes = this.areRecords && !followsInference(run, positions);
    if (needsTypes || !addRunKeys(keys, run, positions, nameList)) {
      for (const row of run.rows) this.add(row, keys);
    }
    return true;
  }

  /** Where a row has the fields of its key, unless it lacks one. */
  positionsIn(row: Row): readonly number[] | undefined {
    return this.planFor(row.shape)?.positions;
  }

  /** A new row of the fields of a key, for a verb to add its results to. */
  rowOf(keys: KeyList, index: number): Row {
    let first = keys.starts.data[index];
    const shape = this.fixedShape ?? this.shapeOf(keys.words.data[first++]);
    const cells: Cell[] = [];
    while (cells.length < shape.size) {
      const last = keys.lastWordFrom(first);
      const cell = cellOf(keys, first, last);
      cells.push(this.areRecords ? cell : valueIn(cell));
      first = last + 1;
    }
    return Row.of(shape, cells);
  }

  /**
   * Renumbers the lists of names in keys that came from another thread, to match the numbering
   * here.
   */
  adopt(keys: KeyList, nameLists: readonly string[]): void {
    if (this.fixedShape) return;
    const translate = this.nameLists.translating(nameLists);
    const words = keys.words.data;
    const starts = keys.starts.data;
    for (let index = 0; index < keys.size; index++) {
      words[starts[index]] = translate(words[starts[index]]);
    }
  }

  private shapeOf(nameList: number): Shape {
    return (this.shapes[nameList] ??= Shape.of(
      JSON.parse(this.nameLists.names[nameList]) as string[],
    ));
  }
}

/**
 * Adds the indexes of the fields whose type differs from the one inferred from their text. Usually
 * there are none.
 */
function addTypes(keys: KeyList, row: Row, positions: readonly number[]): void {
  for (let index = 0; index < positions.length; index++) {
    if (differsFromInference(row, positions[index])) keys.addInt(index);
  }
}
